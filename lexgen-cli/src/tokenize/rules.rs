//! Makes the grammar of a search from a list of regexes, and picks some of its rules.

use std::fs;
use std::path::Path;

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::grammar::Outcome;
use lexgen_compiler::syntax::files;
use lexgen_core::{Diagnostic, Grammar, Rule};
use lexgen_runtime::internal::Command;

use crate::escape;
use crate::failure::Failure;

/// A rule for each line that is not empty. The one on line 7 is called `Regex7`.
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
            rules.push(Rule::regex(format!("Regex{number}"), line));
            places.push(Place::in_file(&file, start..start + line.len()));
        }
        start += line.len() + 1;
    }
    if rules.is_empty() {
        return Err(Failure::with_help(format!("{shown} holds no regex"), "write one on each line"));
    }
    // Only a list that asks for raw bytes, as `(?-u:\xFF)` does, needs to give up decoding its input.
    let mut grammar = Grammar::from_rules(rules.clone())
        .or_else(|_| Grammar::from_byte_rules(rules.clone()))
        .map_err(|error| {
            let of_line = |(rule, place): (Rule, &Place)| {
                let errors = Grammar::from_byte_rules([rule]).err().map_or(Vec::new(), |it| it.0);
                Vec::from_iter(errors.into_iter().map(|it| Diagnostic { place: place.clone(), ..it }))
            };
            let placed: Vec<_> = rules.into_iter().zip(&places).flat_map(of_line).collect();
            Failure::Grammar(if placed.is_empty() { error.0 } else { placed })
        })?;
    for rule in &mut grammar.rules {
        rule.place = places[rule.written].clone();
        rule.alternatives.iter_mut().for_each(|alternative| alternative.place = rule.place.clone());
    }
    Ok(grammar)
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
