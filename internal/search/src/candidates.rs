//! Lists the places where each rule may start a match, one block of text at a time.
//!
//! From the end of a factor, the start of a match lies back over bytes that the rule allows there, within known
//! distances. A match may also have its factor in a later block, so the end of a block counts as a factor of every
//! rule. The list for a block therefore depends on no text outside it, and stays true while a stream grows.

use std::ops::Range;

use lexgen_engine::{Effort, Input};

use crate::RuleId;
use crate::byte_set::ByteSet;
use crate::factor::Factor;
use crate::finder::{Factors, Finder};
use crate::shape::{Extent, Shape};

/// The length of the first block, and of the first after a jump. It doubles, so what is read in vain is a bounded share.
const FIRST_BLOCK: usize = 16 << 10;
const LARGEST_BLOCK: usize = 256 << 10;

/// The length of the blocks in a text that is edited. An edit makes its whole block be searched again.
const EDITED_BLOCK: usize = 512;

/// A block with more candidates is made shorter.
const MAX_CANDIDATES: usize = 1 << 17;

/// A rule, and an offset in the whole input.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub offset: u64,
    pub rule: RuleId,
}

impl Candidate {
    pub fn first_at(offset: u64) -> Self {
        Self { offset, rule: RuleId(0) }
    }

    pub fn successor(self) -> Self {
        Self { rule: RuleId(self.rule.0 + 1), ..self }
    }
}

/// What is known ahead of time about where the rules start.
pub struct Prefilter {
    factors: Factors,
    starts: Vec<Start>,
    cache_bytes: usize,
}

struct Start {
    first_bytes: ByteSet,
    lead: Extent,
}

impl Prefilter {
    pub fn new(rules: &[Shape], cache_bytes: usize) -> Self {
        let analyse = |rule| {
            let Factor { shape, lead, .. } = Factor::of(rule);
            (shape, Start { first_bytes: rule.first_bytes(), lead })
        };
        let (factors, starts): (Vec<_>, _) = rules.iter().map(analyse).unzip();
        Self { factors: Factors::new(&factors), starts, cache_bytes }
    }
}

/// The candidates in one block.
#[derive(Default)]
pub struct Candidates {
    finder: Finder,
    block: Range<u64>,
    /// How long the block was allowed to be.
    allowance: usize,
    list: Vec<Candidate>,
    /// The place in the list of the last answer.
    cursor: usize,
    /// For each rule, the offset in the block before which its candidates are listed.
    listed: Vec<usize>,
}

impl Candidates {
    /// Keeps only what holds for another text.
    pub fn forget_text(&mut self) {
        (self.block, self.allowance) = (0..0, 0);
    }

    /// The first candidate from `from` on that lies before the offset `end`, which is within the input.
    #[inline]
    pub fn next(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        mut from: Candidate,
        end: u64,
        effort: &mut Effort,
    ) -> Option<Candidate> {
        while from.offset < end {
            if !self.block.contains(&from.offset) {
                self.read_block(prefilter, input, from.offset, effort);
            }
            effort.reach = effort.reach.max((self.block.end - input.base) as usize);
            let is_passed = |place: usize| self.list.get(place).is_some_and(|&it| it < from);
            self.cursor = match is_passed(self.cursor) && !is_passed(self.cursor + 1) {
                true => self.cursor + 1,
                false => self.list.partition_point(|&it| it < from),
            };
            if let Some(&candidate) = self.list.get(self.cursor) {
                return (candidate.offset < end).then_some(candidate);
            }
            from = Candidate::first_at(self.block.end);
        }
        None
    }

    #[inline(never)]
    fn read_block(&mut self, prefilter: &Prefilter, input: &Input<'_>, start: u64, effort: &mut Effort) {
        let is_onward = start.checked_sub(self.block.end).is_some_and(|gap| gap < self.allowance as u64);
        self.allowance = match is_onward {
            _ if input.is_reach_tracked => EDITED_BLOCK,
            true if self.list.len() > MAX_CANDIDATES / 4 => self.allowance,
            true => LARGEST_BLOCK.min(2 * self.allowance),
            false => FIRST_BLOCK,
        };
        let rest = &input.bytes[(start - input.base) as usize..];
        loop {
            let text = &rest[..rest.len().min(self.allowance)];
            self.block = start..start + text.len() as u64;
            effort.steps += text.len() as u64;
            self.list_candidates(prefilter, text, input.is_complete && text.len() == rest.len());
            if self.list.len() <= MAX_CANDIDATES {
                return self.list.sort_unstable();
            }
            self.allowance = text.len().div_ceil(4);
        }
    }

    /// Stops early once the list is too long.
    fn list_candidates(&mut self, prefilter: &Prefilter, text: &[u8], is_last: bool) {
        let Self { finder, block, list, listed, .. } = self;
        list.clear();
        listed.clear();
        listed.resize(prefilter.starts.len(), 0);
        // The ends of a rule's factor come in order, so this looks at each byte at most once for each rule.
        let mut add_starts = |rule: RuleId, end: usize, least_lead: usize| {
            let (Start { first_bytes, lead }, listed) =
                (&prefilter.starts[rule.index()], &mut listed[rule.index()]);
            let starts = end.saturating_sub(lead.max).max(*listed)..(end + 1).saturating_sub(least_lead);
            *listed = starts.end.max(*listed);
            if list.len() <= MAX_CANDIDATES {
                let reachable = starts.rev().take_while(|&at| lead.bytes.contains(text[at]));
                let starts = reachable.filter(|&at| first_bytes.contains(text[at]));
                list.extend(starts.map(|at| Candidate { offset: block.start + at as u64, rule }));
            }
        };
        finder.scan(&prefilter.factors, prefilter.cache_bytes, text, |rule, end| {
            add_starts(rule, end, prefilter.starts[rule.index()].lead.min);
        });
        if !is_last {
            (0..prefilter.starts.len() as u32).for_each(|rule| add_starts(RuleId(rule), text.len(), 1));
        }
    }
}
