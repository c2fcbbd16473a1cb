//! What generated code of format 2 names, besides the tables.
//!
//! That code can rely on nothing in its scope, not even `u16`. The names that end in `_` are for
//! generated files, where `unused_qualifications` would object to a path whose last name is in scope.

pub use core::ops::FnOnce as FnOnce_;
pub use core::option::Option as Option_;
pub use core::option::Option::{self, None, None as None_, Some, Some as Some_};
pub use core::primitive::{bool as bool_, str as str_, u8 as u8_, u16 as u16_};

pub use super::returned::{Dropped, call, finish};
pub use super::{Acted, Convert, Discard, payload};
pub use crate::groups::Parts;
pub use crate::{Lex as Lex_, LexError as LexError_, Lexer as Lexer_};
use crate::{Lex, Lexer};
pub use crate::{Streamable as Streamable_, Vocabulary as Vocabulary_};
pub use lexgen_engine::format::{Edge, Tagger};

/// The action of the rule that was written in this place.
pub trait Action<'s, const RULE: usize>: Lex<'s> {
    /// A rule has several numbers if its groups depend on which choice matched.
    fn run(number: u16, lexer: &mut Lexer<'s, Self>) -> Acted<Self, Self::Error>;
}

/// `Default`, with a lifetime to bind. That puts the check off until `lexer` is called.
#[diagnostic::on_unimplemented(
    message = "the state `{Self}` has no `Default`",
    note = "derive it, or start the lexer with `lexer_with_state`"
)]
pub trait Initial<'a> {
    /// The default.
    fn initial() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Initial<'_> for T {
    #[inline]
    fn initial() -> Self {
        Self::default()
    }
}

/// Keeps the constructors from counting as dead code, since a program needs one of them at most.
pub trait Constructors<'s> {
    /// Never called.
    fn mention(_: &'s ());
}

/// Takes any value, and gives it the type asked for.
#[inline(always)]
pub fn typed<T>(value: T) -> T {
    value
}

/// Whether a variant has no payload, given a byte for each that is 0 if so.
#[inline(always)]
pub fn is_unit<const N: usize>(payloads: &[u8; N], index: u16) -> Option<bool> {
    Some(*payloads.get(usize::from(index))? == 0)
}

/// The result of a rule that gives a token.
#[inline(always)]
pub fn token<K, E>(token: K) -> Acted<K, E> {
    Acted::Item(Ok(token))
}

/// The result of an `error` rule.
pub fn declared<'s, K: Lex<'s>>(lexer: &Lexer<'s, K>, message: &'static &'static str) -> Acted<K, K::Error> {
    Acted::Item(Err(lexer.declared(message, None).into()))
}
