//! The enum that `#[lexer(kind = Kind)]` generates, and sets of its variants.
//!
//! A generic `const fn` cannot turn a variant into its number, so each enum gets its own type of sets from the
//! macro in `generated`. All of those types wrap the one in `bits`.

mod bits;
mod case;
mod generated;

use core::fmt::{self, Debug, Display};
use core::hash::Hash;
use core::ops::BitOr;

pub use bits::{Bits, Members};
pub use case::Case;

/// An enum that `#[lexer(kind = Kind)]` generates. It has a variant without a payload for each variant of the token
/// type, and displays as its [label](#labels).
///
/// Name this trait in bounds. Only generated code implements it. The enum has these items of its own, so that
/// they can be `const`:
///
/// | item | gives |
/// |---|---|
/// | `Kind::ALL` | An array of all kinds, in order. |
/// | `Kind::of(&token)` | The kind of a token. |
/// | `index()`, `Kind::from_index(n)` | The number of a kind, and the kind with a number if there is one. |
/// | `name()`, `literal()`, `label()` | The name of the variant, its text if that is always the same, and its label. |
/// | `Kind::from_literal(text)` | The kind that has this text among its literals. This one is not `const`. |
/// | `Kind::set(&[...])` | A [`KindSet`]. |
///
/// # Labels
/// A kind's label is the text of its `#[lexer(label = "...")]`, or else its literal in backticks, or else its name.
/// Kinds may share a label, and a message then lists it once.
///
/// ```
/// lexgen_macro::lexer! {
///     #[lexer(kind = Kind)]
///     enum Token<'s>;
///     Let = "let";
///     #[lexer(label = "a name")] Name(&'s str) = r"[a-z]+";
/// }
/// assert_eq!(Kind::of(&Token::Name("x")), Kind::Name);
/// assert_eq!(Kind::ALL.map(|kind| kind.to_string()), ["`let`", "a name"]);
/// assert_eq!((Kind::from_index(1), Kind::from_index(2)), (Some(Kind::Name), None));
/// assert_eq!(Kind::from_literal("let"), Some(Kind::Let));
/// ```
pub trait TokenKind:
    Copy + Ord + Hash + Debug + Display + Into<u16> + TryFrom<u16, Error = UnknownKind> + Send + Sync + 'static
{
    /// The type that [`KindSet`] stands for.
    type Set: Copy
        + Default
        + Eq
        + Hash
        + Debug
        + Display
        + BitOr<Output = Self::Set>
        + BitOr<Self, Output = Self::Set>
        + IntoIterator<Item = Self>
        + FromIterator<Self>
        + Send
        + Sync;

    /// Whether a set has the kind with this number.
    #[doc(hidden)]
    fn is_in(index: u16, set: &Self::Set) -> bool;

    /// The label of a kind.
    #[doc(hidden)]
    fn label_of(kind: Self) -> &'static str;
}

/// A set of kinds, with one bit for each. It is `Copy`, and displays as "`a`, `b` or `c`".
///
/// `#[lexer(sets(NAME))]` on rules gives the constant `Kind::NAME`, and `Kind::set(&[...])` gives any other set.
///
/// | item | gives |
/// |---|---|
/// | `KindSet::<Kind>::EMPTY`, `KindSet::<Kind>::ALL` | No kind, and every kind. |
/// | `with(kind)`, `without(kind)` | The set with one kind more or less. |
/// | `union(set)`, `intersection(set)`, `difference(set)`, `complement()` | Another set. |
/// | `contains(kind)`, `len()`, `is_empty()` | What is in it. |
/// | `iter()` | Its kinds, in order. |
///
/// All of these but `iter` are `const`. Outside constants, `|` also joins kinds and sets, and `collect` makes a set.
///
/// ```
/// use lexgen_runtime::KindSet;
///
/// lexgen_macro::lexer! {
///     #[lexer(kind = Kind)]
///     enum Token;
///     #[lexer(sets(SIGNS))] Plus = "+";
///     #[lexer(sets(SIGNS))] Minus = "-";
///     Star = "*";
/// }
/// const OPERATORS: KindSet<Kind> = Kind::SIGNS.with(Kind::Star);
/// assert!(OPERATORS.contains(Kind::Minus));
/// assert_eq!(OPERATORS.difference(Kind::Plus | Kind::Star), Kind::set(&[Kind::Minus]));
/// assert_eq!(OPERATORS.to_string(), "`+`, `-` or `*`");
/// ```
pub type KindSet<K> = <K as TokenKind>::Set;

/// A token type whose grammar has `#[lexer(kind = ...)]`.
///
/// Name it in bounds. Only generated code implements it.
#[diagnostic::on_unimplemented(
    message = "the grammar of `{Self}` has no enum of kinds",
    note = "put `#[lexer(kind = Kind)]` on the enum"
)]
pub trait HasKind {
    /// The enum of kinds.
    type Kind: TokenKind;

    /// The kind of a token.
    fn kind_of(token: &Self) -> Self::Kind;
}

/// The error for a number that no kind has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownKind(pub u16);

impl Display for UnknownKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no kind has the number {}", self.0)
    }
}

impl core::error::Error for UnknownKind {}

/// The labels without repeats. Kinds may share a label, and a message must not say "a number or a number".
pub fn distinct<'l>(labels: impl Iterator<Item = &'l str> + Clone) -> impl Iterator<Item = &'l str> {
    let all = labels.clone();
    let is_first = move |&(place, label): &(usize, &str)| all.clone().take(place).all(|it| it != label);
    labels.enumerate().filter(is_first).map(|(_, label)| label)
}

/// Writes "a, b or c", and "nothing" for an empty list.
pub fn write_choices(f: &mut fmt::Formatter<'_>, choices: impl IntoIterator<Item: Display>) -> fmt::Result {
    let mut choices = choices.into_iter().peekable();
    let Some(first) = choices.next() else { return f.write_str("nothing") };
    write!(f, "{first}")?;
    while let Some(choice) = choices.next() {
        write!(f, "{}{choice}", if choices.peek().is_some() { ", " } else { " or " })?;
    }
    Ok(())
}
