//! The lazy DFA of one rule, which starts at a given offset and finds the rule's match there.

use std::sync::Arc;

use lexgen_compiler::automata::alphabet::Alphabet;
use lexgen_compiler::automata::closure::Key;
use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::lazy::Entry;
use lexgen_compiler::automata::thompson::{Thompson, TooLarge};
use lexgen_compiler::automata::{LazyDfa, Nfa, Tag};
use lexgen_compiler::grammar::RankedRule;
use lexgen_compiler::pattern::{Body, PatternId, Patterns};
use lexgen_compiler::tables::code_of;
use lexgen_engine::format::{Code, MAX_CHAR_LEN, ModeId, StateId, Test};
use lexgen_engine::{Automaton, Input, Match};

use crate::byte_set::{ByteSet, classes_of};

/// The number of the fork whose probe is running, which may clear the cache.
const HELD: StateId = StateId(u32::MAX);

/// The NFA of a rule. Each alternative accepts with its own number.
pub fn rule_nfa(rule: &RankedRule, patterns: &Patterns, max_states: usize) -> Result<Nfa, TooLarge> {
    let mut used = Vec::new();
    for alternative in &rule.alternatives {
        match patterns[alternative.pattern].body {
            Body::Until { unit, stop } => used.extend([unit, stop]),
            _ => used.push(alternative.pattern),
        }
        used.extend(alternative.context.map(|(context, _)| context));
    }
    let size = used.iter().map(|&it| patterns[it].measure.size).fold(0, u64::saturating_add);
    // The numbers of the alternatives must not be taken for the codes that have a meaning of their own.
    if size > max_states as u64 || rule.alternatives.len() > usize::from(Code::FOUND.0) {
        return Err(TooLarge);
    }
    let alphabet = alphabet_for(&used, patterns);
    // With an alphabet a class is one state, so the size above has been the whole check.
    let mut builder = Thompson::new(patterns, if alphabet.is_some() { usize::MAX } else { max_states });
    builder.nfa.alphabet = alphabet;
    for (number, alternative) in (0..).zip(&rule.alternatives) {
        let start = builder.rule(alternative.pattern, alternative.context, Tag(number))?;
        builder.nfa.add_start(start);
    }
    Ok(builder.nfa)
}

/// The classes of characters that the patterns tell apart, unless their automaton must read bytes.
pub fn alphabet_for(used: &[PatternId], patterns: &Patterns) -> Option<Arc<Alphabet>> {
    let is_utf8 = patterns.parts_of(used).all(|part| part.properties().is_utf8());
    is_utf8.then(|| Alphabet::new(&patterns.excerpt(used))).filter(Alphabet::fits).map(Arc::new)
}

/// The symbol at the start of `text`, which is not empty, and its length. An alphabet has none for invalid UTF-8.
#[inline]
pub fn first_symbol(nfa: &Nfa, text: &[u8]) -> Option<(u8, usize)> {
    if text[0].is_ascii() {
        return Some((text[0], 1));
    }
    let Some(alphabet) = &nfa.alphabet else { return Some((text[0], 1)) };
    let unit = text[..text.len().min(MAX_CHAR_LEN)].utf8_chunks().next()?.valid().chars().next()?;
    Some((alphabet.symbol(unit), unit.len_utf8()))
}

/// A lazy DFA in which all bytes that the NFA treats alike share a transition, and not only those next to each other.
/// A key of random letters and digits then builds one transition for each state instead of dozens.
pub fn lazy_dfa(nfa: Nfa, cache_bytes: usize) -> LazyDfa {
    let alike = nfa.nodes.iter().flat_map(|node| node.edges.chunk_by(|a, b| a.to == b.to));
    let sets =
        alike.map(|edges| edges.iter().fold(ByteSet::NONE, |all, it| all | ByteSet::of(it.first..=it.last)));
    let (classes, mut dfa) = (classes_of(sets), LazyDfa::new(nfa, cache_bytes));
    // These classes are unions of the DFA's own, so they fit in its rows.
    dfa.classes = classes;
    dfa
}

/// A name for a state that outlasts the clearing of the cache.
pub type StateKey = Arc<[u32]>;

#[derive(Clone)]
pub struct RuleDfa {
    pub dfa: LazyDfa,
    held: Vec<u32>,
    /// A long failure mostly stays in one state, whose copies can be one.
    last_key: StateKey,
}

impl RuleDfa {
    pub fn new(nfa: Nfa, cache_bytes: usize) -> Self {
        Self { dfa: lazy_dfa(nfa, cache_bytes), held: Vec::new(), last_key: Arc::new([]) }
    }

    /// The longest match at `start`, and the offset at which the scan stopped. The code is [`Code::NONE`] if the
    /// textbook scanner is needed: for a context, for more input, or after `patience` bytes that matched nothing.
    #[inline]
    pub fn scan_briefly(&mut self, input: &Input<'_>, start: usize, patience: usize) -> (Match, usize) {
        let (mut state, mut at) = (self.dfa.first_state(), start);
        let mut best = Match { code: Code::FAIL, start, end: start };
        while state != Entry::DEAD {
            match self.dfa.label(state) {
                Label::Pass => {}
                Label::Accept(tag) => (best.code, best.end) = (Code(tag.0 as u16), at),
                Label::Look(look) => {
                    let Some(holds) = input.holds(look, at) else { return (Match::untried(start), at) };
                    state = self.dfa.leave_fork(state, if holds { YES } else { NO });
                    continue;
                }
                Label::Probe | Label::Found => return (Match::untried(start), at),
            }
            if at == input.bytes.len() || at - best.end > patience {
                let is_over = at == input.bytes.len() && input.is_complete;
                return (if is_over { best } else { Match::untried(start) }, at);
            }
            let Some((symbol, len)) = first_symbol(self.dfa.nfa(), &input.bytes[at..]) else { break };
            (state, at) = (self.dfa.step(state, symbol), at + len);
        }
        (best, at)
    }

    fn key_of(&self, state: StateId) -> Key<'_> {
        if state == HELD { Key(&self.held) } else { self.dfa.key(entry(state)) }
    }

    fn leave_fork(&mut self, fork: StateId, symbol: u8) -> StateId {
        let fork = if fork == HELD { self.dfa.restore(Key(&self.held)) } else { entry(fork) };
        id(self.dfa.leave_fork(fork, symbol))
    }
}

/// [`StateId::DEAD`] is 0, so the other states are numbered from 1.
fn id(entry: Entry) -> StateId {
    if entry == Entry::DEAD { StateId::DEAD } else { StateId(entry.0 + 1) }
}

fn entry(state: StateId) -> Entry {
    Entry(state.0 - 1)
}

impl Automaton for RuleDfa {
    type Key = StateKey;

    fn start(&mut self, _: ModeId) -> StateId {
        id(self.dfa.first_state())
    }

    #[inline]
    fn code(&self, state: StateId) -> Code {
        match state {
            StateId::DEAD => Code::NONE,
            HELD => Code::FORK,
            _ => code_of(self.dfa.label(entry(state))),
        }
    }

    #[inline]
    fn step(&mut self, state: StateId, text: &[u8]) -> (StateId, usize) {
        match first_symbol(self.dfa.nfa(), text) {
            Some((symbol, len)) if state != StateId::DEAD => (id(self.dfa.step(entry(state), symbol)), len),
            _ => (StateId::DEAD, 1),
        }
    }

    fn is_last(&self, state: StateId) -> bool {
        state == StateId::DEAD || self.dfa.is_last(self.key_of(state))
    }

    fn test(&self, fork: StateId) -> Test {
        if let Label::Look(look) = self.key_of(fork).label() { Test::Look(look) } else { Test::Probe }
    }

    fn hold(&mut self, fork: StateId) -> StateId {
        self.held = self.key_of(fork).0.to_vec();
        HELD
    }

    fn probe(&mut self, fork: StateId) -> StateId {
        self.leave_fork(fork, PROBE)
    }

    fn branch(&mut self, fork: StateId, holds: bool) -> StateId {
        self.leave_fork(fork, if holds { YES } else { NO })
    }

    fn key(&mut self, state: StateId) -> StateKey {
        let key = self.key_of(state).0;
        if *self.last_key != *key {
            self.last_key = key.into();
        }
        Arc::clone(&self.last_key)
    }
}
