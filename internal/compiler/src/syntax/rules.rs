//! Parses what follows the name of a rule: a payload, patterns or a discriminant, a command and an action.
//!
//! It fills in the rule as it goes, so that after a mistake the caller still has the variant and its payload.

use proc_macro2::{Delimiter, TokenTree};

use super::{Alternative, Command, Context, Discriminant, Head, Literal, Name, Parsed, Rule};
use super::{attributes, expression};
use crate::diagnostic::Diagnostic;
use crate::tokens::{self, Cursor, Token};

/// `has_repr` says whether the enum has a `#[repr]`. Without one, a byte literal cannot be a discriminant.
pub(super) fn body(cursor: &mut Cursor<'_>, rule: &mut Rule, has_repr: bool) -> Parsed<()> {
    if let Head::Token { name, payload } = &mut rule.head {
        if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            let mut inner = Cursor::inside(group);
            rule.field_attributes = attributes::on_field(attributes::read(&mut inner)?)?;
            *payload = Some(inner.type_tokens()?);
            if inner.eat_puncts(",") && inner.peek().is_some() {
                return Err(Diagnostic::error(&group.place, "a variant has one payload")
                    .with_help("use a tuple or a struct"));
            }
        }
        if cursor.eat_puncts(";") {
            return Ok(());
        }
        if name.text == "error" && !cursor.sees("=") {
            let help = "to declare an error, write `error(\"message\")` before the pattern";
            return cursor.expected("`=` or `;`").map_err(|error| error.with_help(help));
        }
        if cursor.sees("=>") || !cursor.eat_puncts("=") {
            return cursor.expected("`=` or `;`");
        }
        rule.discriminant = discriminant(cursor, has_repr);
        if rule.discriminant.is_some() {
            return semicolon(cursor);
        }
    }
    rule.alternatives = alternatives(cursor)?;
    if cursor.sees("=") && !cursor.sees("=>") {
        let help = "a discriminant is an item of its own: `Name = 258;` beside `Name = \"...\";`";
        return cursor.expected("`;`").map_err(|error| error.with_help(help));
    }
    if cursor.eat_puncts("->") {
        rule.command = Some(command(cursor)?);
    }
    if cursor.eat_puncts("=>") {
        let action = match expression::len(cursor.rest) {
            0 => return cursor.expected("a closure or a path"),
            len => cursor.take(len),
        };
        (rule.action, rule.groups) = (Some(tokens::stream(action)), expression::further_parameters(action)?);
        if cursor.sees("->") {
            return Err(Diagnostic::error(
                &cursor.rest[0].place,
                "the `->` command goes before the `=>` action",
            ));
        }
    }
    semicolon(cursor)
}

pub(super) fn semicolon(cursor: &mut Cursor<'_>) -> Parsed<()> {
    if expression::starts_item(cursor.rest) {
        return Err(Diagnostic::error(cursor.last, "expected `;` after this"));
    }
    cursor.expect(";")
}

pub(super) fn alternatives(cursor: &mut Cursor<'_>) -> Parsed<Vec<Alternative>> {
    let mut alternatives = Vec::new();
    loop {
        alternatives.push(alternative(cursor)?);
        if cursor.peek().is_some_and(Token::is_string) {
            let help = "join choices with `|`, and write a sequence as one regex";
            return cursor.expected("`|` or `;`").map_err(|error| error.with_help(help));
        }
        if !cursor.eat_puncts("|") {
            return Ok(alternatives);
        }
    }
}

fn alternative(cursor: &mut Cursor<'_>) -> Parsed<Alternative> {
    if cursor.eat_word("end") {
        return Ok(Alternative::End(cursor.last.clone()));
    }
    // With nothing after it, `until` is more likely meant as the name of a pattern.
    let is_until = cursor.rest.get(1).is_some_and(|next| !next.is_punct(';') && !next.is_punct('|'))
        && cursor.eat_word("until");
    let literal = pattern(cursor)?;
    let counts = cursor.eat_word("trailed_by");
    let must_match = counts || cursor.eat_word("followed_by");
    let has_context = must_match || cursor.eat_word("not_followed_by");
    match (is_until, has_context) {
        (true, true) => Err(Diagnostic::error(cursor.last, "`until` takes no context")
            .with_help("remove the context, since the pattern after `until` already says what must follow")),
        (true, false) => Ok(Alternative::Until(literal)),
        (false, true) => Ok(Alternative::Pattern {
            literal,
            context: Some(Context { literal: pattern(cursor)?, must_match, counts }),
        }),
        (false, false) => Ok(Alternative::Pattern { literal, context: None }),
    }
}

fn pattern(cursor: &mut Cursor<'_>) -> Parsed<Literal> {
    let mut ahead = match cursor.peek() {
        Some(group) if group.is_group(Delimiter::Brace) => Cursor::inside(group),
        _ => *cursor,
    };
    cursor.string_not_character("a pattern").map_err(|error| {
        let help = match ahead.word("a name") {
            Ok(name) if name.text != "end" => format!("to use a named pattern, write r\"(?&{})\"", name.text),
            _ => "write \"...\" for literal text, or r\"...\" for a regex".to_owned(),
        };
        if error.help.is_some() { error } else { error.with_help(help) }
    })
}

fn command(cursor: &mut Cursor<'_>) -> Parsed<Command> {
    let command: fn(_) -> _ = if cursor.eat_word("pop") {
        return Ok(Command::Pop);
    } else if cursor.eat_word("push") {
        Command::Push
    } else if cursor.eat_word("switch") {
        Command::Switch
    } else if cursor.sees("|") {
        return Err(
            Diagnostic::error(cursor.last, "`->` takes a command").with_help("write `=>` before an action")
        );
    } else {
        return cursor.expected("`push(Mode)`, `pop` or `switch(Mode)`");
    };
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else {
        return cursor.expected("a mode in parentheses");
    };
    let mut inner = Cursor::inside(group);
    let mode = inner.name("the name of a mode")?;
    inner.expect_end().map(|()| command(mode))
}

fn discriminant(cursor: &mut Cursor<'_>, has_repr: bool) -> Option<Discriminant> {
    cursor.peek().filter(|first| !first.is_string())?;
    let value = &cursor.rest[..expression::len(cursor.rest)];
    let has_command = cursor.rest.get(value.len()).is_some_and(|next| next.is_punct('-'));
    if has_command || !may_be_number(value, has_repr) {
        return None;
    }
    cursor.take(value.len());
    let words = value.iter().filter(|token| matches!(token.tree, TokenTree::Ident(_)));
    let words =
        words.map(|token| Name { text: token.tree.to_string(), place: token.place.clone() }).collect();
    Some(Discriminant { tokens: tokens::stream(value), place: value[0].place.clone(), words })
}

/// Whether the tokens look like a constant. If they look like a pattern in another tool's syntax instead, the
/// error should be about a pattern.
fn may_be_number(value: &[Token], has_repr: bool) -> bool {
    let (Some(first), Some(last)) = (value.first(), value.last()) else { return false };
    let has_arrow = value.windows(2).any(|pair| pair[0].is_punct('=') && pair[1].is_punct('>'));
    if has_arrow || value.iter().any(Token::is_string) || matches!(last.tree, TokenTree::Punct(_)) {
        return false;
    }
    let is_cast = value.iter().any(|token| token.is_word("as"));
    let text = first.tree.to_string();
    match &first.tree {
        TokenTree::Literal(_) if text.starts_with('\'') => is_cast,
        TokenTree::Literal(_) if text.starts_with('b') => is_cast || has_repr,
        TokenTree::Literal(_) => true,
        TokenTree::Ident(_) => {
            let is_path_or_call = |next: &Token| {
                next.is_punct(':') || next.is_punct('!') || matches!(next.tree, TokenTree::Group(_))
            };
            let starts_block = ["if", "match", "const", "unsafe"].contains(&text.as_str());
            let is_constant = text.contains(char::is_uppercase) || value.get(1).is_some_and(is_path_or_call);
            text != "until" && (starts_block || is_constant || is_cast)
        }
        TokenTree::Punct(punct) => "-!:<".contains(punct.as_char()),
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Bracket => false,
            Delimiter::Brace => first.inner.len() > 1,
            _ => may_be_number(&first.inner, has_repr),
        },
    }
}
