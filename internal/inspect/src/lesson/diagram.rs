//! An automaton that is ready to be drawn or listed, whatever it was made from.

use std::collections::BTreeMap;

use crate::class_names::ClassNames;
use crate::course::Elimination;
use crate::graph::{Figure, Notation, draw};
use crate::named::Automaton;
use crate::paper::figure;
use crate::subject::{Arrow, Role, Shown};

/// States with their names, and edges with their labels.
pub struct Diagram(Figure<'static>);

/// A state of a [`Diagram`].
pub struct DiagramState<'d> {
    /// Its name.
    pub name: &'d str,
    /// Whether it accepts.
    pub accepts: bool,
    /// The token that it accepts, or the question that it asks. It may be empty.
    pub remark: &'d str,
    /// The label and the target of each edge.
    pub edges: Vec<(&'d str, usize)>,
}

impl Diagram {
    /// The diagram of an automaton with named states.
    pub fn new(automaton: &Automaton, classes: &ClassNames) -> Self {
        Self(figure(automaton, classes))
    }

    pub(super) fn starting_at_first(states: Vec<Shown>) -> Self {
        Self(Figure { title: "", starts: Vec::from_iter((!states.is_empty()).then_some(0)), states })
    }

    /// What is left after some steps of a state elimination, and the index that each of its states has there.
    pub fn of_elimination(elimination: &Elimination, steps: usize) -> (Self, Vec<usize>) {
        let done = &elimination.steps[..steps.min(elimination.steps.len())];
        let count = elimination.states.len();
        let left: Vec<_> = (0..count).filter(|&state| done.iter().all(|step| step.state != state)).collect();
        let edges = elimination.edges.iter().chain(done.iter().flat_map(|step| &step.edges));
        let mut latest = BTreeMap::new();
        edges.for_each(|edge| _ = latest.insert((edge.from, edge.to), &edge.regex));
        let show = |&state: &usize| {
            let arrows = latest.range((state, 0)..(state + 1, 0)).filter_map(|(&(_, to), &regex)| {
                Some(Arrow { label: regex.clone(), to: left.binary_search(&to).ok()?, is_probe: false })
            });
            let role = if state == count - 1 { Role::Final } else { Role::Plain };
            Shown { name: elimination.states[state].clone(), role, arrows: arrows.collect() }
        };
        (
            Self(Figure { title: "", starts: vec![left.len() - 2], states: left.iter().map(show).collect() }),
            left,
        )
    }

    /// The start states.
    pub fn starts(&self) -> &[usize] {
        &self.0.starts
    }

    /// All states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = DiagramState<'_>> {
        self.0.states.iter().map(|state| DiagramState {
            name: &state.name,
            accepts: matches!(state.role, Role::Final | Role::Accepts(_)),
            remark: match &state.role {
                Role::Plain | Role::Final => "",
                Role::Accepts(text) | Role::Asks(text) => text,
            },
            edges: state.arrows.iter().map(|arrow| (arrow.label.as_str(), arrow.to)).collect(),
        })
    }

    /// The graph. In DOT, the state `n` has the id `s0_n`.
    pub fn graph(&self, notation: Notation) -> String {
        draw(std::slice::from_ref(&self.0), notation)
    }
}
