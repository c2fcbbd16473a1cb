//! The names of a token type's variants, and the trait that lets a stream produce it.

use lexgen_engine::{Tables, TablesV1};

use crate::{Lex, Source};

/// A variant of a token type, without its payload. Variants are numbered in order of first mention.
///
/// ```
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
/// let kind = lexicon.lexer("go").next().unwrap()?.kind();
/// assert_eq!((kind, lexicon.name(kind)), (lexgen_runtime::Kind::new(0), "Word"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use lexgen_runtime::Vocabulary;
///
/// lexgen_macro::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     enum Token;
///     Plus = "+";
///     Int = r"[0-9]+";
/// }
///
/// assert_eq!(Token::NAMES, ["Plus", "Int"]);
/// assert_eq!((Token::Plus.literal(), Token::Int.literal()), (Some("+"), None));
/// assert_eq!(Token::from_kind(Token::Int.kind()), Some(Token::Int));
/// ```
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
///
/// ```
/// use lexgen_runtime::{Stream, Streamable};
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
///
/// fn feed<T: Streamable<State: Clone>>(stream: &mut Stream<'_, T>, chunk: &str) -> usize {
///     stream.push(chunk).unwrap();
///     stream.tokens().count()
/// }
///
/// assert_eq!(feed(&mut lexicon.stream(), "one two thr"), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Streamable {
    /// As [`Lex::Source`].
    type Source: Source + ?Sized;
    /// As [`Lex::State`].
    type State;
    /// This token type, borrowing from a buffer that lives for `'a`.
    type Token<'a>: Lex<'a, Source = Self::Source, State = Self::State>;
}
