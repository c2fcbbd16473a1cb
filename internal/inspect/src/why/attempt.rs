//! Runs one rule with no rivals, and finds what stops it.

use lexgen_compiler::automata::nfa::{Accept, Node};
use lexgen_compiler::automata::{Dfa, DfaState};

use crate::labels;
use crate::subject::Subject;
use crate::walk::Walker;

pub(super) struct Attempt {
    /// Where the rule's longest match ends.
    pub end: Option<usize>,
    /// The last match that a context ruled out.
    pub refusal: Option<Refusal>,
    /// How far the rule has read.
    pub reached: usize,
    /// What stops it there, as words that can follow "where". `None` if its pattern has simply come to an end.
    pub obstacle: Option<String>,
}

pub(super) struct Refusal {
    pub end: usize,
    /// Whether the context had to follow, as opposed to being forbidden.
    pub must_match: bool,
}

impl Attempt {
    /// `dfa` is the textbook's DFA for the rule alone.
    pub fn new(subject: &Subject<'_>, dfa: &Dfa, text: &[u8], start: usize) -> Self {
        let walker = Walker::new(dfa);
        let (mut attempt, mut last) =
            (Self { end: None, refusal: None, reached: start, obstacle: None }, None);
        for step in walker.on(text).steps(dfa.start(), start) {
            let Some(state) = step.state.filter(|&state| !dfa.label(state).is_fork()) else { continue };
            (attempt.reached, last) = (step.at, Some(state));
            let context = |node: &Node| match node.accept? {
                Accept::Rule { context, .. } => context,
                Accept::Found => None,
            };
            if dfa.accept(state).is_some() {
                attempt.end = Some(step.at);
            } else if let Some(context) = members(subject, dfa, state).find_map(context) {
                attempt.refusal = Some(Refusal { end: step.at, must_match: context.must_match });
            }
        }
        attempt.obstacle =
            last.and_then(|state| obstacle(subject, &walker, state, text.split_at(attempt.reached)));
        attempt
    }
}

fn members<'s>(subject: &'s Subject<'_>, dfa: &'s Dfa, state: DfaState) -> impl Iterator<Item = &'s Node> {
    dfa.key(state).members().map(|member| &subject.nfa.nodes[member.index()])
}

fn obstacle(
    subject: &Subject<'_>,
    walker: &Walker<'_>,
    state: DfaState,
    (before, after): (&[u8], &[u8]),
) -> Option<String> {
    let dfa = walker.dfa;
    let guards = members(subject, dfa, state).filter_map(|node| node.guard);
    let mut causes: Vec<_> = guards
        .filter(|&look| !walker.holds(look, before, after))
        .map(|look| format!("`{}` does not hold", labels::look(look)))
        .collect();
    causes.dedup();
    let edges = &dfa.nodes[state.index()].edges;
    let wanted: Vec<_> = edges.iter().flat_map(|edge| edge.first..=edge.last).collect();
    if !wanted.is_empty() {
        let found = match dfa.read(state, after) {
            Some((_, len)) => format!("finds {}", labels::excerpt(&after[..len])),
            None => "the input ends".to_owned(),
        };
        causes.push(format!("it needs {} but {found}", subject.labeller.set(&wanted)));
    } else if members(subject, dfa, state).any(|node| node.unless.is_some()) {
        causes.push("the marker of its `until` starts".to_owned());
    }
    (!causes.is_empty()).then(|| causes.join(", and "))
}
