//! The epsilon closure of an NFA with tags.
//!
//! It lists the threads in the order in which the `regex` crate prefers them, so that groups capture the same
//! text.

use std::mem::replace;

use lexgen_format::Look;

use crate::automata::tagging::{GroupTag, Tagging};
use crate::automata::{Nfa, NfaState};

pub(super) struct TaggedNfa {
    pub nfa: Nfa,
    tags: Vec<Option<GroupTag>>,
    /// For each state, whether a tag can be reached from it.
    before_tags: Vec<bool>,
}

/// A state that reads or accepts, with the most preferred path to it.
pub(super) struct Thread {
    pub state: NfaState,
    /// The index of the seed, which is the state where the path started.
    pub parent: usize,
    /// The tags on the path.
    pub tags: Vec<GroupTag>,
}

/// The threads for each way in which the assertions on the way can turn out.
pub(super) enum Closure {
    Threads(Vec<Thread>),
    /// An assertion, with the closure if it fails and the closure if it holds.
    Fork(Look, Box<[Closure; 2]>),
}

impl TaggedNfa {
    pub fn new(nfa: Nfa, tagging: &Tagging) -> Self {
        let mut sources = vec![Vec::new(); nfa.nodes.len()];
        for (state, node) in nfa.states().zip(&nfa.nodes) {
            for target in node.edges.iter().map(|edge| edge.to).chain(node.epsilons.iter().copied()) {
                sources[target.index()].push(state);
            }
        }
        let (mut before_tags, mut worklist) =
            (vec![false; nfa.nodes.len()], Vec::from_iter(tagging.tags.keys().copied()));
        while let Some(state) = worklist.pop() {
            if !replace(&mut before_tags[state.index()], true) {
                worklist.extend(&sources[state.index()]);
            }
        }
        Self { tags: nfa.states().map(|state| tagging.tags.get(&state).copied()).collect(), nfa, before_tags }
    }

    pub fn has_tags_ahead(&self, state: NfaState) -> bool {
        self.before_tags[state.index()]
    }

    /// `answers` holds the assertions that are decided. `work` counts the states visited.
    pub fn closure(&self, seeds: &[NfaState], answers: &mut Vec<(Look, bool)>, work: &mut u64) -> Closure {
        let look = match self.threads(seeds, answers, work) {
            Ok(threads) => return Closure::Threads(threads),
            Err(look) => look,
        };
        let branches = [false, true].map(|holds| {
            answers.push((look, holds));
            let branch = self.closure(seeds, answers, work);
            answers.pop();
            branch
        });
        Closure::Fork(look, Box::new(branches))
    }

    /// Depth first, as the `regex` crate's Pike VM does. Fails with an assertion that has no answer.
    fn threads(
        &self,
        seeds: &[NfaState],
        answers: &[(Look, bool)],
        work: &mut u64,
    ) -> Result<Vec<Thread>, Look> {
        let (mut threads, mut seen, mut passed) = (Vec::new(), vec![false; self.nfa.nodes.len()], Vec::new());
        // Each entry has its seed, and how many tags lie on the way to it.
        let mut stack: Vec<_> =
            seeds.iter().enumerate().rev().map(|(parent, &seed)| (seed, parent, 0)).collect();
        while let Some((state, parent, depth)) = stack.pop() {
            *work += 1;
            if replace(&mut seen[state.index()], true) {
                continue;
            }
            let node = &self.nfa.nodes[state.index()];
            passed.truncate(depth);
            passed.extend(self.tags[state.index()]);
            if !node.edges.is_empty() || node.accept.is_some() {
                threads.push(Thread { state, parent, tags: passed.clone() });
            }
            let answer = |look| answers.iter().find(|it| it.0 == look).map(|it| it.1).ok_or(look);
            if node.guard.map_or(Ok(true), answer)? {
                stack.extend(node.epsilons.iter().rev().map(|&next| (next, parent, passed.len())));
            }
        }
        Ok(threads)
    }
}
