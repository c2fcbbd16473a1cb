//! The traits that a generated token type implements.

use lexgen_engine::{Features, Rules, Tables, TablesV1, TablesV2};

use crate::action::Acted;
use crate::{LexError, Lexer, Source};

/// A token type that a [`Lexer`] can produce from text that lives for `'s`.
///
/// Name it in bounds. Only generated code implements it.
pub trait Lex<'s>: Sized {
    /// `str`, or `[u8]` under `#[lexer(bytes)]`.
    type Source: Source + ?Sized;
    /// The type named by `#[lexer(state = ...)]`, or `()`.
    type State;
    /// The type named by `#[lexer(error = ...)]`, or [`LexError`].
    type Error: From<LexError>;
    /// The generated enum of modes, or `()` if the grammar has only `Main`.
    type Mode: Copy;

    /// Whether `plain` leaves it to the caller to know the variants.
    #[doc(hidden)]
    const TAKES_ANY_INDEX: bool = false;

    /// What the grammar uses. Code from earlier releases does not say.
    #[doc(hidden)]
    const FEATURES: &'static Features = &Features::LEGACY;

    /// The tables, if they are known at compile time.
    #[doc(hidden)]
    const TABLES: Option<&'static TablesV2> = None;

    /// The first code of format 2 defines this. Nothing reads it.
    #[doc(hidden)]
    const RULES: Option<Rules<'static>> = None;

    /// Variant `index` for a match without an action.
    #[doc(hidden)]
    fn plain(index: u16, slice: impl FnOnce() -> &'s Self::Source) -> Option<Self>;

    /// Runs the action with this number.
    #[doc(hidden)]
    fn act(_action: u16, _lexer: &mut Lexer<'s, Self>) -> Acted<Self, Self::Error> {
        Acted::Skip
    }

    #[doc(hidden)]
    fn index(&self) -> u16;

    #[doc(hidden)]
    fn mode_index(mode: Self::Mode) -> u16;

    #[doc(hidden)]
    fn mode_at(index: u16) -> Self::Mode;
}

/// A variant of a token type, without its payload. Variants are numbered in order of first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(u16);

impl Kind {
    /// The kind of the variant with this number.
    pub const fn new(index: u16) -> Self {
        Self(index)
    }

    /// The number of the variant.
    pub const fn index(self) -> u16 {
        self.0
    }
}

/// The names and literal text of a generated token type, for "expected ..." messages.
///
/// These are trait methods so that they never clash with methods of your own.
pub trait Vocabulary: Sized {
    /// The name of each variant, indexed by [`Kind::index`].
    const NAMES: &'static [&'static str];

    /// The text of each variant whose rules all match one and the same literal.
    const LITERALS: &'static [Option<&'static str>];

    /// Code of format 1 defines this, and later code the next.
    #[doc(hidden)]
    fn tables() -> &'static TablesV1<'static> {
        unreachable!("generated code defines this or `stored_tables`")
    }

    #[doc(hidden)]
    #[inline]
    fn stored_tables() -> Tables<'static> {
        Tables::V1(Self::tables())
    }

    /// The variant of this token.
    fn kind<'s>(&self) -> Kind
    where
        Self: Lex<'s>,
    {
        Kind(self.index())
    }

    /// The variant of this kind, unless it has a payload.
    fn from_kind(kind: Kind) -> Option<Self> {
        Self::unit(kind.0)
    }

    #[doc(hidden)]
    fn unit(index: u16) -> Option<Self>;

    /// The name of this token's variant.
    fn name<'s>(&self) -> &'static str
    where
        Self: Lex<'s>,
    {
        Self::NAMES[usize::from(self.index())]
    }

    /// The text of this token's variant, if it always is one literal.
    fn literal<'s>(&self) -> Option<&'static str>
    where
        Self: Lex<'s>,
    {
        Self::LITERALS[usize::from(self.index())]
    }
}

/// A token type that can be read from a stream: any whose state does not borrow from the input.
///
/// Name it in bounds. Only generated code implements it.
pub trait Streamable {
    /// As [`Lex::Source`].
    type Source: Source + ?Sized;
    /// As [`Lex::State`].
    type State;
    /// This token type, borrowing from a buffer that lives for `'a`.
    type Token<'a>: Lex<'a, Source = Self::Source, State = Self::State>;
}
