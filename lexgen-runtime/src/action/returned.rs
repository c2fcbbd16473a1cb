//! Running an action in format 2, which infers more of its return type than format 1.
//!
//! Several types would do for an action, so a trait alone leaves `todo!()`, `into()` or a closure's
//! `?` without one. But looking up a method takes the first type along `Deref` that fits, and
//! settles what was open in doing so. The methods here do nothing else.

use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Deref;

use super::{Acted, ActionResult, ErrorPolicy, Flow, conclude};
use crate::{Lex, Lexer};

/// What an action returned. Its rule needs a `T`, and `Cause` is the error type if it names none.
pub struct Returned<R, T, Cause>(R, PhantomData<(T, Cause)>);

pub struct SecondGuess<R, T>(PhantomData<(R, T)>);

pub struct NoGuess;

/// The error of an action in a grammar without an error type. `?` makes it from any other.
pub struct Dropped;

impl<E: Debug> From<E> for Dropped {
    #[inline]
    fn from(_: E) -> Self {
        Self
    }
}

/// Runs an action. Passing it here gives a closure its argument type.
#[inline(always)]
pub fn call<'s, K: Lex<'s>, T, Cause, R>(
    lexer: &mut Lexer<'s, K>,
    action: impl FnOnce(&mut Lexer<'s, K>) -> R,
) -> Returned<R, T, Cause> {
    Returned(action(lexer), PhantomData)
}

/// What an action and its rule come to. `rule` takes the payload.
#[inline]
pub fn finish<K, E, Policy, Since, T, Cause, R: ActionResult<K, T, E, Policy, Since>>(
    returned: Returned<R, T, Cause>,
    rule: impl FnOnce(T) -> Acted<K, E>,
) -> Acted<K, E> {
    conclude(returned.0.into_flow(), rule)
}

impl<T, Cause> Returned<T, T, Cause> {
    #[inline(always)]
    pub fn __infer_value(&self) {}
}

impl<Value, T, Cause> Returned<Result<Value, Cause>, T, Cause> {
    #[inline(always)]
    pub fn __infer_error(&self) {}
}

impl<T> SecondGuess<Option<T>, T> {
    #[inline(always)]
    pub fn __infer_value(&self) {}
}

impl<T, Cause> SecondGuess<Result<T, Cause>, T> {
    #[inline(always)]
    pub fn __infer_value(&self) {}
}

impl NoGuess {
    #[inline(always)]
    pub fn __infer_value(&self) {}

    #[inline(always)]
    pub fn __infer_error(&self) {}
}

impl<R, T, Cause> Deref for Returned<R, T, Cause> {
    type Target = SecondGuess<R, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &SecondGuess(PhantomData)
    }
}

impl<R, T> Deref for SecondGuess<R, T> {
    type Target = NoGuess;

    #[inline(always)]
    fn deref(&self) -> &NoGuess {
        &NoGuess
    }
}

/// Marks the return types that format 1 does not have.
pub struct Format2;

#[diagnostic::do_not_recommend]
impl<K, T, E, Policy> ActionResult<K, T, E, Policy, Format2> for Option<Flow<K, T, E>> {
    #[inline]
    fn into_flow(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<K, T, E, Cause, Policy> ActionResult<K, T, E, Policy, Format2> for Result<Flow<K, T, E>, Cause>
where
    Policy: ErrorPolicy<Cause, E>,
{
    #[inline]
    fn into_flow(self) -> Option<Flow<K, T, E>> {
        self.map_or_else(|cause| Policy::convert(cause).map(Flow::Error), Some)
    }
}

/// The way to name `!` on stable Rust.
pub trait Function {
    type Output;
}

impl<R> Function for fn() -> R {
    type Output = R;
}

#[diagnostic::do_not_recommend]
impl<K, T, E, Policy> ActionResult<K, T, E, Policy, Format2> for <fn() -> ! as Function>::Output {
    fn into_flow(self) -> Option<Flow<K, T, E>> {
        self
    }
}
