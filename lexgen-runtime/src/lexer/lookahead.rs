//! Looking past the current token and moving its end. Each method tells the watch how far it has looked.

use super::Lexer;
use crate::{ErrorKind, Lex, LexError, Source};

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The whole input, into which all spans point.
    ///
    /// A stream drops its text as it goes, so there an action that calls this waits for the end of
    /// input, and gives an error of the kind `BadOffset` if the start is gone by then.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.watch.look_at_all();
        self.source
    }

    /// The text after the current token.
    ///
    /// In a stream, an action that calls this waits for the end of input, and in a `TokenList` any
    /// later edit runs it again. The other methods for looking ahead cost only what they read.
    #[inline(always)]
    pub fn remainder(&self) -> &'s T::Source {
        self.watch.look_until(usize::MAX);
        self.text(self.end()..self.source.bytes().len())
    }

    /// The character after the current token, or the byte under `#[lexer(bytes)]`.
    #[inline]
    pub fn following(&self) -> Option<<T::Source as Source>::Unit> {
        self.watch.look_until(self.end().saturating_add(1));
        Some(self.source.unit_at(self.end())?.0)
    }

    /// Adds the next `len` bytes to the current token.
    ///
    /// ```
    /// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
    /// let mut lexer = Token::lexer("3:abc");
    /// lexer.next();
    /// assert_eq!(lexer.following(), Some(':'));
    /// lexer.consume(1 + 3)?;
    /// assert_eq!(lexer.slice(), "3:abc");
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
    ///
    /// # Errors
    /// If the token would end past the input or inside a character. The lexer is then unchanged.
    #[inline(always)]
    pub fn consume(&mut self, len: usize) -> Result<(), LexError> {
        let end = self.end().saturating_add(len);
        self.watch.look_until(end);
        self.try_end_at(Some(end))
    }

    /// Adds characters (bytes under `#[lexer(bytes)]`) to the current token while `accept` holds,
    /// and returns how many bytes that was.
    ///
    /// ```
    /// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
    /// let mut lexer = Token::lexer("x'' y");
    /// lexer.next();
    /// assert_eq!(lexer.consume_while(|next| next == '\''), 2);
    /// assert_eq!(lexer.slice(), "x''");
    /// ```
    #[inline]
    pub fn consume_while(&mut self, accept: impl Fn(<T::Source as Source>::Unit) -> bool) -> usize {
        let (source, start) = (self.source, self.end());
        let len = self.watch.search(|mut len| {
            while let Some((_, width)) = source.unit_at(start + len).filter(|&(unit, _)| accept(unit)) {
                len += width;
            }
            len
        });
        self.watch.look_until((start + len).saturating_add(1));
        self.end_at(start + len);
        len
    }

    /// Adds the text up to the end of the next `closer` to the current token. Without one, it adds
    /// all the rest and returns `false`.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     enum Token;
    ///     // A fence ends with as many tildes as it starts with.
    ///     Fenced = r"~+" => |lex| lex.consume_through(lex.slice());
    /// }
    ///
    /// let mut lexer = Token::lexer("~~a~b~~");
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Fenced)), 0..7));
    /// ```
    pub fn consume_through(&mut self, closer: &T::Source) -> bool {
        let (start, closer) = (self.end().min(self.source.bytes().len()), closer.as_ref());
        let rest = &self.source.bytes()[start..];
        let passed = self.watch.search(|passed| {
            let found = find(rest.get(passed..).unwrap_or_default(), closer);
            found.map_or((rest.len() + 1).saturating_sub(closer.len()), |at| passed + at)
        });
        let is_closed = passed + closer.len() <= rest.len();
        let end = start + (passed + closer.len()).min(rest.len());
        self.watch.look_until(end + usize::from(!is_closed));
        self.end_at(end);
        is_closed
    }

    /// Removes the last `len` bytes from the current token, to be lexed again.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     enum Token;
    ///     Shift = ">>";
    ///     Greater = ">";
    /// }
    ///
    /// // A parser of types splits the token that closes two lists.
    /// let mut lexer = Token::lexer(">>");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Shift)));
    /// lexer.give_back(1)?;
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Greater)), 1..2));
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
    ///
    /// # Errors
    /// If that is more than was matched (text kept by `more` does not count), or ends the token
    /// inside a character. The lexer is then unchanged.
    #[inline]
    pub fn give_back(&mut self, len: usize) -> Result<(), LexError> {
        let floor = self.driver.token().start.max(self.driver.context().match_start).min(self.end());
        // The scanner read one character past the match, which the new end no longer tells.
        self.watch.note_reach(self.end().saturating_add(1));
        self.try_end_at(self.end().checked_sub(len).filter(|&end| end >= floor))
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.driver.token().end
    }

    #[inline(always)]
    fn try_end_at(&mut self, end: Option<usize>) -> Result<(), LexError> {
        let end = end.filter(|&end| self.source.is_boundary(end));
        self.end_at(end.ok_or_else(|| self.error(ErrorKind::BadOffset))?);
        Ok(())
    }

    #[inline(always)]
    fn end_at(&mut self, end: usize) {
        if end != self.end() {
            self.drop_peek();
            self.driver.end_at(end);
        }
    }
}

/// Where `needle` first occurs. Closers are short, so comparing at each first byte will do.
fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    let Some(first) = needle.first() else { return Some(0) };
    text.windows(needle.len()).position(|window| window[0] == *first && window == needle)
}
