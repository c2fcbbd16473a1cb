//! The lazy DFA as a scanner for the runtime.

use std::sync::{Arc, Mutex, PoisonError};

use lexgen_compiler::automata::closure::Key;
use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::lazy::Entry;
use lexgen_compiler::automata::{LazyDfa, Nfa};
use lexgen_compiler::tables::code_of;
use lexgen_runtime::internal::{Automaton, Code, Effort, Input, Match, ModeId};
use lexgen_runtime::internal::{Scanner, StateId, Test, Textbook};

/// The number of the fork whose probe is running, which may clear the cache.
const HELD: StateId = StateId(u32::MAX);

/// Most tokens end within this many bytes, and testing for a loop would only add a mispredicted branch.
const SHORT: usize = 12;

/// What all lexers of a lexicon share.
pub(super) struct Shared {
    empty: LazyDfa,
    codes: Vec<Code>,
    /// The caches of finished lexers, so that the next one starts warm.
    idle: Mutex<Vec<LazyDfa>>,
}

impl Shared {
    pub fn new(nfa: Nfa, codes: Vec<Code>, cache_bytes: usize) -> Self {
        Self { empty: LazyDfa::new(nfa, cache_bytes), codes, idle: Mutex::default() }
    }

    pub fn scanner(self: &Arc<Self>, textbook: Textbook<StateKey>) -> Box<dyn Scanner> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let dfa = idle.unwrap_or_else(|| self.empty.clone());
        let states = OnDemand { dfa, shared: Arc::clone(self), held: Vec::new(), last_key: Arc::new([]) };
        Box::new(LazyScanner { states, textbook })
    }
}

/// The record of failed scans owns the keys of its states, so they go when it does.
type StateKey = Arc<[u32]>;

struct LazyScanner {
    states: OnDemand,
    textbook: Textbook<StateKey>,
}

impl Scanner for LazyScanner {
    fn find(&mut self, input: &Input<'_>, mut start: usize, mode: ModeId, effort: &mut Effort) -> Match {
        while let Some(limit) = self.textbook.shortcut_limit(input, start, mode) {
            let (code, len) = self.states.follow_known(mode, &input.bytes[start..limit]);
            effort.steps += len as u64;
            match code {
                Code::NONE => break,
                Code::SKIP => start += len,
                code => return Match { code, start, end: start + len },
            }
        }
        self.textbook.find(&mut self.states, input, start, mode, effort)
    }

    fn duplicate(&self) -> Box<dyn Scanner> {
        self.states.shared.scanner(self.textbook.share())
    }
}

struct OnDemand {
    dfa: LazyDfa,
    shared: Arc<Shared>,
    held: Vec<u32>,
    /// A long failure mostly stays in one state, whose copies can be one.
    last_key: StateKey,
}

fn id(entry: Entry) -> StateId {
    if entry == Entry::DEAD { StateId::DEAD } else { StateId(entry.0 + 1) }
}

impl OnDemand {
    #[inline]
    fn key_of(&self, state: StateId) -> Key<'_> {
        if state == HELD { Key(&self.held) } else { self.dfa.key(Entry(state.0 - 1)) }
    }

    #[inline]
    fn code_of(&self, label: Label) -> Code {
        match label {
            Label::Accept(tag) => self.shared.codes[tag.0 as usize],
            other => code_of(other),
        }
    }

    fn leave_fork(&mut self, fork: StateId, symbol: u8) -> StateId {
        let fork = if fork == HELD { self.dfa.restore(Key(&self.held)) } else { Entry(fork.0 - 1) };
        id(self.dfa.leave_fork(fork, symbol))
    }

    /// The match at the start of `text` and how far its scan got, by transitions that are built already.
    /// The code is [`Code::NONE`] unless the scan stops right after the match.
    #[inline]
    fn follow_known(&self, mode: ModeId, text: &[u8]) -> (Code, usize) {
        let (table, classes) = (&self.dfa.table[..], &self.dfa.classes);
        let mut state = self.dfa.starts.get(usize::from(mode.0)).copied().unwrap_or(Entry::UNKNOWN);
        let mut len = 0;
        if state < Entry::FORK {
            let step = |state: Entry, byte| table[state.0 as usize + classes.class(byte)];
            while let Some(&byte) = text.get(len) {
                let next = step(state, byte);
                if next >= Entry::FORK {
                    let ends = next == Entry::DEAD && len > 0;
                    return (if ends { self.code_of(self.dfa.label(state)) } else { Code::NONE }, len);
                }
                len += 1;
                if len >= SHORT && next == state {
                    // While the state stays the same, no load waits for the one before.
                    len += text[len..].iter().take_while(|&&byte| step(state, byte) == state).count();
                }
                state = next;
            }
        }
        (Code::NONE, len)
    }
}

impl Automaton for OnDemand {
    type Key = StateKey;

    fn start(&mut self, mode: ModeId) -> StateId {
        let start = self.dfa.nfa().starts.get(usize::from(mode.0)).copied();
        id(self.dfa.start(usize::from(mode.0), start.as_slice()))
    }

    fn code(&self, state: StateId) -> Code {
        if state == StateId::DEAD { Code::NONE } else { self.code_of(self.key_of(state).label()) }
    }

    fn step(&mut self, state: StateId, text: &[u8]) -> (StateId, usize) {
        (if state == StateId::DEAD { state } else { id(self.dfa.step(Entry(state.0 - 1), text[0])) }, 1)
    }

    fn is_last(&self, state: StateId) -> bool {
        state == StateId::DEAD || self.dfa.is_last(self.key_of(state))
    }

    fn test(&self, fork: StateId) -> Test {
        if let Label::Look(look) = self.key_of(fork).label() { Test::Look(look) } else { Test::Probe }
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

    fn key(&mut self, state: StateId) -> StateKey {
        if *self.last_key != *self.key_of(state).0 {
            self.last_key = self.key_of(state).0.into();
        }
        Arc::clone(&self.last_key)
    }
}

impl Drop for OnDemand {
    fn drop(&mut self) {
        let dfa = self.dfa.take();
        self.shared.idle.lock().unwrap_or_else(PoisonError::into_inner).push(dfa);
    }
}
