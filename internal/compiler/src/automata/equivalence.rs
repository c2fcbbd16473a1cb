//! Tests two DFAs for equivalence, by the algorithm of Hopcroft and Karp.
//!
//! It searches pairs of states breadth first, but passes over a pair whose equivalence follows from the
//! pairs before it. So it visits at most as many pairs as the two automata have states.

use super::dfa::{Dfa, DfaState, sample};

/// The number of a state in each of two DFAs. `None` is the dead state.
pub type Pair = [Option<usize>; 2];

impl Dfa {
    /// Whether the two give every word the same tag.
    ///
    /// ```
    /// use lexgen_core::automata::Nfa;
    ///
    /// let dfa = |regex| Nfa::from_regex(regex)?.determinize();
    /// assert!(dfa("(ab)*a")?.is_equivalent(&dfa("a(ba)*")?));
    /// assert!(!dfa("a*")?.is_equivalent(&dfa("a+")?));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn is_equivalent(&self, other: &Self) -> bool {
        self.distinguishing_word(other).is_none()
    }

    /// A shortest word for which [`run`](Self::run) differs between the two, if there is one.
    ///
    /// ```
    /// use lexgen_core::automata::Nfa;
    ///
    /// let dfa = |regex| Nfa::from_regex(regex)?.determinize();
    /// assert_eq!(dfa("ab?")?.distinguishing_word(&dfa("ab*")?), Some(b"abb".to_vec()));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn distinguishing_word(&self, other: &Self) -> Option<Vec<u8>> {
        let dfas = [self, other];
        let state = |pair: Pair, side: usize| pair[side].map(|number| DfaState(number as u32));
        let tag = |pair, side: usize| dfas[side].accept(state(pair, side)?);
        // One byte stands for each range that no edge of the two states divides.
        let successors = |pair| {
            let nodes = (0..2).filter_map(|side| Some(&dfas[side].nodes[state(pair, side)?.index()]));
            let edges = nodes.flat_map(|node| &node.edges);
            let mut cuts: Vec<_> =
                edges.flat_map(|it| [u16::from(it.first), u16::from(it.last) + 1]).collect();
            cuts.sort_unstable();
            cuts.dedup();
            let bytes = cuts.windows(2).map(|bounds| sample(bounds[0] as u8, (bounds[1] - 1) as u8));
            let next = |byte| [0, 1].map(|side| Some(dfas[side].next(state(pair, side)?, byte)?.index()));
            bytes.map(|byte| (byte, next(byte))).collect()
        };
        let (starts, sizes) =
            (dfas.map(|dfa| dfa.start().map(DfaState::index)), dfas.map(|it| it.nodes.len()));
        shortest_difference(starts, sizes, |pair| tag(pair, 0) != tag(pair, 1), successors).map(|it| it.0)
    }
}

/// A shortest word that leads from `starts` to a pair of states that `differ`, and that pair.
///
/// `sizes` are the numbers of states. `successors` lists the symbols that either state reads, with where they lead.
pub fn shortest_difference<Symbol: Copy>(
    starts: Pair,
    sizes: [usize; 2],
    differ: impl Fn(Pair) -> bool,
    successors: impl Fn(Pair) -> Vec<(Symbol, Pair)>,
) -> Option<(Vec<Symbol>, Pair)> {
    // The states of both automata are numbered together, after their common dead state 0.
    let firsts = [1, 1 + sizes[0]];
    let nodes = |pair: Pair| [0, 1].map(|side| pair[side].map_or(0, |state| firsts[side] + state));
    let mut classes = DisjointSets((0..firsts[1] + sizes[1]).collect());
    classes.join(nodes(starts));
    let (mut visits, mut index) = (vec![Visit { states: starts, from: None }], 0);
    while let Some(&Visit { states, from }) = visits.get(index) {
        if differ(states) {
            let steps = std::iter::successors(from, |&(earlier, _)| visits[earlier].from);
            let mut word: Vec<_> = steps.map(|(_, symbol)| symbol).collect();
            word.reverse();
            return Some((word, states));
        }
        let new = successors(states).into_iter().filter(|&(_, states)| classes.join(nodes(states)));
        visits.extend(new.map(|(symbol, states)| Visit { states, from: Some((index, symbol)) }));
        index += 1;
    }
    None
}

struct Visit<Symbol> {
    states: Pair,
    /// The earlier visit and the symbol that led here.
    from: Option<(usize, Symbol)>,
}

/// A union-find forest, as the parent of each node.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    /// Returns whether the two were in different sets.
    fn join(&mut self, nodes: [usize; 2]) -> bool {
        let [first, second] = nodes.map(|node| self.root(node));
        self.0[first] = second;
        first != second
    }

    fn root(&mut self, mut node: usize) -> usize {
        while self.0[node] != node {
            self.0[node] = self.0[self.0[node]];
            node = self.0[node];
        }
        node
    }
}
