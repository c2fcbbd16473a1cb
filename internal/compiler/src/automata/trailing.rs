//! `P trailed_by Q`, the trailing context of lex: `Q` is not consumed, but counts toward the length.
//!
//! Lex matches both parts and then gives `Q` back, which is quadratic. Here a probe runs where `P` ends, and
//! decides whether this match will be the longest. It runs `Q` against the *rivals*, which are all other threads
//! of the scan, and remembers which side matched last. That is a finite automaton like any other probe, so the
//! scanners need to know nothing about it, and their record of probes keeps the time linear.

use std::collections::HashSet;

use super::nfa::{Accept, Nfa, NfaState, Trailer};

/// How the context stands against its rivals, at one position of the probe.
pub(super) struct Standing {
    /// Whether the context has the best match so far.
    pub leads: bool,
    pub can_go_on: bool,
    pub rivals_can_go_on: bool,
}

impl Nfa {
    /// The choice with `trailed_by` that a state is part of.
    pub fn trailer(&self, state: NfaState) -> Option<&Trailer> {
        let trailer = self.trailers.get(self.trailers.partition_point(|it| it.ahead < state));
        trailer.filter(|it| it.start <= state)
    }

    /// The choice whose `P` ends in this state.
    pub(super) fn trailer_after(&self, state: NfaState) -> Option<&Trailer> {
        self.trailer(state).filter(|it| it.head_end == state)
    }

    /// If these are the threads of a probe for `trailed_by`: its choice, and whether its context leads.
    pub(super) fn probed_trailer(&self, threads: &[NfaState]) -> Option<(&Trailer, bool)> {
        self.trailers.first()?;
        threads.iter().find_map(|&state| {
            self.trailer(state).filter(|it| state >= it.behind).map(|it| (it, state == it.ahead))
        })
    }

    /// Whether the pattern that starts at `other` can still be under way when the trailer's `P` has matched.
    /// This walks the product of the two automata, and takes every assertion to hold.
    pub fn is_rival(&self, trailer: &Trailer, other: NfaState) -> bool {
        let (mut seen, mut worklist) = (HashSet::new(), vec![(trailer.start, other)]);
        while let Some((ours, theirs)) = worklist.pop() {
            if ours == trailer.head_end {
                return true;
            }
            if seen.insert((ours, theirs)) {
                let [our_node, their_node] = [ours, theirs].map(|state| &self.nodes[state.index()]);
                worklist.extend(our_node.epsilons.iter().map(|&to| (to, theirs)));
                worklist.extend(their_node.epsilons.iter().map(|&to| (ours, to)));
                for ours in &our_node.edges {
                    let both =
                        their_node.edges.iter().filter(|it| it.first <= ours.last && ours.first <= it.last);
                    worklist.extend(both.map(|theirs| (ours.to, theirs.to)));
                }
            }
        }
        false
    }
}

impl Trailer {
    /// The threads with which the probe starts, given the closure in which `P` has matched.
    pub(super) fn probe_seeds(&self, nfa: &Nfa, closure: &[NfaState]) -> Vec<NfaState> {
        let is_rival = |state: &NfaState| {
            let node = &nfa.nodes[state.index()];
            // A choice of the same rule that ends here would give the same token.
            let is_twin = nfa.trailer_after(*state).is_some_and(|it| it.tag == self.tag);
            (!node.edges.is_empty() || node.accept.is_some()) && !is_twin
        };
        closure.iter().copied().filter(is_rival).chain([self.context, self.behind]).collect()
    }

    /// Judges a closure of the probe. `led` says whether the context had the best match before.
    pub(super) fn standing(&self, nfa: &Nfa, closure: &[NfaState], led: bool) -> Standing {
        let mut standing = Standing { leads: led, can_go_on: false, rivals_can_go_on: false };
        let (mut has_matched, mut rivals) = (false, Vec::new());
        for &state in closure.iter().filter(|&&state| state != self.behind && state != self.ahead) {
            let node = &nfa.nodes[state.index()];
            if (self.context..self.context_as_rival).contains(&state) {
                standing.can_go_on |= !node.edges.is_empty();
                has_matched |= node.accept.is_some();
                continue;
            }
            standing.rivals_can_go_on |= !node.edges.is_empty();
            rivals.extend(match node.accept {
                Some(Accept::Rule { tag, context: None }) => Some(tag),
                Some(Accept::Found) => nfa.trailer(state).map(|it| it.tag),
                _ => None,
            });
        }
        if has_matched || !rivals.is_empty() {
            // A rival from the same rule wins a tie, because its token is longer.
            standing.leads = has_matched && rivals.iter().all(|&rival| self.tag < rival);
        }
        standing
    }
}
