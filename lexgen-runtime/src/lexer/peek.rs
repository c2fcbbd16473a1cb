//! Looking at the next item.

use super::waiting::Peeked;
use super::{Item, Lexer, MAX_PEEKS, plain};
use crate::Lex;
use crate::scan::Match;
use crate::source::Span;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The item that `next` will return. [`span`](Self::span) and [`slice`](Self::slice) stay as they are.
    ///
    /// Its action runs now and not again, unless you move the lexer or change its mode first. Then
    /// the text is lexed anew, and what the action did to the state stays done. To avoid that, use
    /// [`preview`](Self::preview).
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        // Making the token again is cheaper than keeping it, unless it owns something.
        if !core::mem::needs_drop::<T>()
            && let Some((token, found)) = self.token_on_tape()
        {
            self.watch.note_reach(found.end + 1);
            return Some(self.glance.insert(Ok(token)));
        }
        self.peek_slowly()
    }

    /// As [`peek`](Self::peek), but all that actions do for the item is undone, also to the state.
    /// They run again when the item is really taken, in whatever mode the lexer then is.
    pub fn preview(&mut self) -> Option<&Result<T, T::Error>>
    where
        T::State: Clone,
    {
        if let Some(found) = self.peek_at_plain_match() {
            let (state, position) = (self.state.clone(), self.driver.position().clone());
            self.glance = self.run_ahead(found);
            self.waiting = super::Waiting::new();
            self.state = state;
            self.driver.go_to(position);
            return self.glance.as_ref();
        }
        self.waiting.first()
    }

    #[inline(never)]
    fn peek_slowly(&mut self) -> Option<&Item<'s, T>> {
        if let Some(found) = self.peek_at_plain_match() {
            return self.peek_in_full(found);
        }
        self.waiting.first()
    }

    /// Sees to it that an item is waiting, if that takes no rule. Otherwise returns what the quick ways found.
    #[inline(always)]
    fn peek_at_plain_match(&mut self) -> Option<Match> {
        if !self.waiting.is_empty() {
            return None;
        }
        let found = self.driver.find_quickly(&self.input);
        if found.code >= self.input.fast.fused().kinds() || self.driver.position().kept.is_some() {
            return Some(found);
        }
        let item = Some(Ok(plain(found.code, self.source, Span::new(found.start, found.end))));
        self.watch.note_reach(found.end + 1);
        self.waiting.peeked = Some(Peeked { item, found });
        self.driver.matcher.pause();
        None
    }

    #[inline(never)]
    fn peek_in_full(&mut self, found: Match) -> Option<&Item<'s, T>> {
        let before = self.driver.position().clone();
        let item = self.run_ahead(found);
        if self.peeks >= MAX_PEEKS && matches!(item, Some(Err(_))) {
            // Once the actions around this one have returned, the item can be had after all.
            self.glance = item;
            self.driver.go_to(before);
            return self.glance.as_ref();
        }
        let after = self.driver.start_peek(before);
        self.waiting.after = Some(self.waiting.take_after(after));
        self.waiting.peeked = Some(Peeked { item, found });
        self.waiting.first()
    }

    /// As `next`, where the quick ways have found this.
    #[inline(never)]
    fn run_ahead(&mut self, found: Match) -> Option<Item<'s, T>> {
        self.peeks += 1;
        let item = self.advance(found.code, found.start, found.end);
        self.peeks -= 1;
        self.watch.note_reach(self.driver.position().offset() + 1);
        item
    }
}
