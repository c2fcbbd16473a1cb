//! Everything that an interactive page shows of one automaton: its three stages, and the steps between them.
//!
//! It has the same form for an automaton with named states and for a mode of a grammar.

mod diagram;
mod grammar;
mod named;

pub use diagram::{Diagram, DiagramState};
pub use grammar::language_of;
use lexgen_compiler::Error;

use crate::course::{Round, SubsetStep};

/// A DFA with more states than this gets no steps, since nobody could follow them.
const MOST_STEPPED: usize = 1_100;

/// An NFA, what becomes of it, and how it reads a word.
pub struct Lesson {
    /// The NFA.
    pub nfa: Diagram,
    /// The DFAs, or why they are too large to build.
    pub conversion: Result<Conversion, Error>,
    /// Where the automata are at the start of the word, and after each part of it.
    pub run: Vec<Visit>,
}

/// The DFA and the minimal DFA of an NFA.
pub struct Conversion {
    /// The DFA, with short names.
    pub dfa: Diagram,
    /// The minimal DFA.
    pub minimal: Diagram,
    /// What each state of the DFA becomes, or `None` if nothing is accepted from it.
    pub merged_into: Vec<Option<usize>>,
    /// The steps, unless the DFA is too large.
    pub steps: Option<Steps>,
}

/// How the DFAs come about.
pub struct Steps {
    /// Each step of the subset construction, with the edges of the NFA that its move takes.
    pub subsets: Vec<(SubsetStep, Vec<Ends>)>,
    /// The rounds of minimization, unless there are too many.
    pub rounds: Option<Vec<Round>>,
}

/// The states that an edge starts from and leads to.
pub type Ends = [usize; 2];

/// Where the automata are after a part of a word.
pub struct Visit {
    /// What has led here: a symbol, or the answer of a fork. It is empty at the start.
    pub cause: String,
    /// How many bytes of the word have been read.
    pub offset: usize,
    /// The edges of the NFA that have read the symbol.
    pub edges: Vec<Ends>,
    /// The states of the NFA.
    pub nfa: Vec<usize>,
    /// The state of the DFA, unless it is dead or was not built.
    pub dfa: Option<usize>,
}
