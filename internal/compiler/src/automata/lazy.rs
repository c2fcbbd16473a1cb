//! The lazy DFA, which does the subset construction one transition at a time, when the input needs it.
//!
//! The states are kept in a cache that is cleared when it is full. So any call that may add a state invalidates
//! the entries that the caller holds, except the one that it returns.

use std::mem::take;
use std::sync::Arc;

use super::classes::ByteClasses;
use super::closure::{Closure, Key, Keying};
use super::interner::Interner;
use super::label::Label;
use super::{Nfa, NfaState, Tag};

/// A DFA whose states are built on first use, so that its memory is bounded whatever the NFA.
///
/// ```
/// use lexgen_core::automata::{LazyDfa, Nfa};
///
/// // The whole DFA would have two million states.
/// let mut dfa = LazyDfa::new(Nfa::from_regex("[ab]*a[ab]{20}")?, 1 << 20);
/// assert!(dfa.run("a".repeat(21)).is_some());
/// assert!(dfa.cached_states() < 30);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LazyDfa {
    nfa: Arc<Nfa>,
    #[doc(hidden)]
    pub classes: ByteClasses,
    /// A row has `1 << shift` entries.
    shift: u32,
    capacity: usize,
    closure: Closure,
    subsets: Interner,
    /// The label of each state, which a scan can reach faster here than in its key.
    labels: Vec<Label>,
    /// A row for each state. Forks keep their branches in the first entries.
    #[doc(hidden)]
    pub table: Vec<Entry>,
    /// Where each mode starts, once known.
    #[doc(hidden)]
    pub starts: Vec<Entry>,
    seeds: Vec<NfaState>,
    key: Vec<u32>,
}

/// The offset of a state's row in the table, or one of the constants. Forks, the dead state and unknown entries
/// are all at least [`Entry::FORK`], so a scan needs one comparison to notice them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry(pub u32);

impl Entry {
    /// Added to the row of a fork.
    pub const FORK: Self = Self(1 << 31);
    pub const DEAD: Self = Self(u32::MAX - 1);
    pub const UNKNOWN: Self = Self(u32::MAX);

    pub fn row(self) -> usize {
        (self.0 & !Self::FORK.0) as usize
    }
}

impl LazyDfa {
    /// A lazy DFA whose cache takes about `cache_bytes`, and always has room for one state.
    pub fn new(nfa: Nfa, cache_bytes: usize) -> Self {
        let classes = ByteClasses::ranges(nfa.nodes.iter().flat_map(|node| &node.edges));
        Self {
            // A fork needs three entries.
            shift: classes.len().max(3).next_power_of_two().trailing_zeros(),
            classes,
            // Rows must start below `Entry::FORK`.
            capacity: cache_bytes.min(1 << 31),
            closure: Closure::new(&nfa, Keying::ImportantStates),
            subsets: Interner::default(),
            labels: Vec::new(),
            table: Vec::new(),
            starts: Vec::new(),
            seeds: Vec::new(),
            key: Vec::new(),
            nfa: Arc::new(nfa),
        }
    }

    /// What the automaton accepts after reading all of `word`.
    pub fn run(&mut self, word: impl AsRef<[u8]>) -> Option<Tag> {
        let mut state = self.first_state();
        for &byte in word.as_ref() {
            if state != Entry::DEAD {
                state = self.step(state, byte);
            }
        }
        if state == Entry::DEAD { None } else { self.label(state).tag() }
    }

    /// How many states the cache holds.
    pub fn cached_states(&self) -> usize {
        self.subsets.len()
    }

    /// Moves the cache out, and leaves an empty one.
    #[doc(hidden)]
    pub fn take(&mut self) -> Self {
        let (subsets, labels) = (take(&mut self.subsets), take(&mut self.labels));
        let (table, starts) = (take(&mut self.table), take(&mut self.starts));
        let closure =
            std::mem::replace(&mut self.closure, Closure::new(&Nfa::new(), Keying::ImportantStates));
        Self { subsets, labels, table, starts, closure, ..self.clone() }
    }

    #[inline]
    #[doc(hidden)]
    pub fn cache_bytes(&self) -> usize {
        self.subsets.bytes() + size_of_val(&self.table[..]) + size_of_val(&self.labels[..])
    }

    #[inline]
    #[doc(hidden)]
    pub fn label(&self, state: Entry) -> Label {
        self.labels[state.row() >> self.shift]
    }

    /// Whether nothing leads on from the state with this key.
    #[doc(hidden)]
    pub fn is_last(&self, key: Key<'_>) -> bool {
        key.members().all(|member| self.nfa.nodes[member.index()].edges.is_empty())
    }

    /// The state for all start states of the NFA together.
    #[inline]
    #[doc(hidden)]
    pub fn first_state(&mut self) -> Entry {
        match self.starts.first() {
            Some(&known) if known != Entry::UNKNOWN => known,
            _ => self.start(0, &Arc::clone(&self.nfa).starts),
        }
    }

    #[doc(hidden)]
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    #[doc(hidden)]
    pub fn key(&self, state: Entry) -> Key<'_> {
        Key(self.subsets.get((state.row() >> self.shift) as u32))
    }

    #[doc(hidden)]
    pub fn start(&mut self, number: usize, seeds: &[NfaState]) -> Entry {
        if let Some(&known) = self.starts.get(number).filter(|&&it| it != Entry::UNKNOWN) {
            return known;
        }
        self.closure.enter(&self.nfa, seeds).0.clone_into(&mut self.key);
        let start = self.add_state(None);
        self.starts.resize(self.starts.len().max(number + 1), Entry::UNKNOWN);
        self.starts[number] = start;
        start
    }

    /// The transition on `byte`. It may clear the cache, which invalidates all other entries that the caller
    /// holds.
    #[inline]
    #[doc(hidden)]
    pub fn step(&mut self, state: Entry, byte: u8) -> Entry {
        let slot = state.row() + self.classes.class(byte);
        if self.table[slot] == Entry::UNKNOWN { self.add_step(state, byte, slot) } else { self.table[slot] }
    }

    #[cold]
    fn add_step(&mut self, state: Entry, byte: u8, slot: usize) -> Entry {
        let from = Key(self.subsets.get((state.row() >> self.shift) as u32));
        self.nfa.move_into(from.members(), byte, &mut self.seeds);
        self.closure.enter(&self.nfa, &self.seeds).0.clone_into(&mut self.key);
        self.add_state(Some(slot))
    }

    /// Follows one of a fork's three edges.
    #[doc(hidden)]
    pub fn leave_fork(&mut self, fork: Entry, symbol: u8) -> Entry {
        let slot = fork.row() + usize::from(symbol);
        if self.table[slot] != Entry::UNKNOWN {
            return self.table[slot];
        }
        let fork = Key(self.subsets.get((fork.row() >> self.shift) as u32));
        let key = match symbol {
            super::dfa::PROBE => self.closure.probe(&self.nfa, fork),
            _ => self.closure.branch(&self.nfa, fork, symbol == super::dfa::YES),
        };
        key.0.clone_into(&mut self.key);
        self.add_state(Some(slot))
    }

    /// The state with this key, which may date from before the cache was cleared.
    #[doc(hidden)]
    pub fn restore(&mut self, key: Key<'_>) -> Entry {
        key.0.clone_into(&mut self.key);
        self.add_state(None)
    }

    /// Finds or adds the state for `self.key`, and stores it in `slot` unless the cache had to be cleared.
    fn add_state(&mut self, mut slot: Option<usize>) -> Entry {
        let key = Key(&self.key);
        let mut entry = Entry::DEAD;
        if !key.is_dead() {
            if self.cache_bytes() >= self.capacity && self.subsets.find(key.0).is_none() {
                self.subsets.clear();
                self.labels.clear();
                self.table.clear();
                self.starts.clear();
                slot = None;
            }
            let fork = if key.label().is_fork() { Entry::FORK.0 } else { 0 };
            entry = Entry(self.subsets.intern(key.0) << self.shift | fork);
            self.labels.resize(self.subsets.len(), key.label());
            self.table.resize(self.subsets.len() << self.shift, Entry::UNKNOWN);
        }
        if let Some(slot) = slot {
            self.table[slot] = entry;
        }
        entry
    }
}
