//! An ordinary lexer over a stream's buffer, which undoes actions that ran too early.

use core::ops::Range;
use core::{fmt, mem};

use super::progress::{Progress, Replay, Snapshot};
use crate::driver::{Driver, Matcher, absolute};
use crate::format::Code;
use crate::lexer::{Polling, Returned, Waiting};
use crate::scan::{Input, Match, Origin};
use crate::{Lex, Lexer};

/// The iterator of [`Stream::tokens`](super::Stream::tokens).
pub struct StreamTokens<'a, T: Lex<'a>> {
    lexer: Lexer<'a, T>,
    home: &'a mut Progress<T::State>,
    /// How many items there have been since the last action began.
    delivered: usize,
}

impl<'a, T: Lex<'a, State: Clone>> StreamTokens<'a, T> {
    pub(super) fn new(input: Input<'a>, text: &'a T::Source, home: &'a mut Progress<T::State>) -> Self {
        let mut lexer = Lexer::from_parts(input, text, mem::take(&mut home.driver), home.state.clone());
        lexer.driver.matcher.shut();
        home.is_drained = !input.is_complete && absolute(&input, input.bytes.len()) < home.wanted;
        let mut tokens = Self { lexer, home, delivered: 0 };
        if let Some(replay) = tokens.home.replay.take() {
            tokens.replay(replay);
        }
        tokens
    }

    #[cold]
    fn replay(&mut self, Replay { delivered, has_peek }: Replay) {
        let Some(Snapshot { position, state, found }) = &self.home.before_action else { return };
        let driver = Driver::new(position.clone(), Matcher::default());
        let mut copy = Lexer::<T>::from_parts(self.lexer.input, self.lexer.source, driver, state.clone());
        let returned =
            usize::from(copy.follow(*found, copy.input.tables.rule(found.code), &mut |_, _| {}).is_some());
        (returned..delivered).for_each(|_| drop(copy.take_waiting()));
        if !has_peek {
            copy.waiting.drop_peek();
        }
        mem::swap(&mut self.lexer.waiting, &mut copy.waiting);
        self.delivered = delivered;
    }

    #[inline(never)]
    fn advance(&mut self, code: Code, start: usize, end: usize) -> Returned<Option<Result<T, T::Error>>> {
        if self.home.is_drained {
            return self.lexer.returning(None);
        }
        let (home, delivered) = (&mut *self.home, &mut self.delivered);
        let item = self.lexer.advance_with(Match { code, start, end }, |lexer, found| {
            let position = lexer.driver.position().clone();
            match &mut home.before_action {
                Some(snapshot) => {
                    snapshot.state.clone_from(&lexer.state);
                    (snapshot.position, snapshot.found) = (position, found);
                }
                none => *none = Some(Snapshot { position, state: lexer.state.clone(), found }),
            }
            // Only the action that was waiting has searches to take up.
            let Polling { passed, begun, .. } = lexer.watch.polling.get_or_insert_default();
            passed.clear();
            if !home.searches.is_empty() {
                mem::swap(passed, &mut home.searches);
            }
            (*begun, *delivered) = (0, 0);
        });
        self.delivered += 1;
        if item.is_none() {
            self.stop();
        }
        self.lexer.returning(item)
    }

    /// Undoes the last action if it is what waits for input.
    fn stop(&mut self) {
        let (lexer, home) = (&mut self.lexer, &mut *self.home);
        home.is_drained = true;
        let (Some(wanted), Some(before)) = (lexer.watch.take_wanted(), &mut home.before_action) else {
            return;
        };
        home.wanted =
            lexer.input.base.saturating_add(if wanted == usize::MAX { u64::MAX } else { wanted as u64 });
        home.searches = lexer.watch.polling.take().unwrap_or_default().passed;
        lexer.waiting = Waiting::new();
        mem::swap(&mut lexer.state, &mut before.state);
        let origin = Origin { offset: before.position.offset(), mode: before.position.mode() };
        lexer.driver.go_to(mem::take(&mut before.position));
        lexer.driver.matcher.remember(origin, before.found);
    }
}

impl<'a, T: Lex<'a>> StreamTokens<'a, T> {
    /// The text of the item that `next` returned last. It is empty for an emitted token whose text the
    /// stream no longer holds.
    #[inline]
    pub fn slice(&self) -> &'a T::Source {
        self.lexer.slice()
    }

    /// The mode in which the next token is matched.
    pub fn mode(&self) -> T::Mode {
        self.lexer.mode()
    }

    /// Replaces the current mode, as `-> switch(mode)` does.
    pub fn set_mode(&mut self, mode: T::Mode) {
        if T::mode_index(mode) != self.lexer.driver.position().mode().0 {
            self.lexer.set_mode(mode);
            self.home.note_change();
        }
    }

    /// The state, as the actions have left it.
    pub fn state(&self) -> &T::State {
        &self.lexer.state
    }

    /// The state, for the actions to come.
    pub fn state_mut(&mut self) -> &mut T::State {
        self.home.note_change();
        &mut self.lexer.state
    }
}

impl<'a, T: Lex<'a, State: Clone>> Iterator for StreamTokens<'a, T> {
    type Item = (Result<T, T::Error>, Range<u64>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = match self.lexer.next_quickly() {
            Ok(token) => Ok(token),
            Err(Match { code, start, end }) => {
                let returned = self.advance(code, start, end);
                self.lexer.receive(returned)?
            }
        };
        let (input, span) = (&self.lexer.input, self.lexer.driver.position().span());
        Some((item, absolute(input, span.start)..absolute(input, span.end)))
    }
}

impl<'a, T: Lex<'a>> Drop for StreamTokens<'a, T> {
    fn drop(&mut self) {
        let (lexer, home) = (&mut self.lexer, &mut *self.home);
        if !lexer.waiting.is_empty() {
            home.replay = Some(Replay { delivered: self.delivered, has_peek: lexer.waiting.has_peek() });
        }
        mem::swap(&mut lexer.state, &mut home.state);
        mem::swap(&mut lexer.driver, &mut home.driver);
    }
}

impl<'a, T: Lex<'a>> fmt::Debug for StreamTokens<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StreamTokens").field(&self.lexer).finish()
    }
}
