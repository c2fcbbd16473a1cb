//! Turns a regex into an NFA with named states, so that it can be used wherever an automaton from a file can.

use std::collections::HashMap;

use lexgen_compiler::automata::Tag;
use lexgen_compiler::{Diagnostic, Error, Grammar, Limits};

use super::labels;
use super::subject::{Parts, Selection};
use crate::named::{Automaton, Builder, Letters, thompson};

/// Which NFA a regex gets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Construction {
    /// The generator's, with the states numbered as `explain` shows them.
    Compact,
    /// Thompson's as the books draw it, where `ε` is the empty word.
    Textbook,
}

/// The NFA for the set of strings of a regex.
///
/// # Errors
/// If the regex is invalid or too large, reads bytes, or has an assertion.
pub fn regex_automaton(regex: &str, construction: Construction, limits: &Limits) -> Result<Automaton, Error> {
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
    let alphabet = match (construction, &subject.nfa.alphabet) {
        (Construction::Compact, Some(alphabet)) => alphabet,
        // With this many classes of characters, the generator reads UTF-8 bytes.
        (Construction::Compact, None) => return thompson(regex, Letters::Plain, limits),
        (Construction::Textbook, _) => return thompson(regex, Letters::Textbook, limits),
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
