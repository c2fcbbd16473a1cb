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
use crate::screen::{Screens, Stretch, Verdict};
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

/// How the matches of one rule start.
struct Start {
    shape: Shape,
    first_bytes: ByteSet,
    /// The text from the start of a match to the end of its factor.
    lead: Extent,
}

impl Prefilter {
    pub fn new(rules: Vec<Shape>, cache_bytes: usize) -> Self {
        let analyse = |rule: Shape| {
            let Factor { shape, lead, .. } = Factor::of(&rule);
            (shape, Start { first_bytes: rule.first_bytes(), lead, shape: rule })
        };
        let (factors, starts): (Vec<_>, _) = rules.into_iter().map(analyse).unzip();
        Self { factors: Factors::new(&factors), starts, cache_bytes }
    }
}

/// The candidates in one block.
#[derive(Default)]
pub struct Candidates {
    finder: Finder,
    screens: Screens,
    block: Range<u64>,
    /// How long the block was allowed to be.
    allowance: usize,
    /// Whether it ends where a stream had run out of input.
    is_cut_short: bool,
    list: Vec<Candidate>,
    /// The place in the list of the last answer.
    cursor: usize,
    /// For the rules up to the last one whose factor has occurred in the block.
    progress: Vec<Progress>,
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
            // Most candidates at the end of a stream's chunk go away once the text after them is known.
            let is_outdated = || {
                let added = input.absolute(input.bytes.len()) - self.block.end;
                added >= self.block.end - from.offset
            };
            if !self.block.contains(&from.offset) || self.is_cut_short && is_outdated() {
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
        let is_onward = start > self.block.start && start.abs_diff(self.block.end) < self.allowance as u64;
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
            self.is_cut_short = !input.is_complete && text.len() == rest.len();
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
        let Self { finder, screens, block, list, progress, .. } = self;
        list.clear();
        progress.clear();
        let mut lister = Lister { prefilter, text, is_last, base: block.start, list, progress };
        finder.scan(&prefilter.factors, prefilter.cache_bytes, text, |rule, end| {
            let known = lister.list.len();
            lister.add_starts(rule, end, prefilter.starts[rule.index()].lead.min);
            lister.screen(screens, known);
        });
        if !is_last {
            (0..prefilter.starts.len() as u32)
                .for_each(|rule| lister.add_starts(RuleId(rule), text.len(), 1));
        }
    }
}

/// Turns the ends of factors in one block into candidates.
struct Lister<'a> {
    prefilter: &'a Prefilter,
    text: &'a [u8],
    is_last: bool,
    base: u64,
    list: &'a mut Vec<Candidate>,
    progress: &'a mut Vec<Progress>,
}

/// How far into the block a rule has got. Both offsets only grow, so each byte is read at most twice for a rule.
#[derive(Clone, Default)]
struct Progress {
    /// The candidates before this offset are listed or ruled out.
    listed: usize,
    /// The screen has read up to this offset without ruling anything out, so it does not start again before it.
    screened: usize,
}

impl Lister<'_> {
    /// Adds the starts from which `end` can be reached with at least `least_lead` bytes, the last one first.
    fn add_starts(&mut self, rule: RuleId, end: usize, least_lead: usize) {
        if self.progress.len() <= rule.index() {
            self.progress.resize(rule.index() + 1, Progress::default());
        }
        let Start { first_bytes, lead, .. } = &self.prefilter.starts[rule.index()];
        let (listed, text) = (&mut self.progress[rule.index()].listed, self.text);
        let starts = end.saturating_sub(lead.max).max(*listed)..(end + 1).saturating_sub(least_lead);
        *listed = starts.end.max(*listed);
        if self.list.len() <= MAX_CANDIDATES {
            let reachable = starts.rev().take_while(|&at| lead.bytes.contains(text[at]));
            let starts = reachable.filter(|&at| first_bytes.contains(text[at]));
            self.list.extend(starts.map(|at| Candidate { offset: self.base + at as u64, rule }));
        }
    }

    /// Takes the candidates after the first `known` off the list if they are several and cannot match.
    fn screen(&mut self, screens: &mut Screens, known: usize) {
        let [last, .., first] = self.list[known..] else { return };
        let (rule, [first, last]) = (first.rule, [first, last].map(|it| (it.offset - self.base) as usize));
        let (progress, prefilter) = (&mut self.progress[rule.index()], self.prefilter);
        if first < progress.screened {
            return;
        }
        let stretch = Stretch { text: self.text, is_last: self.is_last, first, last };
        match screens.judge(rule, &prefilter.starts[rule.index()].shape, prefilter.cache_bytes, &stretch) {
            Verdict::ClearUntil(end) => {
                self.list.truncate(known);
                progress.listed = progress.listed.max(end);
            }
            Verdict::UnsureUntil(end) => progress.screened = end,
        }
    }
}
