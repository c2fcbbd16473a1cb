//! The subset construction, which turns an NFA into a DFA.
//!
//! The DFA can be exponentially larger, so the construction stops at the limits on states and on work.

use super::closure::{Closure, Key, Keying};
use super::dfa::{Dfa, DfaState, Label, NO, Node, PROBE, YES};
use super::interner::Interner;
use super::{Edge, Nfa, NfaState};
use crate::limits::Limit;
use crate::{Error, Limits};

impl Nfa {
    /// The subset construction as in the textbook: one DFA state for each epsilon closure met.
    ///
    /// ```
    /// use lexgen_core::automata::Nfa;
    ///
    /// let nfa = Nfa::from_regex("a|ab")?;
    /// let dfa = nfa.determinize()?;
    /// assert_eq!(dfa.nfa_states(dfa.start().unwrap()), Some(nfa.epsilon_closure(nfa.starts())));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the construction exceeds the default [`Limits`].
    pub fn determinize(&self) -> Result<Dfa, Error> {
        self.determinize_within(&Limits::default())
    }

    /// As [`determinize`](Self::determinize), with other limits.
    ///
    /// # Errors
    /// If the construction exceeds them.
    pub fn determinize_within(&self, limits: &Limits) -> Result<Dfa, Error> {
        determinize(self, std::slice::from_ref(&self.starts), Keying::WholeClosure, limits)
            .map_err(|overflow| Error::plain(format!("the automaton {}", overflow.limit.excess(limits))))
    }
}

/// The state of a construction that exceeded a limit.
pub struct Overflow {
    pub limit: Limit,
    /// The keys of the states made so far. They show which rule made the DFA grow.
    pub subsets: Interner,
}

/// Builds a DFA with one start state for each set in `starts`.
pub fn determinize(
    nfa: &Nfa,
    starts: &[Vec<NfaState>],
    keying: Keying,
    limits: &Limits,
) -> Result<Dfa, Overflow> {
    let mut builder = Builder {
        nfa,
        closure: Closure::new(nfa, keying),
        subsets: Interner::default(),
        of_single: vec![None; nfa.nodes.len()],
    };
    let starts = starts.iter().map(|seeds| builder.state_for(seeds)).collect();
    let (mut nodes, mut moves) = (Vec::new(), Moves::default());
    // The worklist is the states that have a number but no node yet.
    while nodes.len() < builder.subsets.len() {
        if builder.subsets.len() > limits.max_states {
            return Err(Overflow { limit: Limit::States, subsets: builder.subsets });
        }
        if builder.closure.work > limits.work() {
            return Err(Overflow { limit: Limit::Work, subsets: builder.subsets });
        }
        nodes.push(builder.expand(DfaState(nodes.len() as u32), &mut moves));
    }
    Ok(Dfa { nodes, starts, subsets: builder.subsets, alphabet: nfa.alphabet.clone() })
}

struct Builder<'n> {
    nfa: &'n Nfa,
    closure: Closure,
    subsets: Interner,
    /// The closure of each single NFA state, once known. Most moves lead to just one.
    of_single: Vec<Option<DfaState>>,
}

impl Builder<'_> {
    fn state_for(&mut self, seeds: &[NfaState]) -> Option<DfaState> {
        if let [seed] = seeds
            && let Some(known) = self.of_single[seed.index()]
        {
            return Some(known);
        }
        let state = intern(&mut self.subsets, self.closure.enter(self.nfa, seeds));
        if let [seed] = seeds {
            self.of_single[seed.index()] = state;
        }
        state
    }

    fn expand(&mut self, state: DfaState, moves: &mut Moves) -> Node {
        let key = Key(self.subsets.get(state.0));
        let mut node = Node { label: key.label(), edges: Vec::new() };
        if node.label.is_fork() {
            let fork = key.0.to_vec();
            node.edges = self.fork_edges(Key(&fork));
            return node;
        }
        self.closure.work += moves.compute(self.nfa, key);
        for (bounds, seeds) in moves.cuts.windows(2).zip(&moves.targets) {
            if !seeds.is_empty()
                && let Some(to) = self.state_for(seeds)
            {
                node.push_edge(Edge { first: bounds[0] as u8, last: (bounds[1] - 1) as u8, to });
            }
        }
        node
    }

    fn fork_edges(&mut self, fork: Key<'_>) -> Vec<Edge<DfaState>> {
        let mut edges = Vec::new();
        for symbol in [NO, YES, PROBE] {
            let key = match symbol {
                PROBE if fork.label() == Label::Probe => self.closure.probe(self.nfa, fork),
                PROBE => break,
                _ => self.closure.branch(self.nfa, fork, symbol == YES),
            };
            edges.extend(intern(&mut self.subsets, key).map(|to| Edge { first: symbol, last: symbol, to }));
        }
        edges
    }
}

fn intern(subsets: &mut Interner, key: Key<'_>) -> Option<DfaState> {
    (!key.is_dead()).then(|| DfaState(subsets.intern(key.0)))
}

/// The textbook's *move* of one set of states for all bytes at once. It has one result for each range of bytes
/// that no edge divides.
#[derive(Default)]
struct Moves {
    /// Where each range starts, and where the last one ends.
    cuts: Vec<u16>,
    targets: Vec<Vec<NfaState>>,
}

impl Moves {
    /// Returns the work it took.
    fn compute(&mut self, nfa: &Nfa, set: Key<'_>) -> u64 {
        // A bit set sorts the cuts faster than a sort does in an unoptimized build.
        let mut is_cut = [0_u64; 5];
        for state in set.members() {
            for edge in &nfa.nodes[state.index()].edges {
                let (start, end) = (edge.first as usize, edge.last as usize + 1);
                is_cut[start / 64] |= 1 << (start % 64);
                is_cut[end / 64] |= 1 << (end % 64);
            }
        }
        let mut range_at = [0_u16; 257];
        self.cuts.clear();
        for (word, mut bits) in (0..).zip(is_cut) {
            while bits != 0 {
                let cut = word * 64 + bits.trailing_zeros() as u16;
                range_at[cut as usize] = self.cuts.len() as u16;
                self.cuts.push(cut);
                bits &= bits - 1;
            }
        }
        self.targets.resize_with(self.targets.len().max(self.cuts.len()), Vec::new);
        self.targets[..self.cuts.len()].iter_mut().for_each(Vec::clear);
        let mut work = 0;
        for state in set.members() {
            for edge in &nfa.nodes[state.index()].edges {
                let (mut range, end) = (range_at[edge.first as usize], range_at[edge.last as usize + 1]);
                while range < end {
                    self.targets[range as usize].push(edge.to);
                    (range, work) = (range + 1, work + 1);
                }
            }
        }
        work
    }
}
