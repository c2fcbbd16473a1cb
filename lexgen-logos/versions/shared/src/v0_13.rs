//! The interface of logos 0.13.

#[allow(clippy::duplicate_mod, reason = "the same lexer, on another trait")]
#[path = "early/lexer.rs"]
mod lexer;

use core::fmt::Debug;
use core::ops::{Deref, DerefMut};

use current::internal::{Machine, Next};
pub use current::{Filter, FilterResult, Skip, Span};

pub use self::lexer::{Lexer, SpannedIter, skip};
pub use crate::early::source::{self, Source};

/// A type of tokens. Implement it with `#[derive(Logos)]`.
pub trait Logos<'source>: Sized {
    /// The type of [`Lexer::extras`]: `()`, or what `#[logos(extras = ...)]` names.
    type Extras;

    /// The input: `[u8]` if a pattern is a byte string, and otherwise `str`.
    type Source: Source + ?Sized + 'source;

    /// What the lexer yields in place of a token: `()`, or what `#[logos(error = ...)]` names.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// The lexer's next item.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Next<Self, Self::Error>;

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
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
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
