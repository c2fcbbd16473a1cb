//! What callbacks return, and what the lexer makes of it.

use core::convert::identity;

use self::CallbackResult::{DefaultError, Emit};
use crate::lexer::{Lexer, Logos};

/// Returned by a callback, drops the match.
pub struct Skip;

/// Returned by a callback, gives a token or drops the match.
pub enum Filter<T> {
    /// The payload, which is `()` for a variant without one.
    Emit(T),
    /// Drops the match.
    Skip,
}

/// Returned by a callback, gives a token or an error, or drops the match.
pub enum FilterResult<T, E> {
    /// The payload, which is `()` for a variant without one.
    Emit(T),
    /// Drops the match.
    Skip,
    /// An error, which is converted to the lexer's error type.
    Error(E),
}

/// A callback that drops every match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// What a lexer yields. From a callback, `None` means that the match is dropped.
pub type Next<Token, Error> = Option<Result<Token, Error>>;

/// What the lexer does after a callback. Logos 0.16 has this name in scope there.
pub enum CallbackResult<Token, Error> {
    /// It yields this token.
    Emit(Token),
    /// It yields this error.
    Error(Error),
    /// It yields the error for text that nothing matches.
    DefaultError,
    /// It drops the match.
    Skip,
}

/// Stands for logos 0.`N`, whose callbacks may return other types than those of the next version.
pub struct Minor<const N: u8>;

/// Gives a closure the type of its parameter. What it returns may borrow from the lexer.
#[inline(always)]
pub fn call<'a, Lexer, R>(lexer: &'a mut Lexer, callback: impl FnOnce(&'a mut Lexer) -> R) -> R {
    callback(lexer)
}

/// The item for a variant with no payload and no callback.
#[inline(always)]
pub fn unit<Token, Error>(token: Token) -> Next<Token, Error> {
    // This keeps the optimizer from merging the lookup of the token with the caller's code.
    core::hint::black_box(());
    Some(Ok(token))
}

/// The item for text that nothing matches, or that a callback refuses.
#[inline]
pub fn reject<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>) -> Next<Token, Token::Error> {
    Some(Err(Token::__unexpected(lexer)))
}

/// The item after a callback.
#[inline(always)]
pub fn item<'s, Token: Logos<'s>>(
    result: CallbackResult<Token, Token::Error>,
    lexer: &mut Lexer<'s, Token>,
) -> Next<Token, Token::Error> {
    match result {
        Emit(token) => Some(Ok(token)),
        CallbackResult::Error(error) => Some(Err(error)),
        DefaultError => reject(lexer),
        CallbackResult::Skip => None,
    }
}

/// The meaning of what the callback of a variant returned.
#[inline(always)]
pub fn returned<Version, Token, Payload, Error>(
    _: Version,
    variant: impl FnOnce(Payload) -> Token,
    value: impl Returned<Version, Token, Payload, Error>,
) -> CallbackResult<Token, Error> {
    value.result(variant)
}

/// The meaning of what the callback of a `skip` returned.
#[inline(always)]
pub fn skipped<Token, Error>(value: impl Skipped<Error>) -> CallbackResult<Token, Error> {
    match value.error() {
        Some(error) => CallbackResult::Error(error),
        None => CallbackResult::Skip,
    }
}

/// What the callback of a variant may return. These are the types that each version of logos takes, and no more:
/// with one more, a callback that leaves part of its type to inference, as `parse()` does, would become ambiguous.
#[diagnostic::on_unimplemented(
    message = "a callback cannot return `{Self}` for a variant whose payload is `{Payload}`",
    label = "this callback",
    note = "return the payload, alone or in an `Option`, a `Result`, a `Filter` or a `FilterResult`",
    note = "with no payload, `bool`, `Skip` and, since logos 0.14, a whole token will do too"
)]
pub trait Returned<Version, Token, Payload, Error> {
    /// What the lexer is to do. `variant` makes a token from a payload.
    fn result(self, variant: impl FnOnce(Payload) -> Token) -> CallbackResult<Token, Error>;
}

/// Implements [`Returned`] for each row: `[versions] [parameters] payload, type, |value, variant| result`.
/// `T` is the token, `P` its payload, `E` the error of the callback, and `X` that of the lexer.
macro_rules! returns {
    ($([$($minor:literal)*] $parameters:tt $payload:ty, $type:ty, |$value:pat_param, $variant:pat_param| $result:expr;)*) => {
        $($(returns!($minor $parameters $payload, $type, |$value, $variant| $result);)*)*
    };
    ($minor:literal [$($parameters:tt)*] $payload:ty, $type:ty, |$value:pat_param, $variant:pat_param| $result:expr) => {
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*, X> Returned<Minor<$minor>, T, $payload, X> for $type {
            #[inline(always)]
            fn result(self, $variant: impl FnOnce($payload) -> T) -> CallbackResult<T, X> {
                let $value = self;
                $result
            }
        }
    };
}

returns! {
    [12 13 14 15 16] [T, P] P, P, |payload, variant| Emit(variant(payload));
    [12 13 14 15 16] [T, P] P, Option<P>, |option, variant| emitted(option, variant);
    [12 13 14 15 16] [T, P] P, Filter<P>, |filter, variant| filter.result_by(variant);
    [12 13 14 15 16] [T] (), bool, |accepts, variant| if accepts { Emit(variant(())) } else { DefaultError };
    [12 13 14 15 16] [T] (), Skip, |Skip, _| CallbackResult::Skip;
    [12] [T, P, E] P, Result<P, E>, |result, variant| emitted(result.ok(), variant);
    [13 14 15 16] [T, P, E: Into<X>] P, Result<P, E>, |result, variant| match result { Ok(payload) => Emit(variant(payload)), Err(error) => failed(error) };
    [13 14 15 16] [T, P, E: Into<X>] P, FilterResult<P, E>, |filter, variant| filter.result_by(variant);
    [15 16] [T, E: Into<X>] (), Result<Skip, E>, |result, _| result.map_or_else(failed, |Skip| CallbackResult::Skip);
    [14 15 16] ['s, T: Logos<'s>] (), T, |token, _| Emit(token);
    [14 15 16] ['s, T: Logos<'s>] (), Filter<T>, |filter, _| filter.result_by(identity);
    [14 15] ['s, T: Logos<'s>] (), Result<T, X>, |result, _| result.map_or_else(failed, Emit);
    [14 15] ['s, T: Logos<'s>] (), FilterResult<T, X>, |filter, _| filter.result_by(identity);
    [16] ['s, T: Logos<'s>, E: Into<X>] (), Result<T, E>, |result, _| result.map_or_else(failed, Emit);
    [16] ['s, T: Logos<'s>, E: Into<X>] (), FilterResult<T, E>, |filter, _| filter.result_by(identity);
}

/// With `map_or`, the result that is not taken would have to be dropped, which keeps this from being inlined.
#[inline(always)]
fn emitted<P, Token, Error>(
    payload: Option<P>,
    variant: impl FnOnce(P) -> Token,
) -> CallbackResult<Token, Error> {
    match payload {
        Some(payload) => Emit(variant(payload)),
        None => DefaultError,
    }
}

#[inline(always)]
fn failed<Token, Error>(error: impl Into<Error>) -> CallbackResult<Token, Error> {
    CallbackResult::Error(error.into())
}

impl<V> Filter<V> {
    #[inline(always)]
    fn result_by<Token, Error>(self, token: impl FnOnce(V) -> Token) -> CallbackResult<Token, Error> {
        match self {
            Self::Emit(value) => Emit(token(value)),
            Self::Skip => CallbackResult::Skip,
        }
    }
}

impl<V, E> FilterResult<V, E> {
    #[inline(always)]
    fn result_by<Token, Error>(self, token: impl FnOnce(V) -> Token) -> CallbackResult<Token, Error>
    where
        E: Into<Error>,
    {
        match self {
            Self::Emit(value) => Emit(token(value)),
            Self::Skip => CallbackResult::Skip,
            Self::Error(error) => failed(error),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    label = "this callback",
    note = "return `()` or `Skip`, alone or in a `Result`"
)]
pub trait Skipped<Error>: Sized {
    #[inline(always)]
    fn error(self) -> Option<Error> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<Error> Skipped<Error> for () {}

#[diagnostic::do_not_recommend]
impl<Error> Skipped<Error> for Skip {}

#[diagnostic::do_not_recommend]
impl<Error, E: Into<Error>> Skipped<Error> for Result<(), E> {
    #[inline(always)]
    fn error(self) -> Option<Error> {
        self.err().map(Into::into)
    }
}

#[diagnostic::do_not_recommend]
impl<Error, E: Into<Error>> Skipped<Error> for Result<Skip, E> {
    #[inline(always)]
    fn error(self) -> Option<Error> {
        self.err().map(Into::into)
    }
}
