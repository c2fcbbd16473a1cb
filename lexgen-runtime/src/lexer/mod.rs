//! The iterator over typed tokens.
//!
//! This module holds the type and its views of the current token. `advance` turns matches into items, `peek` and
//! `waiting` hold items that are made and not yet returned, and `control` and `lookahead` steer the lexer.

mod advance;
mod control;
mod lookahead;
mod merge;
mod peek;
mod token_type;
mod waiting;
#[cfg_attr(not(feature = "alloc"), path = "no_watch.rs")]
mod watch;

use core::fmt;
use core::ops::Range;

#[cfg(feature = "alloc")]
pub(crate) use advance::{Outcome, plain, rebuilt};
pub use control::Checkpoint;
use lexgen_engine::{Engine, Input, Span, Tables};
pub use token_type::{Acted, Lex};
pub(crate) use waiting::{Pending, Waiting};
#[cfg(feature = "alloc")]
pub(crate) use watch::ANYWHERE;
pub(crate) use watch::Watch;

use crate::driver::{Driver, Position};
use crate::{ErrorKind, LexError, Source};

pub(crate) type Item<'s, T> = Result<T, <T as Lex<'s>>::Error>;

/// An iterator over the tokens of a text. Get one from the generated `Token::lexer`.
///
/// Actions receive it too. For them, the current token is their match with any text kept by `more`.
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
/// let mut lexer = Token::lexer("go 12?");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!(lexer.next(), Some(Ok(Token::Int)));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (3..5, "12", "?"));
/// assert!(lexer.next().unwrap().is_err());
/// assert_eq!(lexer.next(), None);
/// ```
pub struct Lexer<'s, T: Lex<'s>> {
    /// The value of the type named by `#[lexer(state = ...)]`.
    pub state: T::State,
    pub(crate) source: &'s T::Source,
    tables: Tables<'s>,
    /// Where `source` starts in the whole input. Only a stream has less than all of it.
    pub(crate) base: u64,
    pub(crate) is_complete: bool,
    pub(crate) is_reach_tracked: bool,
    pub(crate) driver: Driver,
    pub(crate) waiting: Waiting<T, T::Error>,
    /// Sums up `waiting` and `driver`, so that `next` needs one test before it takes the quick way.
    pub(crate) pending: Pending,
    pub(crate) watch: Watch,
    /// How many actions are running.
    nesting: u32,
    /// How many peeks are under way.
    peeks: u8,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn from_tables(tables: Tables<'s>, source: &'s T::Source, state: T::State) -> Self {
        Self::from_parts(tables, source, Driver::new(source.as_ref(), Position::default()), state)
    }

    /// A lexer over a whole input, whose driver stands at the end of a token.
    #[inline(always)]
    pub(crate) fn from_parts(
        tables: Tables<'s>,
        source: &'s T::Source,
        driver: Driver,
        state: T::State,
    ) -> Self {
        Self {
            state,
            source,
            tables,
            base: 0,
            is_complete: true,
            is_reach_tracked: false,
            driver,
            waiting: Waiting::new(),
            pending: Pending::Nothing,
            watch: Watch::NONE,
            nesting: 0,
            peeks: 0,
        }
    }

    /// A lexer over the same input, with a driver and a state of its own.
    #[cfg(feature = "alloc")]
    pub(crate) fn beside(&self, driver: Driver, state: T::State) -> Self {
        let mut lexer = Self::from_parts(self.tables, self.source, driver, state);
        (lexer.base, lexer.is_complete, lexer.pending) = (self.base, self.is_complete, self.pending);
        lexer
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn with_scanner(mut self, scanner: alloc::boxed::Box<dyn lexgen_engine::Scanner>) -> Self {
        self.driver.matcher.set_scanner(scanner);
        self
    }

    #[doc(hidden)]
    #[must_use]
    #[inline(always)]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.driver.matcher.set_engine(engine);
        self
    }

    /// How many bytes have been stepped over, besides those that the fast scanner read for a match that it found.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.driver.matcher.steps()
    }

    /// The bytes of the current token: the one that `next` returned last.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let (Span { start, end }, base) = (self.driver.token(), self.base as usize);
        base.wrapping_add(start)..base.wrapping_add(end)
    }

    /// The text of the current token.
    #[inline(always)]
    pub fn slice(&self) -> &'s T::Source {
        self.text(self.driver.token().range())
    }

    /// The current token's own match, which is [`slice`](Self::slice) without the text kept by `more`.
    #[inline]
    pub fn matched(&self) -> &'s T::Source {
        let Span { start, end } = self.driver.token();
        self.text(self.driver.context().match_start.max(start).min(end)..end)
    }

    /// A part of the source. It is empty if a stream has dropped it.
    #[inline(always)]
    fn text(&self, range: Range<usize>) -> &'s T::Source {
        self.source.part(range).unwrap_or(T::Source::EMPTY)
    }

    /// The tables and the text, as the engine wants them.
    #[inline(always)]
    pub(crate) fn input(&self) -> Input<'s> {
        let Self { base, is_complete, is_reach_tracked, .. } = *self;
        Input { base, is_complete, is_reach_tracked, ..whole_input::<T>(self.tables, self.source) }
    }

    /// An error that covers the current token.
    #[cold]
    pub(crate) fn error(&self, kind: ErrorKind) -> LexError {
        let error = self.driver.error(&self.input(), kind);
        self.watch.note_error(error);
        error
    }

    /// The error of an `error` rule, whose match is the current token. `entered` is where the rule's mode was
    /// entered, which only a match of the end of input reports.
    #[cold]
    pub(crate) fn declared(&self, message: &'static &'static str, entered: Option<u64>) -> LexError {
        let entered = entered.filter(|_| self.matched().bytes().is_empty());
        let error = LexError::declared(message, self.span(), entered);
        self.watch.note_error(error);
        error
    }
}

/// The tables of generated code are a constant, which the compiler can make use of.
#[inline(always)]
fn whole_input<'s, T: Lex<'s>>(tables: Tables<'s>, source: &'s T::Source) -> Input<'s> {
    let tables = match T::static_tables() {
        Some(tables) => Tables::V2(tables),
        None => tables,
    };
    let (bytes, is_text) = (source.bytes(), T::Source::IS_TEXT);
    Input { tables, bytes, base: 0, is_text, is_complete: true, is_reach_tracked: false }
}

impl<'s, T> Clone for Lexer<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    #[inline(always)]
    fn clone(&self) -> Self {
        // One expression builds the clone in its place. Changing it afterwards would cost a copy of the whole.
        Self {
            state: self.state.clone(),
            driver: Driver { matcher: self.driver.matcher.duplicate(self.source.bytes()) },
            waiting: if self.pending == Pending::Nothing { Waiting::new() } else { self.waiting.clone() },
            watch: if self.nesting == 0 { Watch::NONE } else { self.watch.for_clone() },
            is_reach_tracked: false,
            peeks: 0,
            ..*self
        }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}
