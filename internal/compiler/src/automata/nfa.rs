//! Nondeterministic automata, and running one directly.

use std::ops::RangeInclusive;
use std::sync::Arc;

use lexgen_runtime::internal::Look;

use super::alphabet::Alphabet;
use super::{Edge, Tag};

/// A state of an [`Nfa`]. States are numbered from 0 in the order they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NfaState(#[doc(hidden)] pub u32);

impl NfaState {
    /// The number of the state.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A nondeterministic finite automaton with epsilon edges.
///
/// Its methods panic on a state that it does not have.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    #[doc(hidden)]
    pub nodes: Vec<Node>,
    #[doc(hidden)]
    pub starts: Vec<NfaState>,
    /// With one, edges read its symbols instead of bytes.
    #[doc(hidden)]
    pub alphabet: Option<Arc<Alphabet>>,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub edges: Vec<Edge<NfaState>>,
    /// In order of preference, which matters only in a lazy pattern.
    pub epsilons: Vec<NfaState>,
    /// The epsilon edges are open only where this holds.
    pub guard: Option<Look>,
    /// The epsilon edges are open only where a run from here does not reach [`Accept::Found`].
    pub unless: Option<NfaState>,
    pub accept: Option<Accept>,
    /// The first state of the lazy pattern that this state is part of.
    pub lazy: Option<NfaState>,
}

#[derive(Clone, Copy, Debug)]
pub enum Accept {
    Rule {
        tag: Tag,
        context: Option<Context>,
    },
    /// The end of a probe.
    Found,
}

/// A `followed_by` or `not_followed_by`.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    /// Where the context's pattern starts. It ends in [`Accept::Found`].
    pub probe: NfaState,
    pub must_match: bool,
    /// A context tests only the last match of a lazy pattern. A copy of the pattern, this many
    /// states on, serves as the probe for a later one.
    pub twin_distance: Option<u32>,
}

impl Nfa {
    /// An automaton with no states.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a state.
    pub fn add_state(&mut self) -> NfaState {
        self.nodes.push(Node::default());
        NfaState(self.nodes.len() as u32 - 1)
    }

    /// Makes a state one of the start states.
    pub fn add_start(&mut self, state: NfaState) {
        self.starts.push(self.checked(state));
    }

    /// Adds an edge that reads any one of `bytes`.
    pub fn add_edge(&mut self, from: NfaState, bytes: RangeInclusive<u8>, to: NfaState) {
        if !bytes.is_empty() {
            let edge = Edge { first: *bytes.start(), last: *bytes.end(), to: self.checked(to) };
            self.nodes[from.index()].edges.push(edge);
        }
    }

    /// Adds an edge that reads nothing.
    pub fn add_epsilon(&mut self, from: NfaState, to: NfaState) {
        let to = self.checked(to);
        self.nodes[from.index()].epsilons.push(to);
    }

    /// Makes a state accept.
    pub fn set_accept(&mut self, state: NfaState, tag: Tag) {
        self.nodes[state.index()].accept = Some(Accept::Rule { tag, context: None });
    }

    /// All states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = NfaState> + use<> {
        (0..self.nodes.len() as u32).map(NfaState)
    }

    /// The start states.
    pub fn starts(&self) -> &[NfaState] {
        &self.starts
    }

    fn checked(&self, state: NfaState) -> NfaState {
        assert!(state.index() < self.nodes.len(), "the NFA has no state {}", state.0);
        state
    }
}
