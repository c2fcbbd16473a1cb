//! Looking at the next item. It is made as `next` would make it, and then waits while the lexer goes back.

use lexgen_engine::Match;
use lexgen_engine::format::Code;

use super::advance::{Guard, MAX_PEEKS};
use super::{Item, Lexer, Pending, Waiting};
use crate::Lex;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The item that `next` will return. [`span`](Self::span) and [`slice`](Self::slice) stay as they are.
    ///
    /// Its action runs now and not again, unless you move the lexer or change its mode first. Then
    /// the text is lexed anew, and what the action did to the state stays done. To avoid that, use
    /// [`preview`](Self::preview).
    ///
    /// ```
    /// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
    /// let mut lexer = Token::lexer("go 12");
    /// lexer.next();
    /// assert_eq!(lexer.peek(), Some(&Ok(Token::Int)));
    /// assert_eq!(lexer.slice(), "go");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Int)));
    /// ```
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        match self.peek_quickly() {
            Ok(()) => self.waiting.peeked.as_ref(),
            Err(tried) => self.peek_slowly(tried.code, tried.start, tried.end),
        }
    }

    /// As [`peek`](Self::peek), but all that actions do for the item is undone, also to the state.
    /// They run again when the item is really taken, in whatever mode the lexer then is.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     #[lexer(state = u32)]
    ///     enum Token;
    ///     Newline = "\n" => |lex| lex.state += 1;
    /// }
    ///
    /// let mut lexer = Token::lexer("\n");
    /// assert_eq!(lexer.preview(), Some(&Ok(Token::Newline)));
    /// assert_eq!(lexer.state, 0);
    /// lexer.next();
    /// assert_eq!(lexer.state, 1);
    /// ```
    pub fn preview(&mut self) -> Option<&Result<T, T::Error>>
    where
        T::State: Clone,
    {
        let Some(tried) = self.peek_quickly().err().filter(|_| self.waiting.is_empty()) else {
            return self.waiting.first();
        };
        let (state, before) = (self.state.clone(), self.driver.matcher.save());
        let item = self.run_ahead(tried);
        (self.state, self.waiting) = (state, Waiting::new());
        self.driver.matcher.restore(before);
        self.update_pending();
        self.waiting.peeked = item;
        self.waiting.peeked.as_ref()
    }

    /// Makes the next item wait, if it is at hand and changes nothing but the span.
    #[inline(always)]
    fn peek_quickly(&mut self) -> Result<(), Match> {
        let found = match self.pending {
            Pending::Nothing => self.find_match(),
            Pending::Peek => return Ok(()),
            Pending::Other => return Err(Match::untried(0)),
        };
        let token = self.token_of(found).ok_or(found)?;
        self.watch.note_reach(found.end + 1);
        (self.waiting.peeked, self.waiting.found, self.pending) =
            (Some(Ok(token)), found.pack(), Pending::Peek);
        Ok(())
    }

    #[inline(never)]
    fn peek_slowly(&mut self, code: Code, start: usize, end: usize) -> Option<&Item<'s, T>> {
        if !self.waiting.is_empty() {
            return self.waiting.first();
        }
        let before = self.driver.matcher.save();
        let item = self.run_ahead(Match { code, start, end });
        let after = self.driver.matcher.restore(before);
        if self.peeks >= MAX_PEEKS && matches!(item, Some(Err(_))) {
            // It does not wait. Once the actions around this one have returned, the real item can be had after all.
            self.waiting.peeked = item;
        } else {
            self.waiting.put_first(item, after);
        }
        self.pending = Pending::Other;
        self.waiting.peeked.as_ref()
    }

    /// As `next`, for a peek.
    #[inline(always)]
    fn run_ahead(&mut self, tried: Match) -> Option<Item<'s, T>> {
        self.peeks += 1;
        let item = Guard(&mut *self, |lexer: &mut Self| lexer.peeks -= 1).0.advance(
            tried.code,
            tried.start,
            tried.end,
        );
        self.watch.note_reach(self.driver.offset() + 1);
        item
    }
}
