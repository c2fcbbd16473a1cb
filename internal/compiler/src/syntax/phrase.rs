//! Reads the text of a label or of an `error` rule. Either ends up inside a message of one line.

use proc_macro2::Delimiter;

use super::{Parsed, Phrase};
use crate::diagnostic::Diagnostic;
use crate::tokens::{Cursor, Token};

/// `what` is "label" or "message".
pub(super) fn read(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Phrase> {
    let literal = cursor.string_not_character(&format!("a {what} in quotes"))?;
    match String::from_utf8(literal.value) {
        Ok(text) if !text.trim().is_empty() && !text.contains(char::is_control) => {
            Ok(Phrase { text, place: literal.place })
        }
        _ => Err(Diagnostic::error(&literal.place, format!("a {what} must be one line of text"))
            .with_help("write at least one word, and no control character such as `\\n`")),
    }
}

/// Whether `error("...")` comes next. With a type in the parentheses, `error` is the name of a variant.
pub(super) fn starts_error(tokens: &[Token]) -> bool {
    matches!(tokens, [word, group, ..] if word.is_word("error")
        && group.is_group(Delimiter::Parenthesis)
        && Cursor::inside(group).peek().is_some_and(Token::is_string))
}

/// Reads the `error("...")` that [`starts_error`] has seen.
pub(super) fn error(cursor: &mut Cursor<'_>) -> Parsed<Phrase> {
    let mut inner = Cursor::inside(&cursor.take(2)[1]);
    let message = read(&mut inner, "message")?;
    inner.expect_end().map(|()| message)
}
