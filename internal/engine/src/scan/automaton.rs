//! What the textbook scanner needs from a DFA, so that it serves both tables and the lazy DFA.

use lexgen_format::{Code, Look, ModeId, Packed, StateId, Test};

use crate::input::Input;
use crate::tables::Tables;

/// A DFA in which some states are forks.
///
/// A call through `&mut self` may renumber all states but the one it returns.
pub trait Automaton {
    /// A name for a state that outlasts renumbering.
    type Key: Ord;

    /// The start state of a mode.
    fn start(&mut self, mode: ModeId) -> StateId;

    /// What the state accepts, [`Code::NONE`] or [`Code::FORK`].
    fn code(&self, state: StateId) -> Code;

    /// The transition on the start of `text`, which is not empty, and how many bytes it reads.
    fn step(&mut self, state: StateId, text: &[u8]) -> (StateId, usize);

    /// Whether nothing leads on from the state, so that a stream need not wait for more.
    fn is_last(&self, state: StateId) -> bool;

    /// The test of a fork.
    fn test(&self, fork: StateId) -> Test;

    /// Whether an assertion holds, unless a stream must wait for that.
    fn holds(&self, input: &Input<'_>, look: Look, at: usize) -> Option<bool> {
        input.holds(look, at)
    }

    /// How many forks can follow each other without a cycle.
    fn max_forks(&self) -> usize {
        usize::MAX
    }

    /// A number for a fork that stays valid while its probe runs.
    fn hold(&mut self, fork: StateId) -> StateId {
        fork
    }

    /// The state in which the probe of a held fork starts.
    fn probe(&mut self, fork: StateId) -> StateId;

    /// The state that follows a fork.
    fn branch(&mut self, fork: StateId, holds: bool) -> StateId;

    /// The lasting name of a state.
    fn key(&mut self, state: StateId) -> Self::Key;
}

/// The DFA in a lexer's tables.
pub(crate) struct TableDfa<'t> {
    packed: Packed<'t>,
    identity: usize,
    /// A program whose grammars have no assertions is linked without their code.
    holds: fn(&Input<'_>, Look, usize) -> Option<bool>,
}

/// A state together with its tables, since a lexer may change tables and keep its record of failed scans.
/// Packed, it makes that record a third smaller.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
pub(crate) struct StateKey {
    state: StateId,
    tables: usize,
}

impl<'t> TableDfa<'t> {
    #[inline]
    pub fn new(tables: Tables<'t>, holds: fn(&Input<'_>, Look, usize) -> Option<bool>) -> Self {
        Self { packed: tables.packed(), identity: tables.identity(), holds }
    }
}

impl Automaton for TableDfa<'_> {
    type Key = StateKey;

    fn start(&mut self, mode: ModeId) -> StateId {
        self.packed.start_of(mode)
    }

    #[inline]
    fn code(&self, state: StateId) -> Code {
        self.packed.state(state).code
    }

    #[inline]
    fn step(&mut self, state: StateId, text: &[u8]) -> (StateId, usize) {
        let (symbol, len) = self.packed.symbol(text);
        (self.packed.next(state, symbol), len)
    }

    fn is_last(&self, state: StateId) -> bool {
        let record = self.packed.state(state);
        record.first > record.last && record.fallback == StateId::DEAD
    }

    fn test(&self, fork: StateId) -> Test {
        self.packed.test_of(fork)
    }

    fn holds(&self, input: &Input<'_>, look: Look, at: usize) -> Option<bool> {
        (self.holds)(input, look, at)
    }

    fn max_forks(&self) -> usize {
        self.packed.state_count()
    }

    fn probe(&mut self, fork: StateId) -> StateId {
        self.packed.probe_of(fork)
    }

    fn branch(&mut self, fork: StateId, holds: bool) -> StateId {
        self.packed.branch_of(fork, holds)
    }

    fn key(&mut self, state: StateId) -> StateKey {
        StateKey { state, tables: self.identity }
    }
}
