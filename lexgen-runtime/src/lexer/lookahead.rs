//! Looking past the current token and moving its end.
//!
//! Each method notes how far it looked. A stream runs an action again if it looked past the text
//! received so far, and re-lexing learns which edits can change the token.

use core::cell::Cell;

use super::Lexer;
use crate::{ErrorKind, Lex, LexError, Source};

/// How far actions have looked.
#[derive(Clone, Default)]
pub(crate) struct Sight {
    /// The end of the furthest byte seen. The end of input counts as a byte.
    pub reach: Cell<usize>,
    /// What the running action lacked.
    pub starved: Cell<Option<Hunger>>,
    /// What it lacked in its last run. A search goes on from there, which keeps a stream linear.
    pub last_run: Option<Hunger>,
    /// The searches that the running action has begun.
    searches: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hunger {
    /// All the rest of the input.
    Everything,
    /// Some more.
    More,
    /// The action's search with this number has passed `len` bytes and found no end.
    Search { number: u32, len: usize },
}

impl Sight {
    #[inline]
    pub fn start_action(&mut self) {
        self.searches = 0;
        self.starved.set(None);
    }

    #[inline]
    pub fn is_starved(&self) -> bool {
        self.starved.get().is_some()
    }

    /// Numbers a new search, and says how many bytes it passed in the action's last run.
    #[inline]
    fn start_search(&mut self) -> (u32, usize) {
        self.searches = self.searches.wrapping_add(1);
        match self
            .last_run
            .take_if(|it| matches!(*it, Hunger::Search { number, .. } if number == self.searches))
        {
            Some(Hunger::Search { len, .. }) => (self.searches, len),
            _ => (self.searches, 0),
        }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The text after the current token.
    ///
    /// In a stream, an action that calls this waits for the end of input, and in a `TokenList` any
    /// later edit runs it again. The other methods for looking ahead cost only what they read.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        let len = self.source.as_ref().len();
        self.look_until(len + 1, Hunger::Everything);
        &self.source[self.span.end..len]
    }

    /// The character after the current token, or the byte under `#[lexer(bytes)]`.
    #[inline]
    pub fn following(&self) -> Option<<T::Source as Source>::Unit> {
        self.look_until(self.span.end + 1, Hunger::More);
        Some(self.source.unit_at(self.span.end)?.0)
    }

    /// Adds the next `len` bytes to the current token.
    ///
    /// # Errors
    /// If the token would end past the input or inside a character. It is then unchanged.
    #[inline]
    pub fn consume(&mut self, len: usize) -> Result<(), LexError> {
        let end = self.span.end.saturating_add(len);
        self.look_until(end, Hunger::More);
        self.try_end_at(Some(end))
    }

    /// Adds characters (bytes under `#[lexer(bytes)]`) to the current token while `accept` holds,
    /// and returns how many bytes that was.
    #[inline]
    pub fn consume_while(&mut self, accept: impl Fn(<T::Source as Source>::Unit) -> bool) -> usize {
        let (start, (number, mut len)) = (self.span.end, self.sight.start_search());
        while let Some((_, width)) = self.source.unit_at(start + len).filter(|&(unit, _)| accept(unit)) {
            len += width;
        }
        self.look_until(start + len + 1, Hunger::Search { number, len });
        self.end_at(start + len);
        len
    }

    /// Adds the text up to the end of the next `closer` to the current token. Without one, it adds
    /// all the rest and returns `false`.
    pub fn consume_through(&mut self, closer: &T::Source) -> bool {
        let (bytes, closer) = (self.source.as_ref(), closer.as_ref());
        let (start, (number, passed)) = (self.span.end, self.sight.start_search());
        let from = (start + passed.saturating_sub(closer.len())).min(bytes.len());
        let end = find(&bytes[from..], closer).map(|at| from + at + closer.len());
        let hunger = Hunger::Search { number, len: bytes.len() - start };
        self.look_until(end.unwrap_or(bytes.len() + 1), hunger);
        self.end_at(end.unwrap_or(bytes.len()));
        end.is_some()
    }

    /// Removes the last `len` bytes from the current token, to be lexed again.
    ///
    /// # Errors
    /// If that is more than was matched (text kept by `more` does not count), or ends the token
    /// inside a character. It is then unchanged.
    #[inline]
    pub fn give_back(&mut self, len: usize) -> Result<(), LexError> {
        let floor = self.span.start.max(self.match_start);
        // The scanner read one byte past the match, which the new end no longer tells.
        self.sight.reach.set(self.sight.reach.get().max(self.span.end + 1));
        self.try_end_at(self.span.end.checked_sub(len).filter(|&end| end >= floor))
    }

    #[inline]
    fn try_end_at(&mut self, end: Option<usize>) -> Result<(), LexError> {
        let end = end.filter(|&end| self.source.is_boundary(end));
        self.end_at(end.ok_or_else(|| self.error(ErrorKind::BadOffset, self.span))?);
        Ok(())
    }

    #[inline]
    fn end_at(&mut self, end: usize) {
        if end != self.span.end {
            self.unpeek();
            self.span.end = end;
            self.scanner.settle().offset = end;
        }
    }

    #[inline]
    fn look_until(&self, end: usize, hunger: Hunger) {
        let len = self.source.as_ref().len();
        self.sight.reach.set(self.sight.reach.get().max(end.min(len + 1)));
        if self.window.unfinished && end > len && !self.sight.is_starved() {
            self.sight.starved.set(Some(hunger));
        }
    }
}

/// Where `needle` first occurs. Closers are short, so comparing at each first byte will do.
fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    let Some(first) = needle.first() else { return Some(0) };
    text.windows(needle.len()).position(|window| window[0] == *first && window == needle)
}
