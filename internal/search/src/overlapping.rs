//! Reports for each rule what a search with that rule alone finds.

use std::ops::Range;
use std::sync::Arc;

use lexgen_engine::{Effort, Input};

use crate::RuleId;
use crate::attempt::Outcome;
use crate::candidates::Candidate;
use crate::search::{Run, Search};

/// Goes through one text, or through a stream.
pub struct Overlapping {
    run: Run,
    /// All candidates before this one are dealt with.
    next: Candidate,
    /// Where the last match of each rule ends. Those that have not matched may be missing.
    ends: Vec<u64>,
}

/// A match of one rule.
pub struct RuleMatch {
    /// The rule.
    pub rule: RuleId,
    /// The first of the rule's alternatives that has this match.
    pub alternative: usize,
    /// Its place in the part of the input that is at hand.
    pub span: Range<usize>,
}

impl Overlapping {
    /// Stands at the start of a text.
    pub fn new(search: &Arc<Search>) -> Self {
        Self { run: Run::new(search), next: Candidate::default(), ends: Vec::new() }
    }

    /// No match to come starts before this offset of the whole input.
    pub fn offset(&self) -> u64 {
        self.next.offset
    }

    /// The next match by its start and then by its rule, unless the input has ended or more of it is needed.
    pub fn find(&mut self, input: &Input<'_>) -> Option<RuleMatch> {
        let (end, effort) = (input.absolute(input.bytes.len()), &mut Effort::default());
        self.next = self.next.max(Candidate::first_at(input.absolute(input.origin())));
        while let Some(candidate) = self.run.next_candidate(input, self.next, end, effort) {
            let Candidate { offset, rule } = candidate;
            self.next = candidate.successor();
            if self.ends.get(rule.index()).is_some_and(|&end| offset < end) {
                continue;
            }
            match self.run.attempt(input, candidate, effort) {
                Outcome::Failed => {}
                Outcome::Waiting => {
                    self.next = candidate;
                    return None;
                }
                Outcome::Matched { len, alternative } => {
                    self.ends.resize(self.ends.len().max(rule.index() + 1), 0);
                    self.ends[rule.index()] = offset + len as u64;
                    let start = (offset - input.base) as usize;
                    return Some(RuleMatch { rule, alternative, span: start..start + len });
                }
            }
        }
        self.next = Candidate::first_at(end);
        None
    }
}
