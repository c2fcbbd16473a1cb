//! Tests whether two automata with named states accept the same language.

use lexgen_compiler::automata::equivalence::shortest_difference;
use lexgen_compiler::{Error, Limits};

use super::operations::SideBySide;
use super::{Automaton, Stage};

/// A shortest word that only one of two automata accepts.
#[derive(Debug, PartialEq)]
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
        let (both, sizes) = (SideBySide::new(&dfas), dfas.each_ref().map(|dfa| dfa.states.len()));
        let differ = |pair| matches!(both.accepts(pair), [true, false] | [false, true]);
        let found = shortest_difference(both.start(), sizes, differ, |pair| both.successors(pair));
        Ok(found.map(|(symbols, pair)| Difference {
            word: symbols.iter().map(|symbol| both.joint.alphabet[symbol.index()].sample()).collect(),
            is_in_first: both.accepts(pair)[0],
        }))
    }
}
