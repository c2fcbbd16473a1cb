//! The lazy DFA as an automaton for the runtime's scanner.

use std::sync::{Arc, Mutex, PoisonError};

use lexgen_runtime::internal::{Automaton, Mark, ModeId, Quick, SHORT, StateId, Test};

use crate::automata::closure::Key;
use crate::automata::dfa::{Label, NO, PROBE, YES};
use crate::automata::interner::Interner;
use crate::automata::lazy::Entry;
use crate::automata::{LazyDfa, Nfa};

/// The number of the fork whose probe is running, which may clear the cache.
const HELD: StateId = StateId(u32::MAX);

/// What all lexers of a lexicon share.
pub(super) struct Shared {
    empty: LazyDfa,
    marks: Vec<Mark>,
    /// The caches of finished lexers, so that the next one starts warm.
    idle: Mutex<Vec<LazyDfa>>,
}

impl Shared {
    pub fn new(nfa: Nfa, marks: Vec<Mark>, cache_bytes: usize) -> Self {
        Self { empty: LazyDfa::new(nfa, cache_bytes), marks, idle: Mutex::default() }
    }

    pub fn automaton(self: &Arc<Self>) -> Box<dyn Automaton + Send> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let dfa = idle.unwrap_or_else(|| self.empty.clone());
        Box::new(OnDemand { dfa, shared: Arc::clone(self), held: Vec::new(), keys: Interner::default() })
    }
}

struct OnDemand {
    dfa: LazyDfa,
    shared: Arc<Shared>,
    held: Vec<u32>,
    /// The states in the scanner's record of failed scans.
    keys: Interner,
}

fn id(entry: Entry) -> StateId {
    if entry == Entry::DEAD { StateId::DEAD } else { StateId(entry.0 + 1) }
}

impl OnDemand {
    #[inline]
    fn key(&self, state: StateId) -> Key<'_> {
        if state == HELD { Key(&self.held) } else { self.dfa.key(Entry(state.0 - 1)) }
    }

    #[inline]
    fn mark_of(&self, label: Label) -> Mark {
        match label {
            Label::Accept(tag) => self.shared.marks[tag.0 as usize],
            other => crate::tables::mark_of(other),
        }
    }

    fn leave_fork(&mut self, fork: StateId, symbol: u8) -> StateId {
        let fork = if fork == HELD { self.dfa.restore(Key(&self.held)) } else { Entry(fork.0 - 1) };
        id(self.dfa.leave_fork(fork, symbol))
    }
}

impl Automaton for OnDemand {
    fn start(&mut self, mode: ModeId) -> StateId {
        let start = self.dfa.nfa().starts.get(usize::from(mode.0)).copied();
        id(self.dfa.start(usize::from(mode.0), start.as_slice()))
    }

    fn mark(&self, state: StateId) -> Mark {
        if state == StateId::DEAD { Mark::NONE } else { self.mark_of(self.key(state).label()) }
    }

    fn step(&mut self, state: StateId, byte: u8) -> StateId {
        if state == StateId::DEAD { state } else { id(self.dfa.step(Entry(state.0 - 1), byte)) }
    }

    fn is_last(&self, state: StateId) -> bool {
        let nodes = &self.dfa.nfa().nodes;
        state == StateId::DEAD
            || self.key(state).members().all(|member| nodes[member.index()].edges.is_empty())
    }

    fn test(&self, fork: StateId) -> Test {
        if let Label::Look(look) = self.key(fork).label() { Test::Look(look) } else { Test::Probe }
    }

    fn hold(&mut self, fork: StateId) -> StateId {
        if fork != HELD {
            self.dfa.key(Entry(fork.0 - 1)).0.clone_into(&mut self.held);
        }
        HELD
    }

    fn probe(&mut self, fork: StateId) -> StateId {
        self.leave_fork(fork, PROBE)
    }

    fn branch(&mut self, fork: StateId, holds: bool) -> StateId {
        self.leave_fork(fork, if holds { YES } else { NO })
    }

    /// Follows only transitions that are built already.
    fn quick(&mut self, mode: ModeId, text: &[u8], _: bool) -> Quick {
        let (table, classes) = (&self.dfa.table[..], &self.dfa.classes);
        let mut state = self.dfa.starts.get(usize::from(mode.0)).copied().unwrap_or(Entry::UNKNOWN);
        let mut len = 0;
        if state < Entry::FORK {
            let step = |state: Entry, byte| table[state.0 as usize + classes.class(byte)];
            while let Some(&byte) = text.get(len) {
                let next = step(state, byte);
                if next >= Entry::FORK {
                    let mark = self.mark_of(self.dfa.key(state).label());
                    return Quick {
                        mark: if next == Entry::DEAD && mark != Mark::NONE { mark } else { Mark::STUCK },
                        len,
                    };
                }
                len += 1;
                if len >= SHORT && next == state {
                    // While the state stays the same, no load waits for the one before.
                    len += text[len..].iter().take_while(|&&byte| step(state, byte) == state).count();
                }
                state = next;
            }
        }
        Quick { mark: Mark::STUCK, len }
    }

    fn make_key(&mut self, state: StateId) -> u32 {
        let key = self.key(state).0.to_vec();
        self.keys.intern(&key)
    }

    fn find_key(&self, state: StateId) -> Option<u32> {
        self.keys.find(self.key(state).0)
    }

    fn forget_keys(&mut self) {
        self.keys = Interner::default();
    }

    fn duplicate(&self) -> Option<Box<dyn Automaton + Send>> {
        Some(self.shared.automaton())
    }
}

impl Drop for OnDemand {
    fn drop(&mut self) {
        let dfa = self.dfa.take();
        self.shared.idle.lock().unwrap_or_else(PoisonError::into_inner).push(dfa);
    }
}
