//! Writes an automaton as a `.nfa` file that reads back as the same automaton. Names and symbols are quoted
//! where needed.

use std::collections::HashSet;

use lexgen_compiler::diagnostic::Excerpt;

use super::nfa_words::Words;
use crate::class_names::{ClassNames, character, is_visible};
use crate::named::{Automaton, CharSet, StateId, Symbol};
use crate::say;

/// The automaton as a `.nfa` file.
pub fn to_nfa_file(automaton: &Automaton, classes: &ClassNames) -> String {
    let names = names(automaton);
    let list = |keep: &dyn Fn(StateId) -> bool| {
        automaton
            .ids()
            .filter(|&it| keep(it))
            .map(|it| names[it.index()].as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let moves = || automaton.states.iter().flat_map(|state| &state.moves);
    let (targets, read): (HashSet<_>, HashSet<_>) = moves().map(|it| (it.to, it.on)).unzip();
    let mut out = String::new();
    say!(out, "start: {}", list(&|it| automaton.is_start(it)));
    say!(out, "accept: {}", list(&|it| automaton.state(it).accepts));
    let idle =
        list(&|id| automaton.state(id).moves.is_empty() && !automaton.is_start(id) && !targets.contains(&id));
    if !idle.is_empty() {
        say!(out, "states: {idle}");
    }
    let alphabet: Vec<_> = automaton.symbols().map(Some).collect();
    if alphabet.iter().any(|symbol| !read.contains(symbol)) {
        say!(out, "alphabet: {}", symbols(automaton, &alphabet, classes));
    }
    for (state, name) in automaton.states.iter().zip(&names) {
        for (on, to) in state.moves_by_target() {
            say!(out, "{name} {} {}", symbols(automaton, &on, classes), names[to.index()]);
        }
    }
    out
}

/// The names as they are written. One is quoted unless the reader would return it unchanged.
fn names(automaton: &Automaton) -> Vec<String> {
    let bare = |name: &str| {
        let read = Words::new(&Excerpt::whole(name).file, 0..name.len()).name().ok();
        read.filter(|it| it.text == name && name.chars().all(is_visible))
    };
    let mut sources = automaton.states.iter().filter(|state| !state.moves.is_empty());
    let braces_name_states = sources.any(|state| bare(&state.name).is_some_and(|it| it.is_braced()));
    let write = |name: &str| match bare(name) {
        Some(read) if braces_name_states || !read.is_braced() => name.to_owned(),
        _ => quoted(name, '"'),
    };
    automaton.states.iter().map(|state| write(&state.name)).collect()
}

fn symbols(automaton: &Automaton, symbols: &[Option<Symbol>], classes: &ClassNames) -> String {
    let mut words = Vec::from_iter(symbols.contains(&None).then(|| "ε".to_owned()));
    let sets = symbols.iter().flatten().map(|&symbol| automaton.characters(symbol));
    match sets.clone().map(CharSet::only).collect::<Option<Vec<_>>>() {
        Some(units) => words.extend(units.into_iter().map(|unit| match unit {
            'ε' | 'ϵ' | 'λ' | ',' | '#' | ':' | '"' | '\'' | '[' => quoted(&unit.to_string(), '\''),
            _ if is_visible(unit) => unit.to_string(),
            _ => quoted(&unit.to_string(), '\''),
        })),
        // `[,` would be the symbol `[` and a comma.
        None => words.push(match classes.exact(&CharSet::union_of(sets)) {
            class if class.starts_with("[,") => format!("[\\{}", &class[1..]),
            class => class,
        }),
    }
    words.join(",")
}

fn quoted(text: &str, quote: char) -> String {
    let inside = |unit: char| match unit {
        ' ' => unit.to_string(),
        _ if unit == quote || unit == '\\' => format!("\\{unit}"),
        _ => character(unit),
    };
    format!("{quote}{}{quote}", text.chars().map(inside).collect::<String>())
}
