//! Gives a lexer the leftmost and longest match among the rules of its mode.

use std::sync::Arc;

use lexgen_compiler::{Error, Grammar};
use lexgen_engine::format::{Code, ModeId};
use lexgen_engine::{Effort, Input, Match, Scanner};

use crate::RuleId;
use crate::attempt::Outcome;
use crate::candidates::Candidate;
use crate::search::{Run, Search};

/// A search that takes the place of a lexer's tables.
pub struct Leftmost {
    search: Arc<Search>,
    /// What a match of each rule means to the lexer.
    codes: Vec<Code>,
    modes_of_rules: Vec<Vec<ModeId>>,
    parents: Vec<Option<ModeId>>,
}

impl Leftmost {
    /// `codes` has one for each rule.
    ///
    /// # Errors
    /// Those of [`Search::new`].
    pub fn new(grammar: &Grammar, codes: Vec<Code>) -> Result<Self, Error> {
        Ok(Self {
            search: Arc::new(Search::new(grammar)?),
            codes,
            modes_of_rules: grammar.rules.iter().map(|rule| rule.modes.clone()).collect(),
            parents: grammar.modes.iter().map(|mode| mode.parent).collect(),
        })
    }

    /// A scanner for one text.
    pub fn scanner(self: &Arc<Self>) -> Box<dyn Scanner> {
        Box::new(LeftmostScanner { run: Run::new(&self.search), rules: Arc::clone(self), suspended: None })
    }

    fn applies(&self, rule: RuleId, mode: ModeId) -> bool {
        let parent = |mode: &ModeId| *self.parents.get(usize::from(mode.0))?;
        std::iter::successors(Some(mode), parent)
            .any(|mode| self.modes_of_rules[rule.index()].contains(&mode))
    }
}

struct LeftmostScanner {
    rules: Arc<Leftmost>,
    run: Run,
    /// Where a stream ran out of input. The rules that were done with that offset are not tried again.
    suspended: Option<Contest>,
}

/// The rules at one offset, as far as they have been tried.
struct Contest {
    mode: ModeId,
    next: Candidate,
    best: Option<Best>,
}

#[derive(Clone, Copy)]
struct Best {
    rule: RuleId,
    len: usize,
}

impl Scanner for LeftmostScanner {
    fn find(&mut self, input: &Input<'_>, start: usize, mode: ModeId, effort: &mut Effort) -> Match {
        let first = Candidate::first_at(input.absolute(start));
        let resumed = self.suspended.take().filter(|it| (it.next.offset, it.mode) == (first.offset, mode));
        let Contest { mut next, mut best, .. } = resumed.unwrap_or(Contest { mode, next: first, best: None });
        loop {
            let end = if best.is_some() { next.offset + 1 } else { input.absolute(input.bytes.len()) };
            let Some(candidate) = self.run.next_candidate(input, next, end, effort) else { break };
            next = candidate.successor();
            if !self.rules.applies(candidate.rule, mode) {
                continue;
            }
            match self.run.attempt(input, candidate, effort) {
                Outcome::Matched { len, .. } if best.is_none_or(|best| len > best.len) => {
                    best = Some(Best { rule: candidate.rule, len });
                }
                Outcome::Matched { .. } | Outcome::Failed => {}
                Outcome::Waiting => {
                    self.suspended = Some(Contest { mode, next: candidate, best });
                    return Match::untried((candidate.offset - input.base) as usize);
                }
            }
        }
        let Some(Best { rule, len }) = best else {
            effort.reach = effort.reach.max(input.bytes.len() + 1);
            return Match::untried(input.bytes.len());
        };
        let start = (next.offset - input.base) as usize;
        Match { code: self.rules.codes[rule.index()], start, end: start + len }
    }

    fn duplicate(&self) -> Box<dyn Scanner> {
        Box::new(Self { rules: Arc::clone(&self.rules), run: self.run.duplicate(), suspended: None })
    }
}
