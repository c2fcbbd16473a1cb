//! Lexing input that arrives in chunks.

mod progress;
#[cfg(feature = "std")]
mod reader;
mod tokens;

use core::fmt;

use progress::Progress;
#[cfg(feature = "std")]
pub use reader::{Reader, ReaderIter};
pub use tokens::StreamTokens;

use lexgen_engine::format::{Command, MAX_CHAR_LEN, ModeId};
use lexgen_engine::{Engine, Input, Scanner, Tables};

use crate::driver::Phase;
use crate::source::buffer::Buffer;
use crate::{Lex, Source, Streamable, Vocabulary};

/// The default for [`Stream::with_max_token_len`].
const MAX_TOKEN_LEN: usize = 256 << 20;

/// A lexer that you push chunks into. Every way of splitting an input gives the tokens of the whole.
///
/// After each [`push`](Self::push), take the [`tokens`](Self::tokens) that are certain. When they
/// run out, the stream needs more input, unless it [`is_finished`](Self::is_finished).
///
/// An action that looks past the text received is undone and run again later. For that the state
/// is copied before each action, so keep it cheap to clone.
///
/// ```
/// lexgen_macro::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     enum Token;
///     skip " ";
///     Word = r"[a-z]+";
///     Int = r"[0-9]+";
/// }
///
/// let mut stream = lexgen_runtime::Stream::<Token>::new();
/// stream.push("go 1")?;
/// // The number may go on in the next chunk.
/// assert_eq!(Vec::from_iter(stream.tokens()), [(Ok(Token::Word), 0..2)]);
/// stream.push("2")?;
/// stream.finish()?;
/// assert_eq!(Vec::from_iter(stream.tokens()), [(Ok(Token::Int), 3..5)]);
/// assert!(stream.is_finished());
/// # Ok::<(), lexgen_runtime::StreamError>(())
/// ```
pub struct Stream<'g, T: Streamable> {
    buffer: <T::Source as Source>::Buffer,
    tables: Tables<'g>,
    /// Where the buffer starts in the whole input.
    base: u64,
    /// Whether the input has ended.
    is_complete: bool,
    progress: Progress<T::State>,
    max_token_len: usize,
    error: Option<StreamError>,
}

/// Why a stream cannot go on.
///
/// ```
/// use lexgen_runtime::StreamError;
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
///
/// let mut stream = lexicon.stream();
/// assert!(matches!(stream.push(b"go \xFF"), Err(StreamError::InvalidUtf8 { offset: 3, .. })));
/// assert_eq!(stream.tokens().count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamError {
    /// The input is not UTF-8.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where the valid text ends.
        offset: u64,
    },
    /// A token and its lookahead are longer than the limit.
    #[non_exhaustive]
    TokenTooLong {
        /// Where the token starts.
        offset: u64,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A chunk was pushed after `finish`.
    AlreadyFinished,
}

impl<T: Streamable<State: Clone> + Vocabulary> Stream<'static, T> {
    /// A stream with the default state.
    pub fn new() -> Self
    where
        T::State: Default,
    {
        Self::with_state(T::State::default())
    }

    /// A stream with this state.
    pub fn with_state(state: T::State) -> Self {
        Self::from_tables(T::stored_tables(), state)
    }
}

impl<T: Streamable<State: Clone + Default> + Vocabulary> Default for Stream<'static, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'g, T: Streamable<State: Clone>> Stream<'g, T> {
    #[doc(hidden)]
    pub fn from_tables(tables: Tables<'g>, state: T::State) -> Self {
        Self {
            buffer: Default::default(),
            tables,
            base: 0,
            is_complete: false,
            progress: Progress::new(state),
            max_token_len: MAX_TOKEN_LEN,
            error: None,
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.progress.driver.matcher.set_engine(engine);
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_scanner(mut self, scanner: alloc::boxed::Box<dyn Scanner>) -> Self {
        self.progress.driver.matcher.set_scanner(scanner);
        self
    }

    /// How many bytes the automata have stepped over, and how many the buffer holds.
    #[doc(hidden)]
    pub fn usage(&self) -> (u64, usize) {
        (self.progress.driver.matcher.steps(), self.buffer.text().as_ref().len())
    }

    /// Sets how many bytes of an unfinished token and its lookahead the stream holds before `push`
    /// fails. The default is 256 MiB.
    #[must_use]
    pub fn with_max_token_len(mut self, limit: usize) -> Self {
        self.max_token_len = limit;
        self
    }

    /// Adds a chunk. It may end anywhere, also inside a character.
    ///
    /// # Errors
    /// See [`StreamError`]. The stream then takes no more input, but still gives the tokens before the fault.
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), StreamError> {
        self.error.map_or(Ok(()), Err)?;
        if self.is_complete {
            return Err(StreamError::AlreadyFinished);
        }
        let (needed, len) = (self.progress.needed_from(), self.buffer.text().as_ref().len());
        if self.progress.is_drained && len - needed > self.max_token_len {
            let offset = self.base + needed as u64;
            return self.fail(StreamError::TokenTooLong { offset, limit: self.max_token_len });
        }
        self.discard_before(needed);
        self.progress.is_drained = false;
        self.buffer.append(chunk.as_ref()).or_else(|_| self.fail_utf8())
    }

    /// Says that the input has ended, which lets the last tokens out.
    ///
    /// # Errors
    /// If it ends inside a character, or `push` has failed.
    pub fn finish(&mut self) -> Result<(), StreamError> {
        self.error.map_or(Ok(()), Err)?;
        self.buffer.finish().or_else(|_| self.fail_utf8())?;
        self.is_complete = true;
        Ok(())
    }

    /// Whether the input has ended and all its tokens have been taken.
    pub fn is_finished(&self) -> bool {
        self.progress.driver.context().phase == Phase::Done && self.progress.replay.is_none()
    }

    /// The tokens that no further input can change, with their offsets in the whole input.
    /// You may drop the iterator early and ask again.
    pub fn tokens(&mut self) -> StreamTokens<'_, T::Token<'_>> {
        let text = self.buffer.text();
        let (tables, base, is_complete, is_text) =
            (self.tables, self.base, self.is_complete, T::Source::IS_TEXT);
        let input =
            Input { tables, bytes: text.as_ref(), base, is_text, is_complete, is_reach_tracked: false };
        StreamTokens::new(input, text, &mut self.progress)
    }

    /// The state, as the actions have left it.
    pub fn state(&self) -> &T::State {
        &self.progress.state
    }

    /// The state, for the actions to come.
    pub fn state_mut(&mut self) -> &mut T::State {
        self.progress.note_change();
        &mut self.progress.state
    }

    /// The mode in which the next token is matched.
    pub fn mode(&self) -> <T::Token<'g> as Lex<'g>>::Mode {
        T::Token::mode_at(self.progress.driver.mode().0)
    }

    /// Replaces the current mode, as `-> switch(mode)` does.
    pub fn set_mode(&mut self, mode: <T::Token<'g> as Lex<'g>>::Mode) {
        let (mode, progress) = (ModeId(T::Token::mode_index(mode)), &mut self.progress);
        if mode != progress.driver.mode() {
            let entered = self.base.wrapping_add(progress.driver.token().start as isize as u64);
            // A switch cannot fail.
            let _ = progress.driver.matcher.context.modes.apply(Command::Switch(mode), entered, 0);
            progress.replay.iter_mut().for_each(|replay| replay.has_peek = false);
            progress.note_change();
        }
    }

    /// Drops text that no token needs, but for a character that assertions may look back at.
    fn discard_before(&mut self, needed: usize) {
        let text = self.buffer.text();
        let len = (0..=needed.saturating_sub(MAX_CHAR_LEN)).rfind(|&at| text.is_boundary(at)).unwrap_or(0);
        // Waiting for half the buffer keeps the copying linear.
        if len > 0 && len >= text.as_ref().len() / 2 {
            self.buffer.discard(len);
            self.progress.shift(len);
            self.base += len as u64;
        }
    }

    fn fail_utf8(&mut self) -> Result<(), StreamError> {
        let offset = self.base + self.buffer.text().as_ref().len() as u64;
        self.fail(StreamError::InvalidUtf8 { offset })
    }

    fn fail(&mut self, error: StreamError) -> Result<(), StreamError> {
        self.error = Some(error);
        Err(error)
    }
}

impl<T: Streamable> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.base + self.progress.driver.offset() as u64;
        f.debug_struct("Stream").field("offset", &offset).finish_non_exhaustive()
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidUtf8 { offset } => write!(f, "the input is not UTF-8 at byte {offset}"),
            Self::TokenTooLong { offset, limit } => {
                write!(f, "the token at byte {offset} is longer than the limit of {limit} bytes")
            }
            Self::AlreadyFinished => f.write_str("input was pushed after the stream was finished"),
        }
    }
}

impl core::error::Error for StreamError {}
