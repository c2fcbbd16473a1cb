//! What a lexer needs from a generated token type: how to make a token, and how to run an action.

use lexgen_engine::{Features, Rules, TablesV2};

use super::Lexer;
use crate::{LexError, Source};

/// A token type that a [`Lexer`] can produce from text that lives for `'s`.
///
/// Name it in bounds. Only generated code implements it.
///
/// ```
/// use lexgen_runtime::{Lex, Lexer};
/// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
///
/// fn count_errors<'s, T: Lex<'s>>(lexer: Lexer<'s, T>) -> usize {
///     lexer.filter(Result::is_err).count()
/// }
///
/// assert_eq!(count_errors(Token::lexer("what? no!")), 2);
/// ```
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

    /// The first code of format 2 defines this. Nothing reads it.
    #[doc(hidden)]
    const RULES: Option<Rules<'static>> = None;

    /// What messages call each variant. Code from earlier releases does not say.
    #[doc(hidden)]
    const LABELS: &'static [&'static str] = &[];

    /// Whether `plain` may run the user's code, to make a payload that is no slice.
    #[doc(hidden)]
    const HAS_CONVERSIONS: bool = true;

    /// The tables, if they are known at compile time. In Rust 1.89 a constant cannot point to them, since they hold an atomic.
    #[doc(hidden)]
    #[inline(always)]
    fn static_tables() -> Option<&'static TablesV2> {
        None
    }

    /// Variant `index` for a match without an action.
    #[doc(hidden)]
    fn plain(index: u16, slice: impl FnOnce() -> &'s Self::Source) -> Option<Self>;

    /// Runs the action with this number.
    #[doc(hidden)]
    fn act(_action: u16, _lexer: &mut Lexer<'s, Self>) -> Acted<Self, Self::Error> {
        Acted::Skip
    }

    /// The variant of the rule that has the action with this number.
    #[doc(hidden)]
    fn action_kind(_action: u16, _lexer: &Lexer<'s, Self>) -> Option<u16> {
        None
    }

    #[doc(hidden)]
    fn index(&self) -> u16;

    #[doc(hidden)]
    fn mode_index(mode: Self::Mode) -> u16;

    #[doc(hidden)]
    fn mode_at(index: u16) -> Self::Mode;
}

/// What an action and its rule came to.
pub enum Acted<K, E> {
    /// A token or an error.
    Item(Result<K, E>),
    /// An error of the kind [`crate::ErrorKind::Rejected`].
    Rejected,
    /// The text is dropped.
    Skip,
    /// The text is kept.
    More,
}
