//! Runs an NFA on a word, and keeps the sets of states on the way.

use super::indices;
use crate::named::{Automaton, Simulator, StateId};

/// Where an automaton is after it has read a part of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunStep {
    /// The character that was just read. It is `None` in the first step.
    pub read: Option<char>,
    /// The states that one edge has led to. In the first step, these are the start states.
    pub moved: Vec<usize>,
    /// The ε-closure of `moved`, which is all the states that the automaton is in.
    pub states: Vec<usize>,
    /// Whether the word would be accepted if it ended here.
    pub accepts: bool,
}

/// A step for the start, and one for each character of `word`.
pub fn run_steps(nfa: &Automaton, word: &str) -> Vec<RunStep> {
    let (simulator, mut states) = (Simulator::new(nfa), Vec::<StateId>::new());
    let step = |read: Option<char>| {
        let moved = match read {
            None => nfa.starts.clone(),
            Some(unit) => nfa.symbol(unit).map_or(Vec::new(), |it| nfa.move_on(&states, Some(it))),
        };
        states = simulator.epsilon_closure(&moved);
        RunStep { read, moved: indices(&moved), states: indices(&states), accepts: nfa.any_accepts(&states) }
    };
    [None].into_iter().chain(word.chars().map(Some)).map(step).collect()
}

/// The word that a user means. A lone `ε` is the empty word, unless that letter is in the alphabet.
pub(crate) fn word_of<'t>(nfa: &Automaton, text: &'t str) -> &'t str {
    let is_empty =
        text.parse().is_ok_and(|unit| matches!(unit, 'ε' | 'ϵ' | 'λ') && nfa.symbol(unit).is_none());
    if is_empty { "" } else { text }
}
