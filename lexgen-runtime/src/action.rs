//! What an action may return.

pub(crate) mod prelude;
mod returned;

pub use crate::lexer::Acted;
use crate::{Lex, LexError, Lexer};

/// The result of an action that decides what becomes of its match.
///
/// `K` is the token type, `T` the payload of the rule's variant and `E` the grammar's error type.
///
/// ```
/// use lexgen_runtime::Flow;
///
/// lexgen_macro::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     enum Token;
///     Zero;
///     Int(u8) = r"[0-9]" => |lex| match lex.slice().as_bytes()[0] - b'0' {
///         0 => Flow::Token(Token::Zero),
///         9 => Flow::Skip,
///         digit => Flow::Value(digit),
///     };
/// }
///
/// assert_eq!(Vec::from_iter(Token::lexer("097")), [Ok(Token::Zero), Ok(Token::Int(7))]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow<K, T = (), E = LexError> {
    /// Do what the rule says, with this payload.
    Value(T),
    /// Give this token instead.
    Token(K),
    /// Drop the text, as `skip` does.
    Skip,
    /// Keep the text for the next match, as `more` does.
    More,
    /// Give this error instead.
    Error(E),
}

/// An action's error becomes the grammar's error type through `From`.
pub struct Convert;

/// The grammar has no error type, so an action's error becomes a [`LexError`].
pub struct Discard;

/// For `#[lexer(error = ())]`.
impl From<LexError> for () {
    #[inline]
    fn from(_: LexError) {}
}

#[diagnostic::on_unimplemented(
    message = "this action's error `{Cause}` does not convert to the grammar's error type `{E}`",
    note = "implement `From<{Cause}>` for `{E}`"
)]
pub trait ErrorPolicy<Cause, E> {
    fn convert(cause: Cause) -> Option<E>;
}

impl<Cause, E: From<Cause>> ErrorPolicy<Cause, E> for Convert {
    #[inline]
    fn convert(cause: Cause) -> Option<E> {
        Some(cause.into())
    }
}

impl<Cause, E> ErrorPolicy<Cause, E> for Discard {
    #[inline]
    fn convert(_: Cause) -> Option<E> {
        None
    }
}

/// The return types of an action whose rule needs a `T`.
///
/// Format 1 knows only those with the default `Since`. With the others, its `lex.slice().parse()`
/// could not infer a type.
#[diagnostic::on_unimplemented(
    message = "this action returns `{Self}`, but its rule needs `{T}`",
    label = "returns `{Self}`",
    note = "return `{T}`, `Option<{T}>`, `Result<{T}, _>` or `Flow`; a rule without a payload also takes `bool`"
)]
pub trait ActionResult<K, T, E, Policy, Since = ()> {
    /// `None` if the action rejected its match.
    fn into_flow(self) -> Option<Flow<K, T, E>>;
}

#[diagnostic::do_not_recommend]
impl<K, T, E, Policy> ActionResult<K, T, E, Policy> for T {
    #[inline]
    fn into_flow(self) -> Option<Flow<K, T, E>> {
        Some(Flow::Value(self))
    }
}

#[diagnostic::do_not_recommend]
impl<K, T, E, Policy> ActionResult<K, T, E, Policy> for Option<T> {
    #[inline]
    fn into_flow(self) -> Option<Flow<K, T, E>> {
        self.map(Flow::Value)
    }
}

#[diagnostic::do_not_recommend]
impl<K, E, Policy> ActionResult<K, (), E, Policy> for bool {
    #[inline]
    fn into_flow(self) -> Option<Flow<K, (), E>> {
        self.then_some(Flow::Value(()))
    }
}

impl<K, T, E, Cause, Policy: ErrorPolicy<Cause, E>> ActionResult<K, T, E, Policy> for Result<T, Cause> {
    #[inline]
    fn into_flow(self) -> Option<Flow<K, T, E>> {
        match self {
            Ok(value) => Some(Flow::Value(value)),
            Err(cause) => Policy::convert(cause).map(Flow::Error),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<K, T, E, Policy> ActionResult<K, T, E, Policy> for Flow<K, T, E> {
    #[inline]
    fn into_flow(self) -> Option<Self> {
        Some(self)
    }
}

/// Runs an action. Passing it here gives a closure its argument type; `rule` takes the payload.
#[inline]
pub fn act<'s, K, T, Policy, R>(
    lexer: &mut Lexer<'s, K>,
    action: impl FnOnce(&mut Lexer<'s, K>) -> R,
    rule: impl FnOnce(T) -> Acted<K, K::Error>,
) -> Acted<K, K::Error>
where
    K: Lex<'s>,
    R: ActionResult<K, T, K::Error, Policy>,
{
    conclude(action(lexer).into_flow(), rule)
}

#[inline]
fn conclude<K, T, E>(flow: Option<Flow<K, T, E>>, rule: impl FnOnce(T) -> Acted<K, E>) -> Acted<K, E> {
    match flow {
        Some(Flow::Value(value)) => rule(value),
        Some(Flow::Token(token)) => Acted::Item(Ok(token)),
        Some(Flow::Skip) => Acted::Skip,
        Some(Flow::More) => Acted::More,
        Some(Flow::Error(error)) => Acted::Item(Err(error)),
        None => Acted::Rejected,
    }
}

/// The payloads that a rule without an action can fill.
#[diagnostic::on_unimplemented(
    message = "a rule without an action gives its matched text, which is no `{Self}`",
    label = "cannot be made from `{Slice}`",
    note = "add an action, such as `=> |lex| lex.slice().parse()`"
)]
pub trait FromSlice<Slice> {
    fn from_slice(slice: Slice) -> Self;
}

#[diagnostic::do_not_recommend]
impl<Slice, T: From<Slice>> FromSlice<Slice> for T {
    #[inline]
    fn from_slice(slice: Slice) -> Self {
        slice.into()
    }
}

/// The payload of a match without an action.
#[inline]
pub fn payload<T: FromSlice<Slice>, Slice>(slice: Slice) -> T {
    T::from_slice(slice)
}
