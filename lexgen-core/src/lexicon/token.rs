//! The token type of lexers built at run time.

use std::marker::PhantomData;
use std::{fmt, hash};

use lexgen_runtime::v2::Features;
use lexgen_runtime::{Kind, Lex, LexError, Source, Streamable};

/// A token from a [`Lexicon`](super::Lexicon), which knows its name.
///
/// ```
/// # use lexgen_core::{Grammar, Lexicon, Rule};
/// let lexicon = Lexicon::new(&Grammar::from_rules([Rule::literal("Plus", "+")])?)?;
/// let kind = lexicon.lexer("+").next().unwrap()?.kind();
/// assert_eq!(Some(kind), lexicon.kind("Plus"));
/// assert_eq!((lexicon.name(kind), lexicon.literal(kind)), ("Plus", Some("+")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Token<S: ?Sized = str>(Kind, PhantomData<fn(&S)>);

/// A mode of a [`Lexicon`](super::Lexicon). The default is `Main`.
///
/// ```
/// # use lexgen_core::{Grammar, Lexicon};
/// let text = r#"enum Token; Open = "(" -> push(List); mode List { Close = ")" -> pop; }"#;
/// let lexicon = Lexicon::new(&Grammar::from_text(text)?)?;
/// let mut lexer = lexicon.lexer("()");
/// lexer.next();
/// assert_eq!(Some(lexer.mode()), lexicon.mode("List"));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mode(pub(super) u16);

impl<S: ?Sized> Token<S> {
    /// Which token it is.
    #[inline]
    pub fn kind(self) -> Kind {
        self.0
    }
}

impl<'s, S: Source + ?Sized> Lex<'s> for Token<S> {
    type Source = S;
    type State = ();
    type Error = LexError;
    type Mode = Mode;

    const FEATURES: &'static Features = &Features::ALL;
    const TAKES_ANY_INDEX: bool = true;

    #[inline(always)]
    fn plain(index: u16, _: impl FnOnce() -> &'s S) -> Option<Self> {
        Some(Self(Kind::new(index), PhantomData))
    }

    #[inline]
    fn index(&self) -> u16 {
        self.0.index()
    }

    fn mode_index(mode: Mode) -> u16 {
        mode.0
    }

    fn mode_at(index: u16) -> Mode {
        Mode(index)
    }
}

impl<S: Source + ?Sized> Streamable for Token<S> {
    type Source = S;
    type State = ();
    type Token<'a> = Self;
}

// Deriving these would ask the same of `S`.

impl<S: ?Sized> Copy for Token<S> {}

impl<S: ?Sized> Clone for Token<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Eq for Token<S> {}

impl<S: ?Sized> PartialEq for Token<S> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<S: ?Sized> hash::Hash for Token<S> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<S: ?Sized> fmt::Debug for Token<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Token").field(&self.0.index()).finish()
    }
}
