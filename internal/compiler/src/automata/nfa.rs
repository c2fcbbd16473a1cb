//! Nondeterministic automata, and the methods that build one state by state.
//!
//! Assertions, contexts and lazy repetition occur only in the NFA of a grammar. The public methods cannot add
//! them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use lexgen_format::Look;

use super::alphabet::Alphabet;
use super::{Edge, Tag};

/// A state of an [`Nfa`]. States are numbered from 0 in the order they were added.
///
/// ```
/// use lexgen_core::automata::Nfa;
///
/// let mut nfa = Nfa::new();
/// let (first, second) = (nfa.add_state(), nfa.add_state());
/// assert_eq!((first.index(), second.index()), (0, 1));
/// ```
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
///
/// ```
/// use lexgen_core::automata::{Nfa, Tag};
///
/// // One digit or more.
/// let mut nfa = Nfa::new();
/// let (start, end) = (nfa.add_state(), nfa.add_state());
/// nfa.add_start(start);
/// nfa.add_edge(start, b'0'..=b'9', end);
/// nfa.add_epsilon(end, start);
/// nfa.set_accept(end, Tag(0));
/// assert_eq!((nfa.run("42"), nfa.run("")), (Some(Tag(0)), None));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    #[doc(hidden)]
    pub nodes: Vec<Node>,
    #[doc(hidden)]
    pub starts: Vec<NfaState>,
    /// If there is an alphabet, edges read its symbols instead of bytes.
    #[doc(hidden)]
    pub alphabet: Option<Arc<Alphabet>>,
    /// In the order of their states.
    #[doc(hidden)]
    pub trailers: Vec<Trailer>,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub edges: Vec<Edge<NfaState>>,
    /// In order of preference, which matters only in a lazy pattern.
    pub epsilons: Vec<NfaState>,
    /// An assertion that must hold for the epsilon edges to be followed.
    pub guard: Option<Look>,
    /// For `until`: the epsilon edges are followed only if a run from this state does not reach
    /// [`Accept::Found`].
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
    /// For a lazy pattern, the context is tested only at its last match. To see whether a later match exists, a
    /// copy of the pattern is run as a probe. This is how many states after the original the copy lies.
    pub twin_distance: Option<u32>,
}

/// The states of a choice `P trailed_by Q`. They are consecutive, and come in the order of these fields.
#[derive(Clone, Copy, Debug)]
pub struct Trailer {
    pub tag: Tag,
    /// Where `P` starts.
    pub start: NfaState,
    /// Where `P` ends.
    pub head_end: NfaState,
    /// Where `Q` starts in the probe for this match.
    pub context: NfaState,
    /// Where a copy of `Q` starts, which runs in the probes for other matches.
    pub context_as_rival: NfaState,
    /// This state and the next read anything and stay where they are. One of them is in each state of the probe,
    /// and says whether `Q` has the best match so far.
    pub behind: NfaState,
    pub ahead: NfaState,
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
