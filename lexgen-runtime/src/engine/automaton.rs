//! What the plain scanner needs from a DFA, so that tables and the lazy DFA share one scanner.

use super::Look;
use crate::tables::{Mark, ModeId};

/// A state of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

/// The question that a fork asks about the current position.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// Does this assertion hold?
    Look(Look),
    /// Does the automaton accept anything from [`Automaton::probe`] on? Probes do not nest.
    Probe,
}

/// The result of a scan that never falls back.
#[derive(Clone, Copy, Debug)]
pub struct Quick {
    /// The longest match, or [`Mark::STUCK`] if it takes the full scanner to tell.
    pub mark: Mark,
    /// How far the scan got.
    pub len: usize,
}

/// A DFA over bytes in which some states are forks.
///
/// A call through `&mut self` may renumber all states but the one it returns.
pub trait Automaton {
    /// The start state of a mode.
    fn start(&mut self, mode: ModeId) -> StateId;

    /// What the state accepts, [`Mark::NONE`] or [`Mark::FORK`].
    fn mark(&self, state: StateId) -> Mark;

    /// The transition on `byte`.
    fn step(&mut self, state: StateId, byte: u8) -> StateId;

    /// Whether no byte leads on from the state, so that a stream need not wait for one.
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

    /// Tries to match at the start of `text` the cheap way. `complete` says that the input ends with it.
    fn quick(&mut self, mode: ModeId, text: &[u8], complete: bool) -> Quick;

    /// A number for the state that outlasts renumbering, until [`Self::forget_keys`].
    fn make_key(&mut self, state: StateId) -> u32 {
        state.0
    }

    /// The number that [`Self::make_key`] gave the state, if it did.
    fn find_key(&self, state: StateId) -> Option<u32> {
        Some(state.0)
    }

    /// Says that no key is in use any more.
    fn forget_keys(&mut self) {}

    /// Another automaton for the same grammar. Tables are shared instead, and give `None`.
    #[cfg(feature = "alloc")]
    fn duplicate(&self) -> Option<alloc::boxed::Box<dyn Automaton + Send>> {
        None
    }
}
