//! Turns a regex into an NFA with named states, so that it can be used wherever an automaton from a file can.

use std::collections::HashMap;

use lexgen_compiler::automata::Tag;
use lexgen_compiler::diagnostic::{Excerpt, Place};
use lexgen_compiler::{Diagnostic, Error, Grammar, Limits};

use super::labels;
use super::subject::{Parts, Selection};
use crate::named::{Automaton, Builder, Dialect, Letters, Mistake, thompson, translate};

/// How a regex is written, and which NFA it gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegexSyntax {
    /// As in a grammar: `|` is a union, and `+` repeats. It gets the generator's small NFA.
    Usual,
    /// The same, but `ε` and `λ` are the empty word, and `∅` is the empty language. It gets Thompson's NFA as
    /// the books draw it.
    Textbook,
    /// As in books on automata: `+` and `∪` are a union, spaces are ignored, and `ε`, `λ` and `!` are the empty
    /// word. It gets Thompson's NFA too.
    Book,
}

/// What the notation of books would read differently in a regex, as a phrase such as "`+` is a union".
pub fn book_differences(regex: &str, syntax: RegexSyntax) -> Option<String> {
    let is_usual = syntax == RegexSyntax::Usual;
    let meanings = [
        ("+∪", "a union"),
        (if is_usual { "εϵλΛ!" } else { "Λ!" }, "the empty word"),
        (if is_usual { "∅" } else { "" }, "the empty language"),
        ("·⋅∘◦", "concatenation"),
        ("∗⁺^", "a repetition"),
    ];
    let phrase = |&(units, meaning): &(&str, &str)| {
        regex.chars().find(|&unit| units.contains(unit)).map(|unit| format!("`{unit}` is {meaning}"))
    };
    let mut phrases: Vec<_> = meanings.iter().filter_map(phrase).collect();
    phrases.extend(regex.contains(char::is_whitespace).then(|| "spaces are ignored".to_owned()));
    let differs =
        syntax != RegexSyntax::Book && !phrases.is_empty() && translate(regex, Dialect::Book).is_ok();
    differs.then(|| phrases.join(" and "))
}

/// The NFA for the set of strings of a regex.
///
/// # Errors
/// If the regex is invalid or too large, reads bytes, or has an assertion.
pub fn regex_automaton(regex: &str, syntax: RegexSyntax, limits: &Limits) -> Result<Automaton, Error> {
    if syntax == RegexSyntax::Book {
        let usual = translate(regex, Dialect::Book).map_err(|Mistake { range, message, help }| {
            Diagnostic::error(&Place::in_file(&Excerpt::whole(regex).file, range), message).with_help(help)
        })?;
        return thompson(&usual, Letters::Textbook, limits)?.finish(limits);
    }
    let grammar = Grammar::for_inspection(regex)?;
    let refusal =
        |message, help| Diagnostic::error(&grammar.rule(Tag(0)).place, message).with_help(help).into();
    if grammar.is_bytes {
        let help =
            "an automaton reads characters; without `--textbook`, `explain` and `graph` show such a regex";
        return Err(refusal("this regex can match invalid UTF-8", help));
    }
    let parts = Parts::new(&grammar, Selection::default())?;
    let subject = &parts.subjects()[0];
    if subject.nfa.nodes.iter().any(|node| node.guard.is_some()) {
        let help = "a run reads the whole word, so `^` and `$` are implied";
        return Err(refusal("a plain NFA cannot express an assertion", help));
    }
    let alphabet = match (syntax, &subject.nfa.alphabet) {
        (RegexSyntax::Usual, Some(alphabet)) => alphabet,
        // With this many classes of characters, the generator reads UTF-8 bytes.
        (RegexSyntax::Usual, None) => return thompson(regex, Letters::Plain, limits)?.finish(limits),
        _ => return thompson(regex, Letters::Textbook, limits)?.finish(limits),
    };
    let mut nfa = Builder::default();
    let ids: Vec<_> = (0..subject.order.len()).map(|number| nfa.new_state(number.to_string())).collect();
    nfa.add_start(ids[0]);
    let mut labels = HashMap::new();
    for (state, &from) in subject.order.iter().zip(&ids) {
        let node = &subject.nfa.nodes[state.index()];
        for (symbols, to) in labels::by_target(&node.edges) {
            let label = *labels
                .entry(symbols)
                .or_insert_with_key(|symbols| nfa.label(labels::characters(alphabet, symbols)));
            nfa.add_edge(from, Some(label), ids[subject.number(to)]);
        }
        node.epsilons.iter().for_each(|&to| nfa.add_edge(from, None, ids[subject.number(to)]));
        if node.accept.is_some() {
            nfa.set_accept(from);
        }
    }
    nfa.finish(limits)
}
