//! Whether two automata have one language, by the algorithm of Hopcroft and Karp.
//!
//! It searches the product breadth first, but passes over a pair of states whose equality follows from
//! the pairs before it. So it visits at most as many pairs as the two have states.

use std::collections::BTreeMap;

use lexgen_compiler::automata::dfa::legibility;
use lexgen_compiler::{Error, Limits};

use super::charset::Partition;
use super::{Automaton, CharSet, Stage, StateId, Symbol};

/// A shortest word that only one of two automata accepts.
#[derive(Debug)]
pub struct Difference {
    /// The word.
    pub word: String,
    /// Whether it is the first that accepts it.
    pub is_in_first: bool,
}

/// A state of each DFA. `None` is the dead state.
type Pair = [Option<StateId>; 2];

struct Visit {
    states: Pair,
    /// The earlier visit and the symbol that led here.
    from: Option<(usize, Symbol)>,
}

impl Automaton {
    /// What tells two NFAs apart, if anything does. Their alphabets may differ.
    ///
    /// # Errors
    /// If the DFA of either passes the limits.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Option<Difference>, Error> {
        let dfas = [self.convert(Stage::Dfa, false, limits)?, other.convert(Stage::Dfa, false, limits)?];
        let joint = Partition::new(&self.alphabet.iter().chain(&other.alphabet).collect::<Vec<_>>());
        let parts: [_; 2] = joint.parts.split_at(self.alphabet.len()).into();
        // Node 0 is the dead state of both.
        let firsts = [1, 1 + dfas[0].states.len()];
        let nodes = |pair: Pair| [0, 1].map(|side| pair[side].map_or(0, |it| firsts[side] + it.index()));
        let mut classes = DisjointSets((0..firsts[1] + dfas[1].states.len()).collect());
        let mut visits = vec![Visit { states: [0, 1].map(|side| Some(dfas[side].starts[0])), from: None }];
        classes.join(nodes(visits[0].states));
        let mut index = 0;
        while let Some(&Visit { states, from }) = visits.get(index) {
            let accepts = [0, 1].map(|side| dfas[side].any_accepts(states[side].as_slice()));
            if accepts[0] != accepts[1] {
                let steps: Vec<_> =
                    std::iter::successors(from, |&(earlier, _)| visits[earlier].from).collect();
                let word = steps.iter().rev().map(|(_, it)| sample(&joint.alphabet[it.0 as usize])).collect();
                return Ok(Some(Difference { word, is_in_first: accepts[0] }));
            }
            let mut successors = BTreeMap::<Symbol, Pair>::new();
            for side in [0, 1] {
                for edge in states[side].iter().flat_map(|&state| &dfas[side].state(state).moves) {
                    for &symbol in edge.on.iter().flat_map(|own| &parts[side][own.0 as usize]) {
                        successors.entry(symbol).or_default()[side] = Some(edge.to);
                    }
                }
            }
            let new = successors.into_iter().filter(|&(_, states)| classes.join(nodes(states)));
            visits.extend(new.map(|(symbol, states)| Visit { states, from: Some((index, symbol)) }));
            index += 1;
        }
        Ok(None)
    }
}

/// The character of a set that reads best in an example.
fn sample(set: &CharSet) -> char {
    let rank = |unit: &char| match unit.is_ascii() {
        true => (unit.is_control(), legibility(*unit as u8)),
        false => (!unit.is_alphanumeric(), u8::MAX),
    };
    set.chars().take(256).min_by_key(rank).expect("a symbol has a character")
}

/// Union-find: the parent of each node.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    /// Returns whether the two were apart.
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
