//! What callbacks return, and what the lexer makes of it.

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

/// Gives a closure the type of its parameter.
#[inline(always)]
pub fn call<'s, Token: Logos<'s>, R>(
    lexer: &mut Lexer<'s, Token>,
    callback: impl FnOnce(&mut Lexer<'s, Token>) -> R,
) -> R {
    callback(lexer)
}

/// The item for a variant with no payload and no callback.
#[inline(always)]
pub fn unit<Token, Error>(token: Token) -> Next<Token, Error> {
    core::hint::black_box(());
    Some(Ok(token))
}

/// The item for text that nothing matches, or that a callback refuses.
#[inline]
pub fn reject<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>) -> Next<Token, Token::Error> {
    Some(Err(Token::__unexpected(lexer)))
}

/// The item for what the callback of a variant returned.
#[inline(always)]
pub fn returned<'s, Token: Logos<'s>, Payload>(
    variant: impl FnOnce(Payload) -> Token,
    value: impl Returned<'s, Token, Payload>,
    lexer: &mut Lexer<'s, Token>,
) -> Next<Token, Token::Error> {
    match value.verdict() {
        Verdict::Payload(payload) => Some(Ok(variant(payload))),
        Verdict::Token(token) => Some(Ok(token)),
        Verdict::Error(error) => Some(Err(error)),
        Verdict::Reject => reject(lexer),
        Verdict::Skip => None,
    }
}

/// The item for what the callback of a `skip` returned.
#[inline(always)]
pub fn skipped<'s, Token: Logos<'s>>(
    value: impl Skipped<Token::Error>,
    _: &mut Lexer<'s, Token>,
) -> Next<Token, Token::Error> {
    value.error().map(Err)
}

pub enum Verdict<Token, Payload, Error> {
    Payload(Payload),
    Token(Token),
    Error(Error),
    Reject,
    Skip,
}

/// These are the types that logos takes, and no more: with one more, a callback that leaves part of its
/// type to inference, as `parse()` does, would become ambiguous.
#[diagnostic::on_unimplemented(
    message = "a callback cannot return `{Self}` for a variant whose payload is `{Payload}`",
    label = "this callback",
    note = "return the payload, alone or in an `Option`, a `Result`, a `Filter` or a `FilterResult`",
    note = "with no payload, `bool`, `Skip` and a whole token will do too"
)]
pub trait Returned<'s, Token: Logos<'s>, Payload> {
    fn verdict(self) -> Verdict<Token, Payload, Token::Error>;
}

/// Implements [`Returned`] for one type: `[parameters] payload, type, |value| verdict`.
macro_rules! returns {
    ($([$($parameters:tt)*] $payload:ty, $type:ty, |$value:pat_param| $verdict:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s, Token: Logos<'s>, $($parameters)*> Returned<'s, Token, $payload> for $type {
            #[inline(always)]
            fn verdict(self) -> Verdict<Token, $payload, Token::Error> {
                let $value = self;
                $verdict
            }
        }
    )*};
}

returns! {
    [P] P, P, |payload| Verdict::Payload(payload);
    [P] P, Option<P>, |option| option.map_or(Verdict::Reject, Verdict::Payload);
    [P, E: Into<Token::Error>] P, Result<P, E>, |result| result.map_or_else(failed, Verdict::Payload);
    [P] P, Filter<P>, |filter| filter.verdict_by(Verdict::Payload);
    [P, E: Into<Token::Error>] P, FilterResult<P, E>, |filter| filter.verdict_by(Verdict::Payload);
    [] (), bool, |accepts| if accepts { Verdict::Payload(()) } else { Verdict::Reject };
    [] (), Skip, |Skip| Verdict::Skip;
    [E: Into<Token::Error>] (), Result<Skip, E>, |result| result.map_or_else(failed, |Skip| Verdict::Skip);
    [] (), Token, |token| Verdict::Token(token);
    [E: Into<Token::Error>] (), Result<Token, E>, |result| result.map_or_else(failed, Verdict::Token);
    [] (), Filter<Token>, |filter| filter.verdict_by(Verdict::Token);
    [E: Into<Token::Error>] (), FilterResult<Token, E>, |filter| filter.verdict_by(Verdict::Token);
}

#[inline(always)]
fn failed<T, P, Error>(error: impl Into<Error>) -> Verdict<T, P, Error> {
    Verdict::Error(error.into())
}

impl<V> Filter<V> {
    #[inline(always)]
    fn verdict_by<T, P, Error>(self, emit: impl FnOnce(V) -> Verdict<T, P, Error>) -> Verdict<T, P, Error> {
        match self {
            Self::Emit(value) => emit(value),
            Self::Skip => Verdict::Skip,
        }
    }
}

impl<V, E> FilterResult<V, E> {
    #[inline(always)]
    fn verdict_by<T, P, Error>(self, emit: impl FnOnce(V) -> Verdict<T, P, Error>) -> Verdict<T, P, Error>
    where
        E: Into<Error>,
    {
        match self {
            Self::Emit(value) => emit(value),
            Self::Skip => Verdict::Skip,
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
