//! What the textbook scanner needs from a DFA, so that it serves both tables and the lazy DFA.

use crate::format::{Code, ModeId, Packed, StateId, Test};

/// A DFA in which some states are forks.
///
/// A call through `&mut self` may renumber all states but the one it returns.
pub trait Automaton {
    /// A name for a state that outlasts renumbering.
    type Key: Ord + Clone;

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

impl Automaton for Packed<'_> {
    type Key = StateId;

    #[inline]
    fn start(&mut self, mode: ModeId) -> StateId {
        self.start_of(mode)
    }

    #[inline]
    fn code(&self, state: StateId) -> Code {
        self.state(state).code
    }

    #[inline]
    fn step(&mut self, state: StateId, text: &[u8]) -> (StateId, usize) {
        let (symbol, len) = self.symbol(text);
        (self.next(state, symbol), len)
    }

    fn is_last(&self, state: StateId) -> bool {
        let record = self.state(state);
        record.first > record.last && record.fallback == StateId::DEAD
    }

    fn test(&self, fork: StateId) -> Test {
        self.test_of(fork)
    }

    fn max_forks(&self) -> usize {
        self.state_count()
    }

    fn probe(&mut self, fork: StateId) -> StateId {
        self.probe_of(fork)
    }

    fn branch(&mut self, fork: StateId, holds: bool) -> StateId {
        self.branch_of(fork, holds)
    }

    fn key(&mut self, state: StateId) -> StateId {
        state
    }
}
