//! Builds new automata from old ones: without ε moves, reversed, complemented, and the product of two.

use std::collections::{BTreeMap, HashMap};

use lexgen_compiler::limits::Limit;
use lexgen_compiler::{Error, Limits};

use super::builder::{Builder, Label, check_moves};
use super::charset::{CharSet, Partition};
use super::convert::Simulator;
use super::{Automaton, Move, Stage, State, StateId, Symbol, sorted};

/// Which words the product of two automata accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Product {
    /// Those of either.
    Union,
    /// Those of both.
    Intersection,
    /// Those of the first that the second rejects.
    Difference,
}

impl Product {
    fn accepts(self, [first, second]: [bool; 2]) -> bool {
        match self {
            Self::Union => first || second,
            Self::Intersection => first && second,
            Self::Difference => first && !second,
        }
    }

    /// Whether a word could still be accepted, given which of the two are not in their dead state.
    fn is_alive(self, alive: [bool; 2]) -> bool {
        self.accepts(alive) || self.accepts([alive[0], false])
    }
}

impl Automaton {
    /// Whether it has one start, no ε move, and at most one move for each state and symbol.
    pub fn is_deterministic(&self) -> bool {
        let is_plain = |state: &State| {
            state.moves.iter().all(|it| it.on.is_some())
                && state.moves.windows(2).all(|it| it[0].on != it[1].on)
        };
        self.starts.len() == 1 && self.states.iter().all(is_plain)
    }

    /// The DFA of the subset construction. If this is a DFA already, its states keep their names.
    ///
    /// # Errors
    /// If the DFA exceeds the limits.
    pub fn to_dfa(&self, is_complete: bool, limits: &Limits) -> Result<Self, Error> {
        let mut dfa = self.convert(Stage::Dfa, is_complete, limits)?;
        if self.is_deterministic() {
            for state in &mut dfa.states {
                if let [only] = state.members[..] {
                    self.name(only).clone_into(&mut state.name);
                }
            }
            dfa.tell_names_apart();
        }
        Ok(dfa)
    }

    /// The ε-closure of each state.
    ///
    /// # Errors
    /// If they are too large together.
    pub(crate) fn closures(&self) -> Result<Vec<Vec<StateId>>, Error> {
        let (simulator, mut total) = (Simulator::new(self), 0);
        let closure = |id| {
            let has_epsilons = self.state(id).moves.first().is_some_and(|it| it.on.is_none());
            let closure = if has_epsilons { simulator.epsilon_closure(&[id]) } else { vec![id] };
            total += closure.iter().map(|&it| self.state(it).moves.len()).sum::<usize>();
            check_moves(total).map(|()| closure)
        };
        self.ids().map(closure).collect()
    }

    /// An NFA with the same states and no ε move. Each state takes over the moves of its ε-closure, and accepts
    /// if that does.
    ///
    /// # Errors
    /// If it would have too many transitions.
    pub fn without_epsilons(&self) -> Result<Self, Error> {
        let state = |(id, closure): (StateId, Vec<StateId>)| {
            let moves = closure.iter().flat_map(|&it| &self.state(it).moves).filter(|it| it.on.is_some());
            State {
                name: self.name(id).to_owned(),
                accepts: self.any_accepts(&closure),
                members: vec![id],
                moves: sorted(moves.copied().collect()),
            }
        };
        let states = self.ids().zip(self.closures()?).map(state).collect();
        Ok(Self { stage: Stage::Nfa, states, starts: self.starts.clone(), alphabet: self.alphabet.clone() })
    }

    /// An NFA for the words read backwards. Every edge is turned round, and start and accepting states swap.
    ///
    /// # Errors
    /// If it exceeds the limits.
    pub fn reversed(&self, limits: &Limits) -> Result<Self, Error> {
        let (mut nfa, labels) = self.states_and_alphabet();
        for (from, Move { on, to }) in self.edges() {
            nfa.add_edge(to, on.map(|it| labels[it.index()]), from);
        }
        self.starts.iter().for_each(|&start| nfa.set_accept(start));
        self.ids().filter(|&id| self.state(id).accepts).for_each(|id| nfa.add_start(id));
        if !nfa.has_start() {
            let start = nfa.new_state("start".to_owned());
            nfa.add_start(start);
        }
        nfa.finish(limits)
    }

    /// The same automaton, with these characters added to its alphabet.
    ///
    /// # Errors
    /// If it exceeds the limits.
    pub fn with_alphabet(&self, characters: &str, limits: &Limits) -> Result<Self, Error> {
        let (mut nfa, labels) = self.states_and_alphabet();
        let class = characters.starts_with('[').then(|| regex_syntax::parse(characters).ok()).flatten();
        match class.as_ref().and_then(CharSet::from_hir) {
            Some(class) => _ = nfa.label(class),
            None => characters.chars().for_each(|unit| _ = nfa.label(CharSet::of(unit))),
        }
        for (from, Move { on, to }) in self.edges() {
            nfa.add_edge(from, on.map(|it| labels[it.index()]), to);
        }
        self.starts.iter().for_each(|&start| nfa.add_start(start));
        self.ids().filter(|&id| self.state(id).accepts).for_each(|id| nfa.set_accept(id));
        nfa.finish(limits)
    }

    /// A DFA for the words over its alphabet that it rejects.
    ///
    /// # Errors
    /// If the DFA exceeds the limits.
    pub fn complement(&self, limits: &Limits) -> Result<Self, Error> {
        let mut dfa = self.to_dfa(true, limits)?;
        for (id, state) in dfa.ids().zip(&mut dfa.states) {
            state.accepts = !state.accepts;
            state.members = vec![id];
        }
        Ok(dfa)
    }

    /// A DFA that runs the DFAs of both side by side. Its states are the pairs that can be reached.
    ///
    /// # Errors
    /// If any of the three DFAs exceeds the limits.
    pub fn product(&self, other: &Self, product: Product, limits: &Limits) -> Result<Self, Error> {
        let dfas = [self.to_dfa(false, limits)?, other.to_dfa(false, limits)?];
        let both = SideBySide::new(&dfas);
        let (mut pairs, mut numbers) = (vec![both.start()], HashMap::from([(both.start(), StateId(0))]));
        let (mut states, mut total) = (Vec::new(), 0);
        while let Some(&pair) = pairs.get(states.len()) {
            if pairs.len() > limits.max_states {
                return Err(Error::plain(format!("the product {}", Limit::States.excess(limits))));
            }
            let successors = both.successors(pair).into_iter();
            let alive = successors.filter(|(_, to)| product.is_alive(to.map(|it| it.is_some())));
            let mut number = |to| {
                *numbers.entry(to).or_insert_with(|| {
                    pairs.push(to);
                    StateId(pairs.len() as u32 - 1)
                })
            };
            let moves: Vec<_> = alive.map(|(symbol, to)| Move { on: Some(symbol), to: number(to) }).collect();
            total += moves.len();
            check_moves(total)?;
            let [first, second] = [0, 1].map(|side| both.state(pair, side).map_or("{}", |it| &it.name));
            states.push(State {
                name: format!("({first},{second})"),
                accepts: product.accepts(both.accepts(pair)),
                members: vec![StateId(states.len() as u32)],
                moves,
            });
        }
        let mut dfa =
            Self { stage: Stage::Dfa, states, starts: vec![StateId(0)], alphabet: both.joint.alphabet };
        dfa.tell_names_apart();
        Ok(dfa)
    }

    /// A builder that has the states under their present numbers, and the label of each symbol.
    fn states_and_alphabet(&self) -> (Builder, Vec<Label>) {
        let mut nfa = Builder::default();
        self.states.iter().for_each(|state| _ = nfa.new_state(state.name.clone()));
        let labels = self.alphabet.iter().map(|set| nfa.label(set.clone())).collect();
        (nfa, labels)
    }
}

/// A state of each of two DFAs. `None` is the dead state.
type Pair = [Option<usize>; 2];

/// Two DFAs that read the same word. Their alphabets may differ, so both are split into common symbols.
pub(super) struct SideBySide<'d> {
    dfas: &'d [Automaton; 2],
    pub joint: Partition,
}

impl<'d> SideBySide<'d> {
    pub fn new(dfas: &'d [Automaton; 2]) -> Self {
        Self { dfas, joint: Partition::new(&dfas.iter().flat_map(|dfa| &dfa.alphabet).collect::<Vec<_>>()) }
    }

    pub fn start(&self) -> Pair {
        self.dfas.each_ref().map(|dfa| Some(dfa.starts[0].index()))
    }

    pub fn accepts(&self, pair: Pair) -> [bool; 2] {
        [0, 1].map(|side| self.state(pair, side).is_some_and(|state| state.accepts))
    }

    /// The common symbols that either state reads, in order, with where they lead.
    pub fn successors(&self, pair: Pair) -> Vec<(Symbol, Pair)> {
        let parts: [_; 2] = self.joint.parts.split_at(self.dfas[0].alphabet.len()).into();
        let mut successors = BTreeMap::<Symbol, Pair>::new();
        for side in [0, 1] {
            for edge in self.state(pair, side).iter().flat_map(|state| &state.moves) {
                for &symbol in edge.on.iter().flat_map(|own| &parts[side][own.index()]) {
                    successors.entry(symbol).or_default()[side] = Some(edge.to.index());
                }
            }
        }
        successors.into_iter().collect()
    }

    fn state(&self, pair: Pair, side: usize) -> Option<&'d State> {
        pair[side].map(|number| &self.dfas[side].states[number])
    }
}
