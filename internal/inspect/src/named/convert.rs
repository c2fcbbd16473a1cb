//! Converts an NFA with named states to its DFA and its minimal DFA, with the compiler's algorithms.
//!
//! [`Nfa`] reads bytes, so each symbol is encoded as its number. With more than 256 symbols that takes several
//! bytes, and the states between those bytes are left out of the results.

use std::collections::{HashMap, HashSet};

use lexgen_compiler::automata::minimize::minimize;
use lexgen_compiler::automata::{Dfa, DfaState, Nfa, NfaState, Tag};
use lexgen_compiler::{Error, Limits};

use super::builder::check_moves;
use super::{Automaton, Move, Stage, State, StateId, Symbol, primed, sorted};

/// An NFA that is ready to run.
pub(crate) struct Simulator<'n> {
    named: &'n Automaton,
    /// Its first states are those of `named`.
    coded: Nfa,
    /// How many bytes encode one symbol.
    width: usize,
}

/// The result of the subset construction.
pub(crate) struct Subsets<'n> {
    pub dfa: Automaton,
    nfa: &'n Automaton,
    coded: Dfa,
    /// What each state of `dfa` is in `coded`.
    origins: Vec<DfaState>,
}

/// The result of minimization.
pub(crate) struct Minimal {
    pub dfa: Automaton,
    /// The states of the larger DFA that each state stands for.
    pub groups: Vec<Vec<StateId>>,
    /// Its states from which nothing is accepted.
    pub dead: Vec<StateId>,
}

impl Automaton {
    /// This NFA at a later stage. In a complete DFA, missing moves lead to a dead state.
    ///
    /// # Errors
    /// If the DFA exceeds the limits.
    pub fn convert(&self, stage: Stage, is_complete: bool, limits: &Limits) -> Result<Self, Error> {
        if stage == Stage::Nfa {
            return Ok(self.clone());
        }
        let subsets = Simulator::new(self).determinize(limits)?;
        let (mut dfa, dead) = if stage == Stage::Dfa {
            (subsets.dfa, Vec::new())
        } else {
            let minimal = subsets.minimize();
            (minimal.dfa, subsets.members(&minimal.dead))
        };
        if is_complete {
            check_moves(dfa.states.len() * dfa.alphabet.len())?;
            dfa.complete(self.subset(dead));
        }
        Ok(dfa)
    }

    fn subset(&self, members: Vec<StateId>) -> State {
        State { name: self.set(&members), accepts: self.any_accepts(&members), members, moves: Vec::new() }
    }

    fn deterministic(&self, stage: Stage, states: Vec<State>) -> Self {
        let mut dfa = Self { stage, states, starts: vec![StateId(0)], alphabet: self.alphabet.clone() };
        dfa.tell_names_apart();
        dfa
    }

    /// Makes the names unique. Two different sets can be written alike if the names of their members contain
    /// commas.
    pub(super) fn tell_names_apart(&mut self) {
        let mut taken = HashSet::new();
        for state in &mut self.states {
            state.name = primed(std::mem::take(&mut state.name), |name| taken.contains(name));
            taken.insert(state.name.clone());
        }
    }

    fn complete(&mut self, dead: State) {
        if self.states.iter().all(|state| state.moves.len() == self.alphabet.len()) {
            return;
        }
        // For the empty language, the one state of the minimal DFA is the dead state.
        if self.stage != Stage::Minimal || self.states.iter().any(|state| state.accepts) {
            self.states.push(dead);
            self.tell_names_apart();
        }
        let to = StateId(self.states.len() as u32 - 1);
        let to_dead: Vec<_> = self.symbols().map(|symbol| Move { on: Some(symbol), to }).collect();
        for state in &mut self.states {
            for known in std::mem::replace(&mut state.moves, to_dead.clone()) {
                state.moves[known.on.expect("a DFA has no empty moves").0 as usize] = known;
            }
        }
    }
}

impl<'n> Simulator<'n> {
    pub fn new(named: &'n Automaton) -> Self {
        let width = 1 + (named.alphabet.len().saturating_sub(1).max(1).ilog2() / 8) as usize;
        let mut coded = Nfa::new();
        let states: Vec<_> = named.ids().map(|_| coded.add_state()).collect();
        named.starts.iter().for_each(|start| coded.add_start(states[start.index()]));
        let mut between = HashMap::new();
        for (state, &from) in named.states.iter().zip(&states) {
            if state.accepts {
                coded.set_accept(from, Tag(0));
            }
            for &Move { on, to } in &state.moves {
                let Some(Symbol(number)) = on else {
                    coded.add_epsilon(from, states[to.index()]);
                    continue;
                };
                let (code, mut at) = (number.to_be_bytes(), from);
                for &byte in &code[4 - width..3] {
                    at = *between.entry((at, byte)).or_insert_with(|| {
                        let next = coded.add_state();
                        coded.add_edge(at, byte..=byte, next);
                        next
                    });
                }
                coded.add_edge(at, code[3]..=code[3], states[to.index()]);
            }
        }
        Self { named, coded, width }
    }

    pub fn epsilon_closure(&self, states: &[StateId]) -> Vec<StateId> {
        let states: Vec<_> = states.iter().map(|state| NfaState(state.0)).collect();
        self.coded.epsilon_closure(&states).into_iter().map(|state| StateId(state.0)).collect()
    }

    pub fn determinize(&self, limits: &Limits) -> Result<Subsets<'n>, Error> {
        let coded = self.coded.determinize_within(limits).map_err(|error| {
            let help = "raise the limit with `--max-states N`; `lexgen accepts` runs an NFA without its DFA";
            error.diagnostics()[0].clone().with_help(help)
        })?;
        let members = |state| coded.key(state).members().map(|it| StateId(it.0));
        let is_named = |&state: &DfaState| members(state).all(|it| it.index() < self.named.states.len());
        let origins: Vec<_> = coded.states().filter(is_named).collect();
        let (mut states, mut moves) = (Vec::new(), 0);
        for &origin in &origins {
            let mut state = self.named.subset(members(origin).collect());
            for (number, to) in codes_from(&coded, origin, self.width) {
                let to = StateId(origins.partition_point(|&it| it < to) as u32);
                state.moves.push(Move { on: Some(Symbol(number)), to });
            }
            moves += state.moves.len();
            check_moves(moves)?;
            states.push(state);
        }
        Ok(Subsets { dfa: self.named.deterministic(Stage::Dfa, states), nfa: self.named, coded, origins })
    }
}

/// Each word of `width` bytes that can be read from a state, as a number, with where it leads.
fn codes_from(dfa: &Dfa, from: DfaState, width: usize) -> Vec<(u32, DfaState)> {
    let longer = |(prefix, state): (u32, DfaState)| {
        let edges = dfa.nodes[state.index()].edges.iter();
        edges.flat_map(move |it| (it.first..=it.last).map(move |byte| (prefix << 8 | u32::from(byte), it.to)))
    };
    (0..width).fold(vec![(0, from)], |words, _| words.into_iter().flat_map(longer).collect())
}

impl Subsets<'_> {
    /// Minimizes the DFA, and names each merged state by the union of its sets of NFA states. The names are
    /// unique, because the union accepts the same words as each merged set, and no other state does.
    pub fn minimize(&self) -> Minimal {
        let merged_into = minimize(&self.coded).merged_into;
        let blocks: Vec<_> = self.origins.iter().map(|origin| merged_into[origin.index()]).collect();
        let live = sorted(blocks.iter().flatten().collect());
        let id = |old: StateId| Some(StateId(live.binary_search(&&blocks[old.index()]?).ok()? as u32));
        let (mut groups, mut dead) = (vec![Vec::new(); live.len()], Vec::new());
        for old in self.dfa.ids() {
            id(old).map_or(&mut dead, |new| &mut groups[new.index()]).push(old);
        }
        // Even the empty language needs a start.
        if groups.is_empty() {
            groups.push(std::mem::take(&mut dead));
        }
        let merge = |group: &Vec<StateId>| {
            let moves = self.dfa.state(group[0]).moves.iter();
            let moves = moves.filter_map(|old| Some(Move { to: id(old.to)?, ..*old })).collect();
            State { moves, ..self.nfa.subset(self.members(group)) }
        };
        Minimal {
            dfa: self.nfa.deterministic(Stage::Minimal, groups.iter().map(merge).collect()),
            groups,
            dead,
        }
    }

    fn members(&self, states: &[StateId]) -> Vec<StateId> {
        sorted(states.iter().flat_map(|&state| &self.dfa.state(state).members).copied().collect())
    }
}
