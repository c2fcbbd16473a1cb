//! The lexer, and the trait of its tokens.

use core::fmt::{self, Debug};

use lexgen_engine::{Matcher, Position};

use crate::machine::{Extent, Machine};
use crate::source::Source;
use crate::source::sealed::Sealed;

/// A range of bytes in the input.
pub type Span = core::ops::Range<usize>;

/// A type of tokens. Implement it with `#[derive(Logos)]`.
pub trait Logos<'source>: Sized {
    /// The type of [`Lexer::extras`]: `()`, or what `#[logos(extras = ...)]` names.
    type Extras;

    /// The input: `str`, or `[u8]` under `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// What the lexer yields in place of a token: `()`, or what `#[logos(error = ...)]` names.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// The lexer's next item.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// Whether `Debug` shows the lexer as logos did before 0.16.
    #[doc(hidden)]
    const __DEBUGS_AS_MAP: bool = false;

    /// The tables.
    #[doc(hidden)]
    fn __machine() -> Machine;

    /// The error for text that no pattern matches, or that a callback refuses without saying why.
    #[doc(hidden)]
    #[inline]
    fn __unexpected(_: &mut Lexer<'source, Self>) -> Self::Error {
        Self::Error::default()
    }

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

/// An iterator over the tokens of an input.
pub struct Lexer<'source, Token: Logos<'source>> {
    source: &'source Token::Source,
    matcher: Matcher<Extent>,
    /// Your state, for callbacks and callers alike.
    pub extras: Token::Extras,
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
        Self::over(source, Extent { is_complete: true }, extras)
    }

    /// A lexer over the beginning of an input. It yields `None` where the rest could change the next
    /// item, and its span is then empty, at the offset from which to go on.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// As [`new_partial`](Self::new_partial), with these extras.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self::over(source, Extent { is_complete: false }, extras)
    }

    #[inline(always)]
    fn over(source: &'source Token::Source, context: Extent, extras: Token::Extras) -> Self {
        let matcher =
            Matcher::new(source.__bytes(), Position { token: lexgen_engine::Span::default(), context });
        Self { source, matcher, extras }
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Where the current token is.
    #[inline]
    pub fn span(&self) -> Span {
        self.matcher.token().range()
    }

    #[doc(hidden)]
    #[deprecated(note = "use `span`")]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.__between(self.span())
    }

    /// All the text after the current token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.__between(self.matcher.token().end..self.source.len())
    }

    /// Adds the next `n` bytes to the current token.
    ///
    /// # Panics
    /// If that ends beyond the input or inside a character. The lexer is then as it was.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        match self.matcher.token().end.checked_add(n) {
            Some(end) if self.source.is_boundary(end) => {
                self.matcher.take(lexgen_engine::Span { end, ..self.matcher.token() })
            }
            _ => refuse_bump(self.matcher.token().end, n),
        }
    }

    /// A lexer for other tokens, with the same span, and the extras converted.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// As [`morph`](Self::morph), with these extras in place of the present ones.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// As [`morph`](Self::morph), with the default extras in place of the present ones.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// As [`morph`](Self::morph), with the extras converted by `convert`.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        Lexer { source: self.source, matcher: self.matcher.for_other_tables(), extras: convert(self.extras) }
    }
}

/// Moves the span to the next match that the engine does not skip, and gives its kind. Where nothing
/// matches, that is a number which no kind has.
#[inline(always)]
pub fn advance<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>) -> Option<u16> {
    Machine::advance(Token::__machine, &mut lexer.matcher, lexer.source.__bytes())
}

/// Makes any range of the input the current token, even one that splits a character.
#[inline]
pub fn set_span<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>, span: Span) {
    let end = span.end.min(lexer.source.len());
    lexer.matcher.move_to(lexgen_engine::Span { start: span.start.min(end), end });
}

/// Whether more input may follow the lexer's source.
#[inline]
pub fn is_partial<'s, Token: Logos<'s>>(lexer: &Lexer<'s, Token>) -> bool {
    !lexer.matcher.context.is_complete
}

/// A count of the engine's steps, for tests of growth.
pub fn steps<'s, Token: Logos<'s>>(lexer: &Lexer<'s, Token>) -> u64 {
    lexer.matcher.steps()
}

/// Panics because a `bump` would end where no token can.
#[cold]
#[track_caller]
pub fn refuse_bump(offset: usize, n: usize) -> ! {
    panic!("Invalid Lexer bump: {n} bytes from offset {offset} end beyond the input or inside a character")
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        let matcher = self.matcher.duplicate(self.source.__bytes());
        Self { source: self.source, matcher, extras: self.extras.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if Token::__DEBUGS_AS_MAP {
            return f.debug_map().entry(&"source", &self.source).entry(&"extras", &self.extras).finish();
        }
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
