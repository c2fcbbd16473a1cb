//! The lexer of logos 0.12 and 0.13. Each of the two includes this file, next to its own trait `Logos` and its own
//! implementation of `Iterator`.

use core::fmt::{self, Debug};
use core::marker::PhantomData;

use current::internal::{Machine, Next, set_span};
use current::{Skip, Span};

use super::Logos;
use crate::early::source::Source;
use crate::early::source::sealed::Sealed;
use crate::lexer_internal::Cursor;

/// An iterator over the tokens of an input.
pub struct Lexer<'source, Token: Logos<'source>> {
    source: &'source Token::Source,
    inner: current::Lexer<'source, Matches<Token>>,
    /// Your state, for callbacks and callers alike.
    pub extras: Token::Extras,
}

/// Gives the tables of `Token` to the lexer of `lexgen-logos`, which only finds the matches.
struct Matches<Token>(PhantomData<Token>);

impl<'source, Token: Logos<'source>> current::Logos<'source> for Matches<Token> {
    type Extras = ();
    type Source = [u8];
    type Error = ();

    fn lex(_: &mut current::Lexer<'source, Self>) -> Next<Self, ()> {
        unreachable!("the inner lexer is only asked for matches")
    }

    #[inline(always)]
    fn __machine() -> Machine {
        Token::__machine()
    }
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// A lexer over `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer over `source` that starts with these extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { source, inner: current::Lexer::new(source.__bytes()), extras }
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// An iterator over each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Where the current token is.
    #[inline]
    pub fn span(&self) -> Span {
        self.inner.span()
    }

    #[doc(hidden)]
    #[deprecated(note = "use `span`")]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> &'source <Token::Source as Source>::Slice {
        self.source.__between(self.span())
    }

    /// All the text after the current token.
    #[inline]
    pub fn remainder(&self) -> &'source <Token::Source as Source>::Slice {
        self.source.__between(self.span().end..self.source.len())
    }

    /// Adds the next `n` bytes to the current token.
    ///
    /// # Panics
    /// If that ends beyond the input or inside a character. The lexer is then as it was.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        if !self.source.is_boundary(self.span().end.saturating_add(n)) {
            current::internal::refuse_bump(self.span().end, n);
        }
        self.inner.bump(n);
    }

    /// A lexer for other tokens, with the same span, and the extras converted.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        Lexer { source: self.source, inner: self.inner.morph(), extras: self.extras.into() }
    }
}

/// Moves the span to the next match that the engine does not skip, and gives its kind.
#[inline(always)]
pub fn advance<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>) -> Option<u16> {
    current::internal::advance(&mut lexer.inner)
}

/// A callback that drops every match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { source: self.source, inner: self.inner.clone(), extras: self.extras.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entry(&"source", &self.source).entry(&"extras", &self.extras).finish()
    }
}

impl<'source, Token: Logos<'source>> Cursor<'source> for Lexer<'source, Token> {
    #[inline]
    fn __place(&self) -> (&'source [u8], Span) {
        (self.source.__bytes(), self.span())
    }

    #[inline]
    fn __set_span(&mut self, span: Span) {
        set_span(&mut self.inner, span);
    }
}

/// What [`Lexer::spanned`] returns.
pub struct SpannedIter<'source, Token: Logos<'source>>(pub(super) Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (<Lexer<'source, Token> as Iterator>::Item, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}
