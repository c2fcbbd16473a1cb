//! Tries one rule at one offset, in such a way that all attempts together take linear time.
//!
//! Most attempts are over within a bounded number of bytes. The others go to the engine's textbook scanner, which
//! records where a rule has failed, so that no long scan is repeated.

use lexgen_engine::format::{Code, MAX_CHAR_LEN, ModeId, char_len, is_continuation};
use lexgen_engine::{Effort, Input, Match, Textbook};

use crate::automaton::{RuleDfa, StateKey};
use crate::candidates::Candidate;

/// How many bytes a scan may read without a match before the textbook scanner takes over.
const PATIENCE: usize = 512;

/// The caches of all rules may hold this many times the limit for one.
const CACHES: usize = 8;

/// A record of failed scans is kept for at least this many bytes.
const RECORD_LIFE: u64 = 4096;

/// What is known ahead of time about the automata of the rules.
pub struct Automata {
    rules: Vec<RuleAutomaton>,
    cache_bytes: usize,
}

struct RuleAutomaton {
    empty: RuleDfa,
    /// Takes the place of [`PATIENCE`] in text where scans of this rule have failed before. It covers the rule's counted
    /// repetitions: within those, scans from different offsets are in different states, so no record could stop one.
    short_patience: usize,
}

impl Automata {
    pub fn new(cache_bytes: usize) -> Self {
        Self { rules: Vec::new(), cache_bytes }
    }

    pub fn push(&mut self, empty: RuleDfa, counted_len: usize) {
        self.rules
            .push(RuleAutomaton { empty, short_patience: counted_len.saturating_add(32).min(PATIENCE) });
    }
}

pub enum Outcome {
    Matched {
        len: usize,
        alternative: usize,
    },
    Failed,
    /// A stream needs more input. The same attempt then goes on where it stopped.
    Waiting,
}

/// The states that the rules' DFAs have built, which serve any text.
#[derive(Default)]
pub struct Caches {
    dfas: Vec<Option<Box<RuleDfa>>>,
    bytes: usize,
}

/// For each rule, its failed scans in one text. The list is empty until some rule needs it.
#[derive(Default)]
pub struct Records(Vec<Option<Box<Record>>>);

/// What the textbook scanner has learnt about one rule in one part of the text.
struct Record {
    textbook: Textbook<StateKey>,
    /// It covers these offsets of the whole input.
    start: u64,
    reach: u64,
    /// Whether its last scan is suspended until a stream has more input.
    is_waiting: bool,
}

impl Records {
    /// The same records without their suspended scans, whose states belong to one cache.
    pub fn share(&self) -> Self {
        Self(self.0.iter().map(|record| record.as_ref().map(|it| Box::new(it.share()))).collect())
    }
}

impl Record {
    fn share(&self) -> Self {
        Self { textbook: self.textbook.share(), is_waiting: false, ..*self }
    }

    /// A record is dropped once more of it lies behind than ahead. Learning the rest again then costs no more than
    /// the way here did.
    fn serves(&self, offset: u64) -> bool {
        offset
            .checked_sub(self.start)
            .is_some_and(|it| it <= RECORD_LIFE.max(self.reach.saturating_sub(offset)))
    }

    fn scan(&mut self, dfa: &mut RuleDfa, input: &Input<'_>, start: usize, effort: &mut Effort) -> Match {
        // The textbook scanner keeps an index of all the text that it is given. Assertions need the character before,
        // which must not be taken for a byte-order mark.
        let cut = (self.start.saturating_sub(input.base) as usize).saturating_sub(2 * MAX_CHAR_LEN);
        let rest = Input { bytes: &input.bytes[cut..], base: input.absolute(cut), ..*input };
        let mut spent = Effort::default();
        let found = self.textbook.find(dfa, &rest, start - cut, ModeId::MAIN, &mut spent);
        let reach = input.bytes.len().min(cut + spent.reach);
        (self.reach, self.is_waiting) = (self.reach.max(input.absolute(reach)), found.code == Code::NONE);
        effort.steps += spent.steps;
        effort.reach = effort.reach.max(reach + MAX_CHAR_LEN);
        Match { code: found.code, start, end: cut + found.end }
    }
}

impl Automata {
    /// Tries a short scan first, and then the textbook scanner if that has not decided.
    pub fn attempt(
        &self,
        caches: &mut Caches,
        records: &mut Records,
        input: &Input<'_>,
        Candidate { offset, rule }: Candidate,
        effort: &mut Effort,
    ) -> Outcome {
        let (automaton, start) = (&self.rules[rule.index()], (offset - input.base) as usize);
        if caches.dfas.is_empty() {
            caches.dfas.resize(self.rules.len(), None);
        }
        let dfa = caches.dfas[rule.index()].get_or_insert_with(|| Box::new(automaton.empty.clone()));
        let reads_characters = input.is_text || dfa.dfa.nfa().alphabet.is_some();
        let input = &if reads_characters && !input.is_complete { whole_characters(input) } else { *input };
        if start >= input.bytes.len() {
            return Outcome::Waiting;
        }
        let (mut patience, size_before) = (Some(PATIENCE), dfa.dfa.cache_bytes());
        if let Some(slot) = records.0.get_mut(rule.index()) {
            slot.take_if(|record| !record.serves(offset));
            if let Some(record) = slot {
                let limit = record.textbook.shortcut_limit(input, start, ModeId::MAIN);
                patience =
                    limit.map(|it| if it < input.bytes.len() { automaton.short_patience } else { PATIENCE });
                if record.is_waiting && patience.is_some() {
                    **record = record.share();
                }
            }
        }
        let mut found = Match::untried(start);
        if let Some(patience) = patience {
            let stop;
            (found, stop) = dfa.scan_briefly(input, start, patience);
            effort.steps += (stop - start) as u64;
            effort.reach = effort.reach.max(stop + MAX_CHAR_LEN);
        }
        if found.code == Code::NONE {
            records.0.resize_with(self.rules.len(), || None);
            let new =
                || Record { textbook: Textbook::default(), start: offset, reach: offset, is_waiting: false };
            found = records.0[rule.index()]
                .get_or_insert_with(|| Box::new(new()))
                .scan(dfa, input, start, effort);
        }
        caches.bytes = caches.bytes + dfa.dfa.cache_bytes() - size_before;
        if found.code != Code::NONE && caches.bytes > self.cache_bytes.saturating_mul(CACHES) {
            (*caches, *records) = (Caches::default(), records.share());
        }
        match found.code {
            Code::NONE => Outcome::Waiting,
            Code::FAIL => Outcome::Failed,
            Code(alternative) => Outcome::Matched { len: found.end - start, alternative: alternative.into() },
        }
    }
}

/// The input without a last character that is not complete yet.
fn whole_characters<'a>(input: &Input<'a>) -> Input<'a> {
    let (bytes, len) = (input.bytes, input.bytes.len());
    let last = (len.saturating_sub(MAX_CHAR_LEN)..len).rfind(|&at| !is_continuation(bytes[at]));
    let end = last.filter(|&at| at + char_len(bytes[at]) > len).unwrap_or(len);
    Input { bytes: &bytes[..end], ..*input }
}
