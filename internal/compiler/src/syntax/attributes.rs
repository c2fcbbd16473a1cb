//! Reads attributes, and separates lexgen's own from those that are copied to the generated code.
//!
//! There is a function `on_...` for each kind of item. To add an option of `#[lexer(...)]`, extend `option`.

use proc_macro2::Delimiter;

use super::{Attribute, Lint, Name, Options, Parsed, Rule, phrase};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::MOST_NESTING;
use crate::tokens::{self, Cursor};

/// One `#[...]` whose meaning has not been checked yet.
pub(super) struct Written<'t> {
    attribute: Attribute,
    /// What follows its name.
    arguments: Cursor<'t>,
}

pub(super) fn read<'t>(cursor: &mut Cursor<'t>) -> Parsed<Vec<Written<'t>>> {
    let mut written = Vec::new();
    while cursor.sees("#") {
        let from = cursor.rest;
        cursor.take(1);
        let is_inner = cursor.eat_puncts("!");
        let Some(group) = cursor.eat_group(Delimiter::Bracket) else {
            // `#word;` could be a comment or a broken attribute, so this message covers both.
            let help = "`#` does not start a comment; for one, write `//`";
            return match cursor.rest.get(1).is_some_and(|next| next.is_punct(';')) {
                true => cursor.expected("`[`").map_err(|error| error.with_help(help)),
                false => not_a_comment(&from[0].place),
            };
        };
        let mut arguments = Cursor::inside(group);
        arguments.eat_puncts("::");
        let Name { text: name, place } = arguments.word("the name of an attribute")?;
        match (is_inner, name.as_str()) {
            // `//!` describes the file, and there is no module for it to go on.
            (true, "doc") => {}
            (true, _) => return Err(Diagnostic::error(&place, "a grammar takes no inner attributes")),
            (false, _) => {
                let attribute = Attribute { name, tokens: tokens::stream(&from[..2]), place };
                written.push(Written { attribute, arguments });
            }
        }
    }
    Ok(written)
}

/// The error for a `#` that does not start an attribute.
pub(super) fn not_a_comment<T>(hash: &Place) -> Parsed<T> {
    Err(Diagnostic::error(hash, "`#` does not start a comment")
        .with_help("write `// comment`, or `#[...]` for an attribute"))
}

/// Stores the options, and returns the attributes to put on the enum.
pub(super) fn on_header(
    written: Vec<Written<'_>>,
    options: &mut Options,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Attribute> {
    let (mut given, mut bad_options) = (Vec::new(), Vec::new());
    let attributes =
        filter_attributes(written, errors, |attribute, arguments| match attribute.name.as_str() {
            "lexer" => list(arguments, |name, value| {
                let result = match name.text != "allow" && given.contains(&name.text) {
                    true => Err(Diagnostic::error(&name.place, format!("`{}` is given twice", name.text))),
                    false => option(name, value, options).and_then(|()| value.expect_end()),
                };
                given.push(name.text.clone());
                // Go on with the other options, because dropping them would cause further errors.
                bad_options.extend(result.err());
                value.take(value.rest.len());
                Ok(())
            })
            .map(|()| false),
            "ignore_case" => Err(Diagnostic::error(&attribute.place, "`#[ignore_case]` goes on a rule")
                .with_help("for all rules, write `#[lexer(ignore_case)]`")),
            "priority" => Err(Diagnostic::error(&attribute.place, "`#[priority]` goes on a rule")),
            _ => Ok(true),
        });
    errors.append(&mut bad_options);
    attributes
}

pub(super) fn on_rule(written: Vec<Written<'_>>, rule: &mut Rule, errors: &mut Vec<Diagnostic>) {
    let (has_variant, mut has_priority) = (matches!(rule.head, super::Head::Token { .. }), false);
    rule.attributes = filter_attributes(written, errors, |attribute, arguments| {
        match attribute.name.as_str() {
            "lexer" if has_variant => list(arguments, |name, value| token_option(name, value, rule))?,
            "lexer" => only_allow(arguments, &mut rule.allowed)?,
            "ignore_case" => rule.ignore_case = true,
            "priority" if has_priority => {
                return Err(Diagnostic::error(&attribute.place, "`priority` is given twice"));
            }
            "priority" => {
                arguments.expect("=")?;
                (rule.priority, has_priority) = (arguments.integer()?, true);
            }
            _ if has_variant || attribute.sets_lint() => return passed_on(attribute),
            _ => return only_docs(attribute, "a rule without a variant"),
        }
        arguments.expect_end().map(|()| false)
    });
}

/// Returns the attributes for the mode's variant.
pub(super) fn on_mode(
    written: Vec<Written<'_>>,
    allowed: &mut Vec<Lint>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Attribute> {
    filter_attributes(written, errors, |attribute, arguments| match attribute.name.as_str() {
        "lexer" => only_allow(arguments, allowed).map(|()| false),
        _ if attribute.sets_lint() => Ok(true),
        _ => only_docs(attribute, "a mode"),
    })
}

/// Returns the warnings that are allowed.
pub(super) fn on_let(written: Vec<Written<'_>>, errors: &mut Vec<Diagnostic>) -> Vec<Lint> {
    let mut allowed = Vec::new();
    filter_attributes(written, errors, |attribute, arguments| match attribute.name.as_str() {
        "lexer" => only_allow(arguments, &mut allowed).map(|()| false),
        _ => only_docs(attribute, "a named pattern"),
    });
    allowed
}

pub(super) fn on_include(written: Vec<Written<'_>>, errors: &mut Vec<Diagnostic>) {
    filter_attributes(written, errors, |attribute, _| only_docs(attribute, "an `include`"));
}

pub(super) fn on_field(written: Vec<Written<'_>>) -> Parsed<Vec<Attribute>> {
    written.into_iter().map(|it| passed_on(&it.attribute).map(|_| it.attribute)).collect()
}

/// Keeps the attributes for which `judge` returns `true`, and collects the errors that it returns.
fn filter_attributes<'t>(
    written: Vec<Written<'t>>,
    errors: &mut Vec<Diagnostic>,
    mut judge: impl FnMut(&Attribute, &mut Cursor<'t>) -> Parsed<bool>,
) -> Vec<Attribute> {
    let keep = |mut it: Written<'t>| {
        let verdict = judge(&it.attribute, &mut it.arguments).map_err(|error| errors.push(error));
        (verdict == Ok(true)).then_some(it.attribute)
    };
    written.into_iter().filter_map(keep).collect()
}

fn passed_on(attribute: &Attribute) -> Parsed<bool> {
    if attribute.name == "cfg" {
        let help = "the tables are built once, so put `cfg` on the whole lexer or decide in an action";
        return Err(Diagnostic::error(&attribute.place, "`cfg` cannot switch a part of a grammar off")
            .with_help(help));
    }
    Ok(true)
}

fn only_docs(attribute: &Attribute, what: &str) -> Parsed<bool> {
    if passed_on(attribute)? && attribute.name != "doc" {
        return Err(Diagnostic::error(
            &attribute.place,
            format!("`#[{}]` means nothing on {what}", attribute.name),
        ));
    }
    Ok(true)
}

/// Reads `(name ..., name ...)`, and calls `item` with each name and the tokens after it.
fn list<'t>(
    cursor: &mut Cursor<'t>,
    mut item: impl FnMut(&Name, &mut Cursor<'t>) -> Parsed<()>,
) -> Parsed<()> {
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else { return cursor.expected("`(`") };
    let mut inner = Cursor::inside(group);
    while inner.peek().is_some() {
        let mut entry = inner.list_entry();
        item(&entry.word("a name")?, &mut entry)?;
        entry.expect_end()?;
        inner.eat_puncts(",");
    }
    cursor.expect_end()
}

/// An entry of `#[lexer(...)]` on a rule that has a variant.
fn token_option(name: &Name, value: &mut Cursor<'_>, rule: &mut Rule) -> Parsed<()> {
    match name.text.as_str() {
        "allow" => allow(value, &mut rule.allowed),
        "label" if rule.label.is_some() => Err(Diagnostic::error(&name.place, "`label` is given twice")),
        "label" => {
            value.expect("=")?;
            phrase::read(value, "label").map(|label| rule.label = Some(label))
        }
        "sets" => list(value, |set, _| {
            rule.sets.push(set.clone());
            Ok(())
        }),
        other => Err(Diagnostic::error(&name.place, format!("`{other}` cannot be set here"))
            .with_help("only `allow(...)`, `label` and `sets(...)` can; other options go on the enum")),
    }
}

fn only_allow(arguments: &mut Cursor<'_>, allowed: &mut Vec<Lint>) -> Parsed<()> {
    list(arguments, |name, value| match name.text.as_str() {
        "allow" => allow(value, allowed),
        word @ ("label" | "sets") => {
            Err(Diagnostic::error(&name.place, format!("`{word}` cannot be set here"))
                .with_help("put it on a rule that gives a token"))
        }
        other => Err(Diagnostic::error(&name.place, format!("`{other}` cannot be set here"))
            .with_help("only `allow(...)` can; other options go on the enum")),
    })
}

fn allow(value: &mut Cursor<'_>, allowed: &mut Vec<Lint>) -> Parsed<()> {
    list(value, |name, _| {
        let Some(lint) = Lint::ALL.into_iter().find(|lint| lint.name() == name.text) else {
            let help = format!("the warnings are `{}`", Lint::ALL.map(Lint::name).join("`, `"));
            return Err(
                Diagnostic::error(&name.place, format!("unknown warning `{}`", name.text)).with_help(help)
            );
        };
        allowed.push(lint);
        Ok(())
    })
}

fn option(name: &Name, value: &mut Cursor<'_>, options: &mut Options) -> Parsed<()> {
    fn assigned<'c, 't>(value: &'c mut Cursor<'t>) -> Parsed<&'c mut Cursor<'t>> {
        value.expect("=").map(|()| value)
    }
    match name.text.as_str() {
        "bytes" => options.bytes = true,
        "ignore_case" => options.ignore_case = true,
        "keep_bom" => options.keep_bom = true,
        "end_per_mode" => options.end_per_mode = true,
        "search" => options.search = true,
        "allow" => allow(value, &mut options.allowed)?,
        "kind" => options.kind = Some(assigned(value)?.name("a name for the enum of kinds")?),
        "state" => options.state = Some(assigned(value)?.type_tokens()?),
        "error" => options.error = Some(assigned(value)?.type_tokens()?),
        "crate" => options.runtime = Some(assigned(value)?.type_tokens()?),
        "max_states" => options.limits.max_states = assigned(value)?.integer()?,
        "max_nfa_states" => options.limits.max_nfa_states = assigned(value)?.integer()?,
        "max_work" => options.limits.max_work = Some(assigned(value)?.integer()?),
        "max_depth" => options.limits.max_depth = assigned(value)?.integer()?,
        "max_cache_bytes" => options.limits.max_cache_bytes = assigned(value)?.integer()?,
        "max_nesting" => match assigned(value)?.integer()? {
            nesting @ ..=MOST_NESTING => options.max_nesting = nesting,
            _ => {
                return Err(Diagnostic::error(
                    value.last,
                    format!("`max_nesting` can be {MOST_NESTING} at most"),
                ));
            }
        },
        other => {
            let help = "the options are `bytes`, `ignore_case`, `keep_bom`, `search`, `end_per_mode`, `kind`, `state`, \
                `error`, `crate`, `allow`, `max_states`, `max_nfa_states`, `max_work`, `max_nesting`, `max_depth` \
                and `max_cache_bytes`";
            return Err(Diagnostic::error(&name.place, format!("unknown option `{other}`")).with_help(help));
        }
    }
    Ok(())
}
