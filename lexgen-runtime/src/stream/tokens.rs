//! An ordinary lexer over a stream's buffer, which undoes actions that ran too early.

use core::ops::Range;
use core::{fmt, mem};

use lexgen_engine::format::Code;
use lexgen_engine::{Context as _, Input, Match};

use super::progress::{Progress, Replay, Snapshot};
use crate::driver::{Driver, Position};
use crate::lexer::{Outcome, Pending, Waiting, Watch, rebuilt};
use crate::{Lex, Lexer};

/// The iterator of [`Stream::tokens`](super::Stream::tokens).
///
/// ```
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
/// let mut stream = lexicon.stream();
/// stream.push("one two ")?;
/// let mut tokens = stream.tokens();
/// let (_, span) = tokens.next().unwrap();
/// assert_eq!((span, tokens.slice()), (0..3, "one"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct StreamTokens<'a, T: Lex<'a>> {
    lexer: Lexer<'a, T>,
    home: &'a mut Progress<T::State>,
    /// How many items there have been since the last action began.
    delivered: usize,
}

impl<'a, T: Lex<'a, State: Clone>> StreamTokens<'a, T> {
    pub(super) fn new(input: Input<'a>, text: &'a T::Source, home: &'a mut Progress<T::State>) -> Self {
        let driver = mem::replace(&mut home.driver, Driver::new(&[], Position::default()));
        let mut lexer = Lexer::from_parts(input.tables, text, driver, home.state.clone());
        (lexer.base, lexer.is_complete, lexer.pending) = (input.base, input.is_complete, Pending::Other);
        home.is_drained = !input.is_complete && input.absolute(input.bytes.len()) < home.wanted;
        let mut tokens = Self { lexer, home, delivered: 0 };
        if let Some(replay) = tokens.home.replay.take() {
            tokens.replay(replay);
        }
        tokens
    }

    #[cold]
    fn replay(&mut self, Replay { delivered, has_peek }: Replay) {
        let Some(Snapshot { position, state, found }) = &self.home.before_action else { return };
        let input = self.lexer.input();
        let mut copy = self.lexer.beside(Driver::new(input.bytes, position.clone()), state.clone());
        copy.watch = Watch::new(&input);
        let returned = usize::from(matches!(copy.follow(*found, &mut |_, _| {}), Outcome::Return(_)));
        (returned..delivered).for_each(|_| drop(copy.take_waiting()));
        if !has_peek {
            copy.waiting.drop_peek();
        }
        mem::swap(&mut self.lexer.waiting, &mut copy.waiting);
        self.delivered = delivered;
    }

    #[inline(never)]
    fn advance(&mut self, code: Code, start: usize, end: usize) -> Option<Result<T, T::Error>> {
        let (home, delivered, driver) = (&mut *self.home, &mut self.delivered, &self.lexer.driver);
        if home.is_drained {
            return None;
        }
        // An action that was undone has its match already, however long that is.
        let undone = home.before_action.as_ref().filter(|before| {
            let Position { token, context } = &before.position;
            mem::take(&mut home.is_undone)
                && (context.offset(*token), context.mode()) == (driver.offset(), driver.mode())
        });
        let found = undone.map_or(Match { code, start, end }, |before| before.found);
        let item = self.lexer.advance_with(found, |lexer, found| {
            lexer.driver.skip_to(found.start);
            let position = lexer.driver.matcher.save();
            match &mut home.before_action {
                Some(snapshot) => {
                    snapshot.state.clone_from(&lexer.state);
                    (snapshot.position, snapshot.found) = (position, found);
                }
                none => *none = Some(Snapshot { position, state: lexer.state.clone(), found }),
            }
            // Only the action that was waiting has searches to take up.
            lexer.watch.begin_action(&lexer.input(), mem::take(&mut home.searches));
            *delivered = 0;
        });
        self.delivered += 1;
        if item.is_none() {
            self.stop();
        }
        item
    }

    /// Undoes the last action if it is what waits for input.
    fn stop(&mut self) {
        let (lexer, home) = (&mut self.lexer, &mut *self.home);
        (home.is_drained, lexer.pending) = (true, Pending::Other);
        let (Some((wanted, searches)), Some(before)) = (lexer.watch.take_wanted(), &mut home.before_action)
        else {
            return;
        };
        home.wanted = lexer.base.saturating_add(if wanted == usize::MAX { u64::MAX } else { wanted as u64 });
        (home.searches, home.is_undone, lexer.waiting) = (searches, true, Waiting::new());
        mem::swap(&mut lexer.state, &mut before.state);
        lexer.driver.matcher.restore(before.position.clone());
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
        if T::mode_index(mode) != self.lexer.driver.mode().0 {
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
        let found =
            if self.lexer.pending == Pending::Nothing { self.lexer.find_match() } else { Match::untried(0) };
        let item = match self.lexer.take_token(found) {
            Some(token) => Ok(token),
            None => rebuilt(self.advance(found.code, found.start, found.end))?,
        };
        let (input, span) = (self.lexer.input(), self.lexer.driver.token());
        Some((item, input.absolute(span.start)..input.absolute(span.end)))
    }
}

impl<'a, T: Lex<'a>> Drop for StreamTokens<'a, T> {
    fn drop(&mut self) {
        let (lexer, home) = (&mut self.lexer, &mut *self.home);
        if !lexer.waiting.is_empty() {
            home.replay = Some(Replay { delivered: self.delivered, has_peek: lexer.waiting.has_peek() });
        }
        mem::swap(&mut lexer.state, &mut home.state);
        lexer.driver.matcher.release_buffers();
        mem::swap(&mut lexer.driver, &mut home.driver);
    }
}

impl<'a, T: Lex<'a>> fmt::Debug for StreamTokens<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StreamTokens").field(&self.lexer).finish()
    }
}
