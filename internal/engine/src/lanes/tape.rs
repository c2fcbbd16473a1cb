//! The matches of one block, without the plain skips.
//!
//! The match at a given offset and mode depends on the input alone. So although the lanes began from guesses,
//! each entry is right for a lexer that stands where the entry starts, and is in the mode that its mark names.
//! The one exception is an entry that directly follows a [`Mark::LOST`].

use alloc::boxed::Box;

use lexgen_format::{Code, Mark, ModeId, Row};

use super::block::{Block, CAPACITY, Columns, PITCH, Usage, boxed};
use super::keywords::find_keywords;
use super::pace::Pace;
use crate::input::{Input, Match};
use crate::tables::TablesV2;
use crate::vector::Detected;

/// No lexer stands at this offset.
const NOWHERE: usize = usize::MAX;

pub(super) struct Tape {
    /// Entry 0 is an empty skip, so that every real entry has one before it. A lost entry follows the last.
    columns: Box<Columns>,
    /// The entry to read next.
    cursor: usize,
    /// Where a lexer must stand for that entry to be its next match.
    expected: usize,
    /// Where the block starts. The offsets of the entries count from there.
    base: usize,
    stride: u16,
    usage: Usage,
    /// The cursor when `usage` was last brought up to date.
    counted: usize,
    pace: Pace,
    /// The row in which the lanes guess that they start, once there has been a block.
    guess: Row,
    pub steps: u64,
    block: Block,
}

#[derive(Clone, Copy)]
struct Entry {
    mark: Mark,
    start: u16,
    end: u16,
}

/// Consecutive matches that each give a variant and do nothing else.
#[derive(Default)]
pub struct Stretch<'a> {
    /// What the offsets count from.
    pub base: usize,
    /// What the mode adds to each variant's number.
    pub mode_bits: u16,
    /// For each match, its variant's number plus the mode's bits.
    pub marks: &'a [u16],
    /// Where each starts.
    pub starts: &'a [u16],
    /// Where each ends.
    pub ends: &'a [u16],
}

impl Tape {
    pub fn new() -> Self {
        Self {
            columns: boxed(0),
            cursor: 0,
            expected: NOWHERE,
            base: 0,
            stride: 0,
            usage: Usage::default(),
            counted: 0,
            pace: Pace::FIRST,
            guess: Row::VOID,
            steps: 0,
            block: Block::new(),
        }
    }

    /// Forgets the entries, and the guess that came with them.
    #[inline(always)]
    pub fn clear(&mut self) {
        (self.expected, self.usage.entries, self.guess) = (NOWHERE, 0, Row::VOID);
    }

    /// Makes the tape ready for another lexer.
    pub fn reset(&mut self) {
        self.clear();
        (self.pace, self.steps) = (Pace::FIRST, 0);
    }

    pub fn is_filled(&self) -> bool {
        self.usage.entries > 0
    }

    pub fn base(&self) -> usize {
        self.base
    }

    pub fn usage(&self) -> Usage {
        Usage { entries_read: self.usage.entries_read + (self.cursor - self.counted), ..self.usage }
    }

    /// Whether an offset lies between the start of the block and the end of its last entry.
    pub fn covers(&self, at: usize) -> bool {
        at.wrapping_sub(self.base) < usize::from(self.entry(self.usage.entries - 1).end)
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Entry {
        let (columns, at) = (&self.columns, index % CAPACITY);
        Entry { mark: Mark(columns[at]), start: columns[at + PITCH], end: columns[at + 2 * PITCH] }
    }

    /// Passes the next entry, if it is the match at `at`. A grammar with one mode gives no `mode`.
    #[inline(always)]
    pub fn next(&mut self, at: usize, mode: Option<ModeId>) -> Option<Match> {
        let Entry { mark, start, end } = self.entry(self.cursor);
        let (is_in_mode, code) = match mode {
            None => (mark.is_match(), mark.0),
            // This way the code need not wait for the mode, which the match before it may have set.
            Some(mode) => (
                mark.0 ^ mode.0.wrapping_mul(self.stride) < self.stride,
                mark.0 & self.stride.wrapping_sub(1),
            ),
        };
        if at != self.expected || !is_in_mode {
            return None;
        }
        (self.cursor, self.expected) = (self.cursor + 1, self.base + end as usize);
        Some(Match { code: Code(code), start: self.base + start as usize, end: self.expected })
    }

    /// Passes the next entries, while they are variants below `kinds` and end by `until`.
    pub fn next_stretch(&mut self, at: usize, mode: ModeId, kinds: u16, until: usize) -> Stretch<'_> {
        if at != self.expected {
            return Stretch::default();
        }
        let (base, mode_bits) = (self.base, mode.0.wrapping_mul(self.stride));
        let column = |number: usize| &self.columns[number * PITCH..][self.cursor..self.usage.entries];
        let (marks, starts, ends) = (column(0), column(1), column(2));
        // Whole chunks come first, because a search that can stop anywhere is not vectorized.
        let is_plain =
            |chunk: &&[u16; 32]| chunk.iter().fold(true, |all, &mark| all & (mark ^ mode_bits < kinds));
        let mut count = marks.as_chunks().0.iter().take_while(is_plain).count() * 32;
        count += marks[count..].iter().take_while(|&&mark| mark ^ mode_bits < kinds).count();
        count = ends[..count].partition_point(|&end| base + usize::from(end) <= until);
        self.cursor += count;
        self.expected = ends[..count].last().map_or(at, |&end| base + usize::from(end));
        Stretch { base, mode_bits, marks: &marks[..count], starts: &starts[..count], ends: &ends[..count] }
    }

    /// Finds the entry for an offset that the tape covers, and passes it if it is the match there.
    pub fn seek(&mut self, at: usize, mode: ModeId) -> Option<Match> {
        self.usage = Usage { seeks: self.usage.seeks + 1, ..self.usage() };
        if at != self.expected {
            let (offset, ends) = ((at - self.base) as u16, &self.columns[2 * PITCH..][..self.usage.entries]);
            self.cursor = first_above(ends, offset, self.cursor).max(1);
            let (last, entry) = (self.entry(self.cursor - 1), self.entry(self.cursor));
            let is_in_step = if last.end == offset { last.mark != Mark::LOST } else { entry.start == offset };
            self.expected = if is_in_step { at } else { NOWHERE };
        }
        let (found, entry) = (self.next(at, Some(mode)), self.entry(self.cursor));
        if found.is_none() && at == self.expected && entry.mark == Mark::STUCK {
            // The token often ends where the lanes took it to, and then the lexer is in step again at once.
            (self.cursor, self.expected) = (self.cursor + 1, self.base + usize::from(entry.end));
        }
        self.counted = self.cursor;
        found
    }

    /// Judges the block and drops it. Returns for how many bytes the lanes should pause.
    pub fn finish(&mut self) -> usize {
        let pause = self.pace.judge(self.usage());
        (self.expected, self.usage.entries) = (NOWHERE, 0);
        pause
    }

    /// Replaces the entries with the matches of a block that starts at `at`, in the row `start`.
    #[inline(never)]
    pub fn fill(&mut self, kernel: Detected, tables: &TablesV2, input: &Input<'_>, at: usize, start: Row) {
        let text = &input.bytes[at..];
        let len = self.pace.block_len(text.len());
        if self.guess == Row::VOID {
            self.guess = start;
        }
        let reaches_end = input.is_complete && len == text.len();
        self.usage = self.block.fill(
            kernel,
            tables,
            text,
            len,
            reaches_end,
            start,
            &mut self.guess,
            &mut self.columns,
        );
        find_keywords(tables, text, &mut self.columns, self.usage.entries);
        self.columns[self.usage.entries] = Mark::LOST.0;
        (self.cursor, self.counted, self.expected) = (1, 1, at);
        (self.base, self.stride) = (at, tables.header.stride);
        self.steps += (len + self.usage.stitched_bytes) as u64;
    }
}

/// The first of the sorted `ends` that is above `offset`. It is usually at `near` or just after.
fn first_above(ends: &[u16], offset: u16, near: usize) -> usize {
    const NEAR: usize = 16;
    let first = near.saturating_sub(NEAR / 4);
    match ends.get(first..).and_then(<[u16]>::first_chunk::<NEAR>) {
        Some(near) if near[0] <= offset && offset < near[NEAR - 1] => {
            first + usize::from(near.iter().map(|&end| u16::from(end <= offset)).sum::<u16>())
        }
        _ => ends.partition_point(|&end| end <= offset),
    }
}
