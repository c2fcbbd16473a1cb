//! Warns where a mode's catch-all rule hides the rule that it inherits for leaving the mode.
//!
//! That rule still wins in the parent, so it is not shadowed in the grammar as a whole. Like `shadowed`, this
//! needs the DFA before minimization.

use std::collections::{BTreeMap, HashSet, VecDeque};

use lexgen_format::{Command, ModeId};
use regex_syntax::hir::HirKind;

use crate::automata::nfa::Accept;
use crate::automata::{Dfa, Nfa, Tag};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RankedRule};
use crate::pattern::Body;
use crate::syntax::Lint;

pub(super) fn check(grammar: &Grammar, nfa: &Nfa, dfa: &Dfa) -> Vec<Diagnostic> {
    let (mut warnings, mut reported) = (Vec::new(), HashSet::new());
    for id in grammar.mode_ids() {
        let mode = grammar.mode(id);
        if !mode.rules.iter().any(|&tag| is_catch_all(grammar, grammar.rule(tag))) {
            continue;
        }
        for (closer, winner) in hidden_closers(grammar, nfa, dfa, id) {
            let (closer, winner) = (grammar.rule(closer), grammar.rule(winner));
            if winner.modes.contains(&id) && is_catch_all(grammar, winner) && reported.insert(winner.written)
            {
                let message = format!(
                    "in the mode `{}`, `{}` hides the inherited `{}`, which would leave the mode",
                    mode.name, winner.name, closer.name
                );
                let warning = Diagnostic::warning(&winner.place, message)
                    .with_related("this rule never wins there", &closer.place);
                let fix = format!(
                    "leave the text of `{}` out of this pattern, or write that rule again above this one",
                    closer.name
                );
                let allowed = [&winner.allowed[..], &closer.allowed, &mode.allowed].concat();
                warnings.extend(Lint::HiddenCloser.report(warning, &fix, &allowed));
            }
        }
    }
    warnings
}

/// A rule overrides a closer on purpose if it is literal text, or if it can leave the mode itself.
fn is_catch_all(grammar: &Grammar, rule: &RankedRule) -> bool {
    let is_literal = |pattern| matches!(&grammar.patterns[pattern].body, Body::Regex { hir, .. } if matches!(hir.kind(), HirKind::Literal(_)));
    let names_a_mode = rule.action.as_ref().is_some_and(|modes| !modes.is_empty());
    rule.command == Command::Stay && !names_a_mode && !rule.choices().into_iter().all(is_literal)
}

/// The inherited rules that leave a mode but never win in it, each with the first rule that beats it. A rule that
/// takes no other text than the closer replaces it on purpose, and does not count.
fn hidden_closers(grammar: &Grammar, nfa: &Nfa, dfa: &Dfa, mode: ModeId) -> Vec<(Tag, Tag)> {
    let inherited = grammar.lineage(mode).skip(1).flat_map(|parent| &grammar.mode(parent).rules);
    let closers =
        inherited.filter(|&&tag| matches!(grammar.rule(tag).command, Command::Pop | Command::Switch(_)));
    let mut beaten_by: BTreeMap<_, _> = closers.map(|&tag| (tag, None)).collect();
    let mut takes_more = HashSet::new();
    let mut queue = VecDeque::from_iter(dfa.starts[usize::from(mode.0)]);
    let mut seen: HashSet<_> = queue.iter().copied().collect();
    while let Some(state) = queue.pop_front().filter(|_| !beaten_by.is_empty()) {
        if let Some(winner) = dfa.accept(state) {
            beaten_by.retain(|&closer, _| grammar.rule(closer).written != grammar.rule(winner).written);
            let matches = |closer: Tag| {
                let mut accepts = dfa.key(state).members().map(|member| nfa.nodes[member.index()].accept);
                accepts.any(|accept| matches!(accept, Some(Accept::Rule { tag, .. }) if tag == closer))
            };
            for (&closer, first) in &mut beaten_by {
                if !matches(closer) {
                    takes_more.insert((closer, winner));
                } else if winner < closer {
                    first.get_or_insert(winner);
                }
            }
        }
        queue.extend(dfa.nodes[state.index()].onward().map(|edge| edge.to).filter(|&to| seen.insert(to)));
    }
    beaten_by
        .into_iter()
        .filter_map(|(closer, winner)| Some((closer, winner?)))
        .filter(|it| takes_more.contains(it))
        .collect()
}
