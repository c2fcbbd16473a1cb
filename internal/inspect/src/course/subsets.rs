//! The steps of the subset construction, read off its result.
//!
//! The construction numbers states in the order in which it finds them, and works through them in that order.
//! So the DFA says what happened when, and the worklist is always a range of states.

use std::ops::Range;

use super::indices;
use crate::class_names::ClassNames;
use crate::labels;
use crate::named::Automaton;

/// One step of the subset construction: a move from a DFA state, and its ε-closure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SubsetStep {
    /// The DFA state that is being worked on. It is `None` in the first step, which finds the start.
    pub from: Option<usize>,
    /// What is read, as a table heads it. It is empty in the first step.
    pub symbol: String,
    /// The NFA states that one edge leads to. In the first step, these are the start states.
    pub moved: Vec<usize>,
    /// The ε-closure of `moved`.
    pub closure: Vec<usize>,
    /// The DFA state of that closure.
    pub to: usize,
    /// Whether this step has found `to`.
    pub is_new: bool,
    /// The DFA states that wait for their turn after this step.
    pub worklist: Range<usize>,
}

/// A list of steps, which keeps track of what is new and of the worklist.
#[derive(Default)]
pub(crate) struct SubsetLog(pub Vec<SubsetStep>);

impl SubsetLog {
    pub fn push(
        &mut self,
        from: Option<usize>,
        symbol: String,
        moved: Vec<usize>,
        closure: Vec<usize>,
        to: usize,
    ) {
        let known = self.0.last().map_or(0, |step| step.worklist.end);
        let worklist = from.map_or(0, |it| it + 1)..known.max(to + 1);
        self.0.push(SubsetStep { from, symbol, moved, closure, to, is_new: to >= known, worklist });
    }
}

/// The steps that have made `dfa` of `nfa`. A move to no state at all is left out.
pub fn subset_steps(nfa: &Automaton, dfa: &Automaton, classes: &ClassNames) -> Vec<SubsetStep> {
    let mut log = SubsetLog::default();
    log.push(None, String::new(), indices(&nfa.starts), indices(&dfa.states[0].members), 0);
    for (from, edge) in dfa.edges() {
        let moved = indices(&nfa.move_on(&dfa.state(from).members, edge.on));
        let (symbol, closure) =
            (labels::symbols(nfa, &[edge.on], classes), indices(&dfa.state(edge.to).members));
        log.push(Some(from.index()), symbol, moved, closure, edge.to.index());
    }
    log.0
}
