//! The steps of the constructions that a course on automata teaches, as data.
//!
//! A state is given as its index in its automaton. Nothing here lays out text or pictures.

mod elimination;
mod expression;
mod rounds;
mod run;
mod subsets;

pub use elimination::{Elimination, EliminationStep, RegexEdge, eliminate_states};
pub(crate) use rounds::Table;
pub use rounds::{Round, Split, minimization_rounds};
pub(crate) use run::word_of;
pub use run::{RunStep, run_steps};
pub(crate) use subsets::SubsetLog;
pub use subsets::{SubsetStep, subset_steps};

use crate::named::StateId;

fn indices(states: &[StateId]) -> Vec<usize> {
    states.iter().map(|state| state.index()).collect()
}
