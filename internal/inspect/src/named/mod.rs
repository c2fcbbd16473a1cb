//! Automata as they are on paper: states have names, and edges read characters.
//!
//! The subset construction and minimization are the generator's own, run on numbered symbols.

mod book;
mod builder;
mod charset;
mod compare;
mod convert;
mod operations;
mod textbook;

pub(crate) use book::{Dialect, Mistake, SPECIAL, translate};
pub(crate) use builder::Builder;
pub use charset::CharSet;
pub(crate) use convert::{Minimal, Simulator};
pub use operations::Product;
pub(crate) use textbook::{Letters, thompson};

/// How far an automaton has been converted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// As it was written, or after Thompson's construction.
    Nfa,
    /// After the subset construction.
    Dfa,
    /// After minimization.
    Minimal,
}

/// An NFA or a DFA.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The last construction that was applied to it.
    pub stage: Stage,
    /// The states, which all have different names.
    pub states: Vec<State>,
    /// The start states, sorted. There is at least one.
    pub starts: Vec<StateId>,
    /// What each symbol stands for. The sets are disjoint, and ordered by their first characters.
    pub alphabet: Vec<CharSet>,
}

/// A state of an [`Automaton`].
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The user's name, or a set of them such as `{q0,q1}`.
    pub name: String,
    /// Whether it accepts.
    pub accepts: bool,
    /// The states of the NFA that it stands for, in order. In the NFA, that is itself.
    pub members: Vec<StateId>,
    /// The transitions, sorted by their symbols and then their targets.
    pub moves: Vec<Move>,
}

/// A transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// The symbol that it reads, or `None` for an epsilon move.
    pub on: Option<Symbol>,
    /// Where it leads.
    pub to: StateId,
}

/// An index into [`Automaton::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(u32);

/// An index into [`Automaton::alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl StateId {
    /// The position of the state in its automaton.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Symbol {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Automaton {
    /// The name of a state.
    pub fn name(&self, state: StateId) -> &str {
        &self.state(state).name
    }

    /// The characters of a symbol.
    pub fn characters(&self, symbol: Symbol) -> &CharSet {
        &self.alphabet[symbol.0 as usize]
    }

    /// Every transition, with the state that it starts from.
    pub fn edges(&self) -> impl Iterator<Item = (StateId, Move)> + '_ {
        self.ids().flat_map(|from| self.state(from).moves.iter().map(move |&edge| (from, edge)))
    }

    /// Calls the states `A` to `Z`, then `AA`, `AB` and so on.
    pub fn name_by_letters(&mut self) {
        for (number, state) in self.states.iter_mut().enumerate() {
            let digits = std::iter::successors(Some(number), |rest| (rest / 26).checked_sub(1));
            let letters: Vec<_> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
            state.name = letters.into_iter().rev().collect();
        }
    }

    /// The name, with primes after it if a state has it.
    pub(crate) fn free_name(&self, name: &str) -> String {
        primed(name.to_owned(), |name| self.states.iter().any(|state| state.name == name))
    }

    pub(crate) fn state(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len() as u32).map(StateId)
    }

    pub(crate) fn is_start(&self, state: StateId) -> bool {
        self.starts.binary_search(&state).is_ok()
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.alphabet.len() as u32).map(Symbol)
    }

    pub(crate) fn symbol(&self, unit: char) -> Option<Symbol> {
        self.symbols().find(|&symbol| self.characters(symbol).contains(unit))
    }

    /// A set of states as it is written, such as `{q0,q1}`.
    pub(crate) fn set(&self, states: &[StateId]) -> String {
        self.set_of(states.iter().map(|state| state.index()))
    }

    pub(crate) fn set_of(&self, indices: impl Iterator<Item = usize>) -> String {
        format!("{{{}}}", indices.map(|it| self.states[it].name.as_str()).collect::<Vec<_>>().join(","))
    }

    pub(crate) fn any_accepts(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.state(state).accepts)
    }

    /// The states that one edge leads to from `states`, in order: the textbook's *move*.
    pub(crate) fn move_on(&self, states: &[StateId], on: Option<Symbol>) -> Vec<StateId> {
        let targets = states.iter().flat_map(|&state| {
            let moves = &self.state(state).moves;
            let from_first = moves[moves.partition_point(|it| it.on < on)..].iter();
            from_first.take_while(|it| it.on == on).map(|it| it.to)
        });
        sorted(targets.collect())
    }
}

impl State {
    /// Each target with all that leads to it, in the order of the moves.
    pub(crate) fn moves_by_target(&self) -> Vec<(Vec<Option<Symbol>>, StateId)> {
        let mut moves = self.moves.clone();
        moves.sort_by_key(|it| it.to);
        let groups = moves.chunk_by(|a, b| a.to == b.to);
        sorted(groups.map(|group| (group.iter().map(|it| it.on).collect(), group[0].to)).collect())
    }
}

pub(crate) fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// The first of `name`, `name'`, `name''` and so on that is free.
pub(crate) fn primed(mut name: String, is_taken: impl Fn(&str) -> bool) -> String {
    while is_taken(&name) {
        name.push('\'');
    }
    name
}
