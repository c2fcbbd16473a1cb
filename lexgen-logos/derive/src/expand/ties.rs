//! Finds rules of equal priority that match the same text, where no better rule does.
//!
//! `lexer!` lets the earlier rule win, but logos refuses such an enum, so the derive does too.

use std::collections::HashSet;

use lexgen_compiler::automata::nfa::Accept;
use lexgen_compiler::automata::static_forks::possible_states;
use lexgen_compiler::automata::{Dfa, Nfa, Tag};
use lexgen_compiler::diagnostic::{Diagnostic, quoted};
use lexgen_compiler::grammar::Grammar;

use super::report::Reports;
use super::rules::Rules;

/// Reports each tie at both rules, with a shortest text that both match. `dfa` is not yet minimized.
pub(super) fn report(rules: &Rules<'_>, grammar: &Grammar, nfa: &Nfa, dfa: &Dfa, reports: &mut Reports) {
    let rule = |tag: Tag| &rules.rules[grammar.rule(tag).written];
    let rivals = |state| {
        let winner = dfa.accept(state);
        let members = winner.map(|_| dfa.key(state).members()).into_iter().flatten();
        members.filter_map(move |member| match (winner?, nfa.nodes[member.index()].accept?) {
            (winner, Accept::Rule { tag, .. })
                if tag != winner && rule(tag).pattern.priority == rule(winner).pattern.priority =>
            {
                Some((winner, tag))
            }
            _ => None,
        })
    };
    if dfa.states().all(|state| rivals(state).next().is_none()) {
        return;
    }
    let (words, is_possible) = (dfa.shortest_words(dfa.start().into_iter()), possible_states(dfa));
    let mut seen = HashSet::new();
    for &state in words.order.iter().filter(|state| is_possible[state.index()]) {
        for (one, other) in rivals(state).flat_map(|(one, other)| [(one, other), (other, one)]) {
            // Logos sees no tie where it cuts one of the two matches short. The other one wins, as it does here.
            let is_hidden = || {
                rule(one).pattern.is_cut_short != rule(other).pattern.is_cut_short
                    && !words.to(state).is_ascii()
            };
            // Report only one tie for each rule, which is enough to fix it.
            if !seen.contains(&one) && !is_hidden() {
                seen.insert(one);
                let (one, other, word) = (rule(one), rule(other), quoted(&words.to(state)));
                let (priority, higher) = (one.pattern.priority, one.pattern.priority.saturating_add(1));
                let message = format!(
                    "{} and {} both match {word}, and both have priority {priority}",
                    one.title(),
                    other.title(),
                );
                let error = Diagnostic::error(&one.definition.text.place, message);
                reports.add(error.with_help(format!("if this one should win, add `priority = {higher}`")));
            }
        }
    }
}
