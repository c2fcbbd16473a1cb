//! Parses the declaration of the enum, such as `pub enum Token<'s>;`. A grammar has exactly one.

use proc_macro2::Delimiter;

use super::attributes::{self, Written};
use super::{Header, Parsed, Syntax, rules};
use crate::diagnostic::Diagnostic;
use crate::tokens::{self, Cursor};

pub(super) fn is_next(cursor: &Cursor<'_>) -> bool {
    cursor.peek().is_some_and(|token| token.is_word("pub") || token.is_word("enum"))
}

pub(super) fn parse(cursor: &mut Cursor<'_>, written: Vec<Written<'_>>, syntax: &mut Syntax) -> Parsed<()> {
    let from = cursor.rest;
    if cursor.eat_word("pub") {
        cursor.eat_group(Delimiter::Parenthesis);
    }
    let visibility = tokens::stream(&from[..from.len() - cursor.rest.len()]);
    if !cursor.eat_word("enum") {
        return cursor.expected("`enum`");
    }
    let name = cursor.name("the name of the enum")?;
    if syntax.header.is_some() {
        return Err(Diagnostic::error(&name.place, "a grammar has one enum, and this is a second"));
    }
    let attributes = attributes::on_header(written, &mut syntax.options, &mut syntax.errors);
    let header = syntax.header.insert(Header { attributes, visibility, name, lifetime: None });
    if cursor.eat_puncts("<") {
        let lifetime = cursor.rest;
        if !cursor.eat_puncts("'") {
            return cursor.expected("the lifetime of the input, such as `'s`");
        }
        cursor.name("the name of a lifetime")?;
        header.lifetime = Some(tokens::stream(&lifetime[..2]));
        cursor.eat_puncts(",");
        cursor.expect(">")?;
    }
    if let Some(body) = cursor.peek().filter(|token| token.is_group(Delimiter::Brace)) {
        return Err(Diagnostic::error(
            &body.place,
            "the enum takes no body, since its variants come from the rules",
        )
        .with_help("end it with `;`, and list the rules after it"));
    }
    rules::semicolon(cursor)
}
