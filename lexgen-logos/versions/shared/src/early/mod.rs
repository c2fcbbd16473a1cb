//! What logos 0.12 and 0.13 have in common. `lexer.rs` is not a module here, since each of the two includes it.

pub mod source;

use current::internal::{CallbackResult, Next};

/// The item after a callback. These versions have no error callback, so they do not need the lexer.
#[inline(always)]
pub fn item<Token, Error: Default, Lexer>(
    result: CallbackResult<Token, Error>,
    lexer: &mut Lexer,
) -> Next<Token, Error> {
    match result {
        CallbackResult::Emit(token) => Some(Ok(token)),
        CallbackResult::Error(error) => Some(Err(error)),
        CallbackResult::DefaultError => reject(lexer),
        CallbackResult::Skip => None,
    }
}

/// The item for text that nothing matches, or that a callback refuses.
#[inline]
pub fn reject<Token, Error: Default, Lexer>(_: &mut Lexer) -> Next<Token, Error> {
    Some(Err(Error::default()))
}
