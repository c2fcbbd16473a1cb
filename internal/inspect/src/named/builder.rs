//! Collects the states and edges of an NFA, and then works out its alphabet.
//!
//! The labels of edges may overlap. `finish` splits them into disjoint symbols.

use std::collections::HashMap;

use lexgen_compiler::limits::Limit;
use lexgen_compiler::{Error, Limits};

use super::charset::Partition;
use super::{Automaton, CharSet, Move, Stage, State, StateId, primed, sorted};

/// With no more characters than this, each is a symbol of its own: `[01]` has two columns.
const SMALL_ALPHABET: usize = 8;

/// How many transitions an automaton may have, with a class counted once for each of its symbols.
const MOST_MOVES: usize = 10_000_000;

#[derive(Default)]
pub(crate) struct Builder {
    states: Vec<State>,
    ids: HashMap<String, StateId>,
    starts: Vec<StateId>,
    labels: HashMap<CharSet, Label>,
    edges: Vec<(StateId, Option<Label>, StateId)>,
}

/// The number of a set of characters that edges read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label(usize);

impl Builder {
    /// The state with this name, which is added if it is new.
    pub fn state(&mut self, name: &str) -> StateId {
        self.ids.get(name).copied().unwrap_or_else(|| self.new_state(name.to_owned()))
    }

    /// Adds a state, with primes after its name if that is taken.
    pub fn new_state(&mut self, name: String) -> StateId {
        let (name, id) = (primed(name, |it| self.ids.contains_key(it)), StateId(self.states.len() as u32));
        self.ids.insert(name.clone(), id);
        self.states.push(State { name, ..State::default() });
        id
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.states[state.index()].name
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn has_start(&self) -> bool {
        !self.starts.is_empty()
    }

    pub fn add_start(&mut self, state: StateId) {
        self.starts.push(state);
    }

    pub fn set_accept(&mut self, state: StateId) {
        self.states[state.index()].accepts = true;
    }

    /// Makes the characters part of the alphabet.
    pub fn label(&mut self, characters: CharSet) -> Label {
        let next = Label(self.labels.len());
        *self.labels.entry(characters).or_insert(next)
    }

    /// With no label, the edge reads nothing.
    pub fn add_edge(&mut self, from: StateId, label: Option<Label>, to: StateId) {
        self.edges.push((from, label, to));
    }

    /// The NFA, with its states in the order of their names.
    pub fn finish(self, limits: &Limits) -> Result<Automaton, Error> {
        if self.len() > limits.max_nfa_states {
            return Err(Error::plain(format!("the automaton {}", Limit::NfaStates.excess(limits))));
        }
        let Partition { alphabet, parts } = self.partition();
        let edges = sorted(self.edges);
        check_moves(edges.iter().map(|(_, label, _)| label.map_or(1, |it| parts[it.0].len())).sum())?;
        let mut by_name: Vec<_> = self.states.into_iter().enumerate().collect();
        by_name.sort_by_cached_key(|(_, state)| natural_order(&state.name));
        let (mut ids, mut states) = (vec![StateId(0); by_name.len()], Vec::new());
        for (old, state) in by_name {
            ids[old] = StateId(states.len() as u32);
            states.push(State { members: vec![ids[old]], ..state });
        }
        for (from, label, to) in edges {
            let (moves, to) = (&mut states[ids[from.index()].index()].moves, ids[to.index()]);
            match label {
                None => moves.push(Move { on: None, to }),
                Some(label) => moves.extend(parts[label.0].iter().map(|&it| Move { on: Some(it), to })),
            }
        }
        states.iter_mut().for_each(|state| state.moves = sorted(std::mem::take(&mut state.moves)));
        let starts = sorted(self.starts.iter().map(|start| ids[start.index()]).collect());
        Ok(Automaton { stage: Stage::Nfa, states, starts, alphabet })
    }

    fn partition(&self) -> Partition {
        let mut labels: Vec<_> = self.labels.iter().collect();
        labels.sort_unstable_by_key(|&(_, label)| label);
        let all = CharSet::union_of(self.labels.keys());
        let single_characters: Vec<_> =
            all.chars().take_while(|_| all.len() <= SMALL_ALPHABET).map(CharSet::of).collect();
        Partition::new(&labels.into_iter().map(|(set, _)| set).chain(&single_characters).collect::<Vec<_>>())
    }
}

pub(super) fn check_moves(count: usize) -> Result<(), Error> {
    let refusal = || Error::plain(format!("the automaton needs more than {MOST_MOVES} transitions"));
    if count > MOST_MOVES { Err(refusal()) } else { Ok(()) }
}

/// A key that compares runs of digits as numbers, so that `q2` comes before `q10`.
fn natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_vec())).collect()
}
