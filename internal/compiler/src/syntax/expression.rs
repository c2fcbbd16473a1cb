//! Finds where a Rust expression ends, and the parameters of a closure. The expression is not parsed further.
//!
//! It also recognizes the start of the next item, so that a missing `;` does not swallow the following rule.

use proc_macro2::{Delimiter, TokenTree};

use super::{Name, Parsed, phrase};
use crate::diagnostic::Diagnostic;
use crate::tokens::{Cursor, Token, is_keyword};

/// The number of tokens in an expression. It ends at a `;`, or at what can only be a command or the next item.
pub(super) fn len(tokens: &[Token]) -> usize {
    let ends_at = |&at: &usize| {
        let (before, rest) = tokens.split_at(at);
        rest[0].is_punct(';') || (starts_command(rest) || starts_item(rest)) && ends_operand(before)
    };
    (0..tokens.len()).find(ends_at).unwrap_or(tokens.len())
}

/// Whether the tokens can only be the start of an item, given that they follow a complete operand or item.
pub(super) fn starts_item(tokens: &[Token]) -> bool {
    let is_name = |token: &Token| matches!(token.tree, TokenTree::Ident(_));
    match tokens {
        [_, _, next, ..]
            if phrase::starts_error(tokens) && (next.is_word("end") || starts_pattern(&tokens[2..])) =>
        {
            true
        }
        [word, _, ..] if word.is_word("pub") || word.is_word("enum") => true,
        [hash, group, ..] if hash.is_punct('#') => group.is_group(Delimiter::Bracket),
        [word, rest @ ..] if ["skip", "more", "include"].iter().any(|it| word.is_word(it)) => {
            starts_pattern(rest)
        }
        [word, name, ..] if word.is_word("mode") && is_name(name) => !name.is_word("as"),
        [word, star, body, ..] if word.is_word("mode") && star.is_punct('*') => {
            body.is_group(Delimiter::Brace)
        }
        [word, name, equals, value, ..] if word.is_word("let") => {
            is_name(name) && equals.is_punct('=') && value.is_string()
        }
        [name, rest @ ..] if is_name(name) => {
            let has_payload = rest.first().is_some_and(|it| it.is_group(Delimiter::Parenthesis));
            matches!(&rest[usize::from(has_payload)..], [equals, rest @ ..] if equals.is_punct('=') && starts_pattern(rest))
        }
        _ => false,
    }
}

/// The names of a closure's parameters after the first.
pub(super) fn further_parameters(action: &[Token]) -> Parsed<Vec<Name>> {
    let mut cursor = match action {
        [] => return Ok(Vec::new()),
        [only] if !only.is_group(Delimiter::Bracket) => return further_parameters(&only.inner),
        [first, ..] => Cursor { rest: action, last: &first.place },
    };
    while cursor.eat_puncts("#") {
        cursor.eat_group(Delimiter::Bracket);
    }
    cursor.eat_word("move");
    if !cursor.eat_puncts("|") {
        return Ok(Vec::new());
    }
    let mut list = Cursor { rest: cursor.take_until(|token| token.is_punct('|')), last: &action[0].place };
    let mut names = Vec::new();
    list.list_entry();
    while list.eat_puncts(",") && list.peek().is_some() {
        names.push(parameter(list.list_entry())?);
    }
    Ok(names)
}

fn parameter(mut entry: Cursor<'_>) -> Parsed<Name> {
    while entry.eat_puncts("#") {
        entry.eat_group(Delimiter::Bracket);
    }
    entry.eat_word("mut");
    let place = entry.place();
    match entry.name("a name") {
        Ok(name) if entry.peek().is_none() || entry.sees(":") => Ok(name),
        _ => Err(Diagnostic::error(place, "a parameter after the lexer must be the name of a group")
            .with_help(
                "name the group with `(?<name>...)`, and leave out the groups that the action does not need",
            )),
    }
}

/// Whether the tokens end in a complete operand. In Rust, no word can follow one except `as`, `else` and `in`.
fn ends_operand(tokens: &[Token]) -> bool {
    let Some((last, before)) = tokens.split_last() else { return false };
    let follows = |unit| before.last().is_some_and(|token| token.is_punct(unit));
    match &last.tree {
        TokenTree::Literal(_) => true,
        TokenTree::Punct(punct) => punct.as_char() == '?',
        TokenTree::Group(_) => !follows('#') && !before.last().is_some_and(|token| token.is_word("fn")),
        TokenTree::Ident(word) => {
            let word = word.to_string();
            !follows('\'')
                && (!is_keyword(&word) || ["true", "false", "self", "await"].contains(&word.as_str()))
        }
    }
}

fn starts_command(tokens: &[Token]) -> bool {
    matches!(tokens, [dash, angle, word, ..]
        if dash.is_punct('-') && angle.is_punct('>') && ["push", "pop", "switch"].iter().any(|it| word.is_word(it)))
}

fn starts_pattern(tokens: &[Token]) -> bool {
    match tokens {
        [word, next, ..] if word.is_word("until") => next.is_string(),
        _ => tokens.first().is_some_and(Token::is_string),
    }
}
