//! Writes the grammar for a scanner, and collects the notes on it.

mod comments;
mod header;
mod layout;
mod matching;
mod names;
mod regex;
mod rules;

use std::collections::BTreeSet;

use lexgen_compiler::Grammar;
use lexgen_compiler::syntax::Lint;

use self::layout::Layout;
use self::matching::Matcher;
use self::names::Names;
use crate::action::Action;
use crate::macros::Macros;
use crate::note::Note;
use crate::scanner::{Definition, Gap, Rule, Scanner};
use crate::source::{Mistake, Parsed, Source};
use crate::variables::variables;

pub fn grammar(scanner: &Scanner, source: &Source) -> Parsed<(String, Vec<Note>)> {
    let macros = Macros::new(&source.bytes, &scanner.code);
    let variables = variables(&source.bytes, scanner, &macros);
    // The rules of a group share the action of the last one, since the others have `|`.
    let groups: Vec<&[Rule]> = scanner.rules.split_inclusive(|rule| !rule.is_continued).collect();
    let action = |rules: &[Rule]| {
        Action::new(&source.bytes, rules[rules.len() - 1].action.clone(), scanner, &macros, &variables)
    };
    let actions: Vec<_> = groups.iter().flat_map(|rules| vec![action(rules); rules.len()]).collect();
    let (names, matcher) = (Names::new(scanner, &actions), Matcher::new(scanner, &actions));
    let regex = regex::Writer::new(&names.definitions, scanner.options.ignores_case);

    let (layout, variants) = (Layout::new(scanner), BTreeSet::new());
    let mut writer =
        rules::Writer { source, names: &names, regex: &regex, layout, notes: Vec::new(), variants };
    let mut first = 0;
    for rules in groups {
        writer.group(rules, &actions[first], &matcher)?;
        first += rules.len();
    }
    let rules::Writer { layout, notes: rule_notes, mut variants, .. } = writer;

    let (preface, mut definitions) = (preface(scanner), Vec::new());
    let gaps = scanner.definitions.iter().map(|it| &it.before).chain([&scanner.after_definitions]);
    for (number, gaps) in gaps.enumerate() {
        definitions.extend(comments::gaps(source, &gaps[if number == 0 { preface.len() } else { 0 }..]));
        if let Some(definition) = scanner.definitions.get(number) {
            definitions.extend(definition_lines(definition, &names.definitions[number], &regex, source));
        }
    }
    let returned = actions.iter().flat_map(|it| &it.candidates).map(|&it| names.token(it));
    let mut others: Vec<_> = returned.filter(|it| variants.insert(it)).map(|it| format!("{it};")).collect();
    if !others.is_empty() {
        others.insert(0, "// Only actions give these tokens.".to_owned());
    }

    let notes = header::notes(scanner, source, &actions, &macros);
    let general = notes.iter().filter(|it| it.line.is_none()).flat_map(|it| comments::note(&it.message));
    let located =
        notes.iter().filter_map(|it| Some(format!("at line {} of the scanner, {}", it.line?, it.message)));
    let declaration = |allowed| header::declaration(scanner, &actions, &names, regex.deepest.get(), allowed);
    let mut parts = [
        comments::gaps(source, preface),
        general.chain(located.flat_map(|it| comments::note(&it))).collect(),
        declaration(Vec::new()),
        definitions,
        layout.lines(&names),
        comments::gaps(source, &scanner.after_rules),
        others,
    ];
    // Only the whole grammar shows which warnings the declaration has to allow.
    parts[2] = declaration(false_alarms(&text(parts.join(&String::new())), scanner)?);
    let mut notes = [notes, rule_notes].concat();
    notes.sort_by_key(|note| note.line);
    Ok((text(parts.join(&String::new())), notes))
}

/// Checks the grammar, and returns the warnings about mistakes of notation that it would get. Its patterns were
/// translated, so they mean what they say.
fn false_alarms(grammar: &str, scanner: &Scanner) -> Parsed<Vec<Lint>> {
    let grammar = Grammar::from_text(grammar).map_err(|error| {
        let message = format!("the scanner is beyond what a grammar can hold: {}", error.0[0].message());
        Mistake::new(scanner.rules_start..scanner.rules_start + 2, message)
    })?;
    let is_given = |lint: &Lint| {
        let cure = format!("allow({})", lint.name());
        grammar.warnings.iter().any(|it| it.help().is_some_and(|help| help.contains(&cure)))
    };
    Ok([Lint::RegexAsLiteral, Lint::ForeignSyntax].into_iter().filter(is_given).collect())
}

/// The comment at the top of the file, unless it is about the first definition.
fn preface(scanner: &Scanner) -> &[Gap] {
    let first = scanner.definitions.first();
    let gaps = first.map_or(&scanner.after_definitions, |it| &it.before);
    let start = gaps.iter().take_while(|&it| *it == Gap::Blank).count();
    let len = gaps[start..].iter().position(|it| *it == Gap::Blank).map(|len| start + len);
    &gaps[..len.unwrap_or(if first.is_some() { 0 } else { gaps.len() })]
}

fn definition_lines(
    definition: &Definition,
    name: &str,
    regex: &regex::Writer<'_>,
    source: &Source,
) -> Vec<String> {
    let Some(pattern) = &definition.pattern else {
        let text = source.text(definition.text.clone());
        let remark = format!(
            "{} is no pattern by itself, so it is written out where it is used: {text}",
            definition.name
        );
        return comments::commented(remark.lines());
    };
    let mut lines = rules::choice_lines(&format!("let {name} ="), &regex.choices(pattern));
    lines.iter_mut().rev().take(1).for_each(|last| last.push(';'));
    lines
}

/// Joins lines, with no blank one at either end and no two in a row.
fn text(mut lines: Vec<String>) -> String {
    lines.dedup_by(|next, line| next.is_empty() && line.is_empty());
    lines.join("\n").trim_matches('\n').to_owned() + "\n"
}
