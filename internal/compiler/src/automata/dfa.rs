//! Deterministic automata: their states and edges, running one on a word, and finding example words.
//!
//! A DFA for a grammar may have forks, which `closure` explains. The public constructions never make one.

use std::collections::VecDeque;
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::closure::Key;
use super::interner::Interner;
pub use super::label::Label;
use super::{Edge, NfaState, Tag};

/// A state of a [`Dfa`]. States are numbered from 0, in the order a breadth-first search finds them.
///
/// ```
/// use lexgen_core::automata::Nfa;
///
/// let dfa = Nfa::from_regex("ab")?.determinize()?;
/// assert_eq!(dfa.states().map(|state| state.index()).collect::<Vec<_>>(), [0, 1, 2]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DfaState(#[doc(hidden)] pub u32);

impl DfaState {
    /// The number of the state.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A deterministic finite automaton. The dead state is left out: `None` stands for it.
///
/// Its methods panic on a state that it does not have.
///
/// ```
/// use lexgen_core::automata::{Nfa, Tag};
///
/// let dfa = Nfa::from_regex("ab*")?.determinize()?;
/// let start = dfa.start().unwrap();
/// assert_eq!(dfa.next(start, b'b'), None);
/// assert_eq!(dfa.accept(dfa.next(start, b'a').unwrap()), Some(Tag(0)));
/// assert_eq!(dfa.run("abbb"), Some(Tag(0)));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    #[doc(hidden)]
    pub nodes: Vec<Node>,
    /// The start state of each mode.
    #[doc(hidden)]
    pub starts: Vec<Option<DfaState>>,
    /// The key of each state. Empty after minimization.
    #[doc(hidden)]
    pub subsets: Interner,
    /// If there is an alphabet, edges read its symbols instead of bytes.
    #[doc(hidden)]
    pub alphabet: Option<Arc<Alphabet>>,
}

/// A state and its edges. A fork's edges are on the symbols [`NO`], [`YES`] and [`PROBE`], so that most
/// algorithms can treat it like any other state.
#[derive(Clone, Debug)]
pub struct Node {
    pub label: Label,
    /// The edges are sorted and do not overlap.
    pub edges: Vec<Edge<DfaState>>,
}

pub const NO: u8 = 0;
pub const YES: u8 = 1;
pub const PROBE: u8 = 2;

impl Node {
    /// Adds an edge after all others, as part of the last one if it continues that.
    pub fn push_edge(&mut self, edge: Edge<DfaState>) {
        match self.edges.last_mut() {
            Some(last) if last.to == edge.to && last.last + 1 == edge.first => last.last = edge.last,
            _ => self.edges.push(edge),
        }
    }

    /// The edges that the scan of a token follows: all but the one to a probe.
    pub fn onward(&self) -> impl Iterator<Item = &Edge<DfaState>> {
        self.edges.iter().filter(|edge| self.label != Label::Probe || edge.first < PROBE)
    }
}

impl Dfa {
    /// All states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = DfaState> + use<> {
        (0..self.nodes.len() as u32).map(DfaState)
    }

    /// The start state.
    pub fn start(&self) -> Option<DfaState> {
        self.starts.first().copied().flatten()
    }

    /// The transition on `byte`.
    pub fn next(&self, state: DfaState, byte: u8) -> Option<DfaState> {
        let edges = &self.nodes[state.index()].edges;
        let edge = edges.get(edges.partition_point(|edge| edge.last < byte))?;
        (edge.first <= byte).then_some(edge.to)
    }

    /// What the state accepts.
    pub fn accept(&self, state: DfaState) -> Option<Tag> {
        self.label(state).tag()
    }

    /// The NFA states that a state stands for, in order. `None` in a minimized DFA.
    pub fn nfa_states(&self, state: DfaState) -> Option<Vec<NfaState>> {
        (!self.subsets.is_empty()).then(|| self.key(state).members().collect())
    }

    /// What the automaton accepts after reading all of `word`.
    pub fn run(&self, word: impl AsRef<[u8]>) -> Option<Tag> {
        self.accept(word.as_ref().iter().try_fold(self.start()?, |state, &byte| self.next(state, byte))?)
    }

    /// Reads the first byte of `text`, or its first character if there is an alphabet. Returns the next state
    /// and the number of bytes read.
    #[doc(hidden)]
    pub fn read(&self, state: DfaState, text: &[u8]) -> Option<(Option<DfaState>, usize)> {
        let first = *text.first()?;
        let Some(alphabet) = self.alphabet.as_ref().filter(|_| !first.is_ascii()) else {
            return Some((self.next(state, first), 1));
        };
        let unit = text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        Some(unit.map_or((None, 1), |unit| (self.next(state, alphabet.symbol(unit)), unit.len_utf8())))
    }

    #[doc(hidden)]
    pub fn label(&self, state: DfaState) -> Label {
        self.nodes[state.index()].label
    }

    #[doc(hidden)]
    pub fn key(&self, state: DfaState) -> Key<'_> {
        Key(self.subsets.get(state.0))
    }

    /// Shortest words from any of `starts` to all states.
    #[doc(hidden)]
    pub fn shortest_words(&self, starts: impl Iterator<Item = DfaState>) -> Words {
        let (steps, alphabet) = (vec![None; self.nodes.len()], self.alphabet.clone());
        let mut words = Words { order: Vec::new(), steps, alphabet };
        let mut queue: VecDeque<_> = starts.map(|start| (start, Step::Start)).collect();
        while let Some((state, step)) = queue.pop_front() {
            if words.steps[state.index()].is_some() {
                continue;
            }
            words.steps[state.index()] = Some(step);
            words.order.push(state);
            let node = &self.nodes[state.index()];
            let mut edges: Vec<_> =
                node.onward().map(|edge| (edge.to, sample(edge.first, edge.last))).collect();
            edges.sort_by_key(|&(_, byte)| legibility(byte));
            for (to, byte) in edges {
                if node.label.is_fork() {
                    queue.push_front((to, Step::Fork(state)));
                } else {
                    queue.push_back((to, Step::Read(state, byte)));
                }
            }
        }
        words
    }
}

/// The result of [`Dfa::shortest_words`].
pub struct Words {
    /// The states reached, nearest first.
    pub order: Vec<DfaState>,
    steps: Vec<Option<Step>>,
    alphabet: Option<Arc<Alphabet>>,
}

#[derive(Clone, Copy)]
enum Step {
    Start,
    Fork(DfaState),
    Read(DfaState, u8),
}

impl Words {
    pub fn to(&self, mut state: DfaState) -> Vec<u8> {
        let mut word = Vec::new();
        loop {
            state = match self.steps[state.index()] {
                Some(Step::Fork(from)) => from,
                Some(Step::Read(from, byte)) => {
                    word.push(byte);
                    from
                }
                Some(Step::Start) | None => break,
            };
        }
        word.reverse();
        match &self.alphabet {
            Some(alphabet) => String::from_iter(word.iter().map(|&it| alphabet.sample(it))).into_bytes(),
            None => word,
        }
    }
}

/// The byte of a range that reads best in an example.
pub fn sample(first: u8, last: u8) -> u8 {
    (first..=last).min_by_key(|&byte| legibility(byte)).unwrap_or(first)
}

/// How well a byte reads in an example. Lower is better.
pub fn legibility(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => 0,
        b'0'..=b'9' | b'A'..=b'Z' => 1,
        b'!'..=b'~' => 2,
        b' ' => 3,
        _ => 4,
    }
}
