//! The interface of logos 0.12, whose lexer yields bare tokens.

#[path = "early/lexer.rs"]
mod lexer;

use current::internal::{CallbackResult, Machine, Minor, Next, Returned};
pub use current::{Filter, Skip, Span};

pub use self::lexer::{Lexer, SpannedIter, skip};
pub use crate::early::source::{self, Source};

/// A type of tokens. Implement it with `#[derive(Logos)]`.
pub trait Logos<'source>: Sized {
    /// The type of [`Lexer::extras`]: `()`, or what `#[logos(extras = ...)]` names.
    type Extras;

    /// The input: `[u8]` if a pattern is a byte string, and otherwise `str`.
    type Source: Source + ?Sized + 'source;

    /// The variant that is marked `#[error]`. The lexer yields it where nothing matches.
    const ERROR: Self;

    /// The lexer's next token, with `Err` in place of [`ERROR`](Self::ERROR).
    fn lex(lexer: &mut Lexer<'source, Self>) -> Next<Self, ()>;

    /// Always true in this version.
    #[doc(hidden)]
    const __DEBUGS_AS_MAP: bool;

    /// The tables.
    #[doc(hidden)]
    fn __machine() -> Machine;

    /// A lexer over `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer over `source` that starts with these extras.
    #[inline]
    fn lexer_with_extras(source: &'source Self::Source, extras: Self::Extras) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        Some(Token::lex(self)?.unwrap_or(Token::ERROR))
    }
}

/// Returned by a callback, gives a token or the error variant, or drops the match.
pub enum FilterResult<T> {
    /// The payload, which is `()` for a variant without one.
    Emit(T),
    /// Drops the match.
    Skip,
    /// Gives the error variant.
    Error,
}

#[diagnostic::do_not_recommend]
impl<Token, Payload> Returned<Minor<12>, Token, Payload, ()> for FilterResult<Payload> {
    #[inline(always)]
    fn result(self, variant: impl FnOnce(Payload) -> Token) -> CallbackResult<Token, ()> {
        match self {
            Self::Emit(payload) => CallbackResult::Emit(variant(payload)),
            Self::Skip => CallbackResult::Skip,
            Self::Error => CallbackResult::DefaultError,
        }
    }
}

/// What generated code names.
#[doc(hidden)]
pub mod internal {
    pub use current::internal::*;

    pub use super::lexer::advance;
    pub use crate::early::{item, reject};
    pub use crate::lexer_internal::relative::LexerInternal;
}
