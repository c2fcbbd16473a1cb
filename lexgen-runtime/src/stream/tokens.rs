//! An ordinary lexer over a stream's buffer, which undoes actions that ran too early.

use core::ops::Range;
use core::{fmt, mem};

use super::Progress;
use crate::engine::Place;
use crate::lexer::{Hunger, Window};
use crate::source::Span;
use crate::tables::Tables;
use crate::{Lex, Lexer};

/// The iterator of [`Stream::tokens`](super::Stream::tokens).
pub struct StreamTokens<'a, T: Lex<'a>> {
    lexer: Lexer<'a, T>,
    home: &'a mut Progress<T::State>,
    /// Where the last action began. The state from then is in `home`.
    before_action: Place,
    /// How many items that action has given.
    given: usize,
    stopped: bool,
}

impl<'a, T: Lex<'a, State: Clone>> StreamTokens<'a, T> {
    pub(super) fn new(
        tables: Tables<'a>,
        text: &'a T::Source,
        window: Window,
        home: &'a mut Progress<T::State>,
    ) -> Self {
        let stopped = window.unfinished && home.hunger == Some(Hunger::Everything);
        let mut lexer = Lexer::from_parts(tables, mem::take(&mut home.scanner), text, home.state.clone());
        lexer.window = window;
        lexer.sight.last_run = if stopped { None } else { home.hunger.take() };
        home.drained = stopped;
        let delivered = mem::take(&mut home.delivered);
        let mut tokens = Self { lexer, home, before_action: Place::default(), given: 0, stopped };
        tokens.by_ref().take(delivered).for_each(drop);
        tokens
    }

    #[inline(never)]
    fn advance(&mut self) -> Option<Result<T, T::Error>> {
        if self.stopped {
            return None;
        }
        let item = self.lexer.advance(|lexer| {
            self.home.state.clone_from(&lexer.state);
            (self.before_action, self.given) = (lexer.scanner.place(), 0);
        });
        self.given += 1;
        if item.is_none() {
            (self.stopped, self.home.drained) = (true, true);
            self.home.hunger = self.lexer.sight.starved.take();
            if self.home.hunger.is_some() {
                self.undo_action();
            }
        }
        item
    }
}

impl<'a, T: Lex<'a>> StreamTokens<'a, T> {
    /// The text of the item that `next` returned last.
    #[inline]
    pub fn slice(&self) -> &'a T::Source {
        self.lexer.slice()
    }

    /// Replaces the current mode, as `-> switch(mode)` does.
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.lexer.set_mode(mode);
        (self.home.hunger, self.lexer.sight.last_run, self.stopped) = (None, None, false);
    }

    fn undo_action(&mut self) {
        self.lexer.queue.clear();
        self.lexer.span = Span::default();
        self.lexer.scanner.go_to(mem::take(&mut self.before_action));
        mem::swap(&mut self.lexer.state, &mut self.home.state);
    }
}

impl<'a, T: Lex<'a, State: Clone>> Iterator for StreamTokens<'a, T> {
    type Item = (Result<T, T::Error>, Range<u64>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = match self.lexer.next_cached() {
            Some(token) => Ok(token),
            None => self.advance()?,
        };
        let (base, span) = (self.lexer.window.start, self.lexer.span);
        Some((item, base + span.start as u64..base + span.end as u64))
    }
}

impl<'a, T: Lex<'a>> Drop for StreamTokens<'a, T> {
    fn drop(&mut self) {
        // Queued tokens may borrow from the buffer, so the next iterator makes them again.
        if !self.lexer.queue.is_empty() {
            self.undo_action();
            self.home.delivered = self.given;
        }
        mem::swap(&mut self.lexer.state, &mut self.home.state);
        mem::swap(&mut self.lexer.scanner, &mut self.home.scanner);
    }
}

impl<'a, T: Lex<'a>> fmt::Debug for StreamTokens<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StreamTokens").field(&self.lexer).finish()
    }
}
