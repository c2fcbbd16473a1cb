//! Makes the grammar of a search from a list of regexes, and picks some of its rules.

use std::path::Path;
use std::{fs, slice};

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::grammar::Outcome;
use lexgen_compiler::syntax::files;
use lexgen_core::{Diagnostic, Error, Grammar, Rule};
use lexgen_runtime::internal::Command;

use crate::escape;
use crate::failure::Failure;

/// A rule for each line that is not empty. The one on line 7 is called `Regex7`.
///
/// As in grep, `^` and `$` match at the ends of each line. Those may be CRLF.
pub fn from_list(path: &Path) -> Result<Grammar, Failure> {
    let shown = escape::path(path);
    let bytes = fs::read(path).map_err(|error| Failure::io("read", &shown, &error))?;
    let text = files::decode(&bytes).map_err(|offset| {
        let help = "save the list as UTF-8, or as UTF-16 with a byte-order mark";
        Failure::with_help(format!("{shown} is not valid Unicode at byte {offset}"), help)
    })?;
    let file = files::source_file(Some(path.to_owned()), &text);
    let (mut rules, mut places, mut start) = (Vec::new(), Vec::new(), 0);
    for (number, line) in (1..).zip(file.text.split('\n')) {
        if !line.is_empty() {
            rules.push(Rule::regex(format!("Regex{number}"), format!("(?mR){line}")));
            places.push(Place::in_file(&file, start..start + line.len()));
        }
        start += line.len() + 1;
    }
    if rules.is_empty() {
        return Err(Failure::with_help(format!("{shown} holds no regex"), "write one on each line"));
    }
    // A diagnostic for a `Rule` does not say which one it is about, so each line is then checked by itself.
    let by_line = || {
        let of_line = |(rule, place): (&Rule, &Place)| {
            let found = grammar_of(slice::from_ref(rule)).map_or_else(|error| error.0, |it| it.warnings);
            Vec::from_iter(found.into_iter().map(|it| Diagnostic { place: place.clone(), ..it }))
        };
        Vec::from_iter(rules.iter().zip(&places).flat_map(of_line))
    };
    let mut grammar = grammar_of(&rules).map_err(|error| {
        let placed = Vec::from_iter(by_line().into_iter().filter(|it| !it.is_warning));
        Failure::Grammar(if placed.is_empty() { error.0 } else { placed })
    })?;
    if !grammar.warnings.is_empty() {
        grammar.warnings = by_line();
    }
    for rule in &mut grammar.rules {
        rule.place = places[rule.written].clone();
        rule.alternatives.iter_mut().for_each(|alternative| alternative.place = rule.place.clone());
    }
    Ok(grammar)
}

/// Only a list that asks for raw bytes, as `(?-u:\xFF)` does, needs to give up decoding its input.
fn grammar_of(rules: &[Rule]) -> Result<Grammar, Error> {
    Grammar::from_rules(rules.to_vec()).or_else(|_| Grammar::from_byte_rules(rules.to_vec()))
}

/// Leaves only the tokens with these names. `skip` and `more` rules stay, and so does every change of mode.
pub fn pick(grammar: &mut Grammar, names: &[String]) -> Result<(), Failure> {
    let is_token = |name: &String| grammar.variants.iter().any(|variant| variant.name == *name);
    if let Some(unknown) = names.iter().find(|name| !is_token(name)) {
        const SHOWN: usize = 20;
        let known: Vec<_> = grammar.variants.iter().take(SHOWN).map(|it| it.name.as_str()).collect();
        let which = if grammar.variants.len() > SHOWN { "the first rules" } else { "the rules" };
        let error = Diagnostic::error(&Place::default(), format!("unknown rule `{unknown}`"));
        return Err(Failure::Grammar(vec![error.with_help(format!("{which} are `{}`", known.join("`, `")))]));
    }
    for rule in &mut grammar.rules {
        if matches!(rule.outcome, Outcome::Variant(_)) && !names.contains(&rule.name) {
            rule.outcome = Outcome::Skip;
            if rule.command == Command::Stay {
                rule.alternatives.clear();
            }
        }
    }
    Ok(())
}
