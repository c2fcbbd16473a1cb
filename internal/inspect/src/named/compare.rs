//! Tests whether two automata with named states accept the same language.
//!
//! Their alphabets may differ, so both are first split into common symbols.

use std::collections::BTreeMap;

use lexgen_compiler::automata::dfa::legibility;
use lexgen_compiler::automata::equivalence::{Pair, shortest_difference};
use lexgen_compiler::{Error, Limits};

use super::charset::Partition;
use super::{Automaton, CharSet, Stage, Symbol};

/// A shortest word that only one of two automata accepts.
#[derive(Debug)]
pub struct Difference {
    /// The word.
    pub word: String,
    /// Whether it is the first that accepts it.
    pub is_in_first: bool,
}

impl Automaton {
    /// A shortest word that only one of two NFAs accepts, or `None` if they are equivalent. Their alphabets may
    /// differ.
    ///
    /// # Errors
    /// If the DFA of either exceeds the limits.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Option<Difference>, Error> {
        let dfas = [self.convert(Stage::Dfa, false, limits)?, other.convert(Stage::Dfa, false, limits)?];
        let joint = Partition::new(&self.alphabet.iter().chain(&other.alphabet).collect::<Vec<_>>());
        let parts: [_; 2] = joint.parts.split_at(self.alphabet.len()).into();
        let state = |pair: Pair, side: usize| pair[side].map(|number| &dfas[side].states[number]);
        let accepts = |pair, side| state(pair, side).is_some_and(|state| state.accepts);
        let successors = |pair| {
            let mut successors = BTreeMap::<Symbol, Pair>::new();
            for side in [0, 1] {
                for edge in state(pair, side).iter().flat_map(|state| &state.moves) {
                    for &symbol in edge.on.iter().flat_map(|own| &parts[side][own.0 as usize]) {
                        successors.entry(symbol).or_default()[side] = Some(edge.to.index());
                    }
                }
            }
            successors.into_iter().collect()
        };
        let starts = dfas.each_ref().map(|dfa| Some(dfa.starts[0].index()));
        let sizes = dfas.each_ref().map(|dfa| dfa.states.len());
        let found =
            shortest_difference(starts, sizes, |pair| accepts(pair, 0) != accepts(pair, 1), successors);
        Ok(found.map(|(symbols, pair)| Difference {
            word: symbols.iter().map(|symbol| sample(&joint.alphabet[symbol.0 as usize])).collect(),
            is_in_first: accepts(pair, 0),
        }))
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
