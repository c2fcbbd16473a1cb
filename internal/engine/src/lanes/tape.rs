//! The matches of one block, without the plain skips.
//!
//! The match at a given offset and mode depends on the input alone. So although the lanes began from guesses,
//! each entry is right for a lexer that stands where the entry starts, and is in the mode that its mark names.
//! The one exception is an entry that directly follows a [`Mark::LOST`].

use alloc::boxed::Box;

use lexgen_format::{Code, Mark, ModeId, Row};

use super::block::{Block, CAPACITY, Columns, PITCH, boxed, columns_from};
use super::pace::{Pace, Usage};
use crate::input::{Input, Match};
use crate::seldom;
use crate::tables::{Tables, TablesV2};
use crate::vector::Detected;

/// Corrects the marks of the first entries of a block, given its text and its marks, starts and ends.
pub(crate) type Amend = fn(&TablesV2, &[u8], [&mut [u16]; 3], usize);

/// The entry that was read last. The next is right for a lexer that stands at its end.
///
/// The matcher holds it, and not the tape. A processor forwards a value that has just been stored more quickly
/// if no pointer has to be loaded first, and every token waits for this one.
#[derive(Clone, Copy)]
pub(crate) struct Cursor(u32);

impl Cursor {
    pub const NOWHERE: Self = Self(u32::MAX);

    /// The entry's number, if the cursor is on the tape.
    #[inline(always)]
    pub fn index(self) -> Option<usize> {
        if self.0 < CAPACITY as u32 { Some(self.0 as usize) } else { None }
    }
}

/// Which marks are matches for a lexer.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// Those of one mode. The stride is that of the tables.
    Mode { mode: ModeId, stride: u16 },
    /// In a grammar with one mode. Where this is a constant, the caller's own test of the code costs nothing.
    CodeBelow(u16),
}

/// What the tape says about the next match.
pub(crate) enum Reading {
    Match(Match),
    /// The fast scanner should find it. The tape will probably have the match after that.
    Scan,
    /// The lexer is not where the last entry ended.
    OutOfStep,
}

pub(super) struct Tape {
    /// Entry 0 is an empty skip, so that every real entry has one before it. A lost entry follows the last.
    columns: Box<Columns>,
    /// Where the block starts. The offsets of the entries count from there.
    base: usize,
    /// The identity of the tables that the entries and the guess are for.
    owner: usize,
    pub stride: u16,
    usage: Usage,
    /// The last place of the cursor that `usage` knows of.
    counted: usize,
    pub pace: Pace,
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
            base: 0,
            owner: 0,
            stride: 0,
            usage: Usage::default(),
            counted: 0,
            pace: Pace::FIRST,
            guess: Row::VOID,
            steps: 0,
            block: Block::new(),
        }
    }

    /// Makes the tape ready for another lexer. The last block is taken to have been read.
    pub fn reset(&mut self) {
        self.usage.entries_read = self.usage.work.entries;
        self.finish();
        self.pace.hand_over();
        // Other tables may come to lie at the same address, and a guess must be the start of one of their rows.
        (self.guess, self.steps) = (Row::VOID, 0);
    }

    /// Forgets what has been learned, if that was about other tables.
    pub fn turn_to(&mut self, tables: Tables<'_>) {
        if !self.is_for(tables) {
            (self.owner, self.guess, self.pace) = (tables.identity(), Row::VOID, Pace::FIRST);
        }
    }

    pub fn is_filled(&self) -> bool {
        self.usage.work.entries > 0
    }

    pub fn is_for(&self, tables: Tables<'_>) -> bool {
        self.owner == tables.identity()
    }

    pub fn base(&self) -> usize {
        self.base
    }

    pub fn usage(&self) -> Usage {
        self.usage
    }

    /// Whether an offset lies between the start of the block and the end of its last entry.
    pub fn covers(&self, at: usize) -> bool {
        at.wrapping_sub(self.base) < usize::from(self.entry(self.usage.work.entries - 1).end)
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Entry {
        let columns = &self.columns;
        Entry { mark: Mark(columns[index]), start: columns[index + PITCH], end: columns[index + 2 * PITCH] }
    }

    /// Counts what has been read, and takes the cursor off the tape.
    #[inline(always)]
    pub fn leave(&mut self, cursor: &mut Cursor) {
        if let Some(index) = cursor.index() {
            self.usage.entries_read += index - self.counted;
            (self.counted, *cursor) = (index, Cursor::NOWHERE);
        }
    }

    /// Passes the entry after `last`, if that one ended at `at`.
    #[inline(always)]
    pub fn next(&mut self, last: usize, cursor: &mut Cursor, at: usize, wanted: Wanted) -> Reading {
        if at != self.base + self.entry(last).end as usize {
            seldom();
            return Reading::OutOfStep;
        }
        self.pass(last, cursor, wanted)
    }

    #[inline(always)]
    fn pass(&mut self, last: usize, cursor: &mut Cursor, wanted: Wanted) -> Reading {
        let Entry { mark, start, end } = self.entry(last + 1);
        let (is_wanted, code) = match wanted {
            Wanted::CodeBelow(count) => (mark.0 < count, mark.0),
            // This way the code need not wait for the mode, which the match before it may have set.
            Wanted::Mode { mode, stride } => {
                let is_in_mode = mark.0 as u32 ^ mode_bits(mode, stride) < stride as u32;
                (is_in_mode && mark.is_match(), mark.0 & stride.wrapping_sub(1))
            }
        };
        if is_wanted {
            cursor.0 = last as u32 + 1;
            let (start, end) = (self.base + start as usize, self.base + end as usize);
            return Reading::Match(Match { code: Code(code), start, end });
        }
        seldom();
        if mark == Mark::LOST {
            return Reading::OutOfStep;
        }
        // The token often ends where the lanes took it to, and then the lexer is in step again at once.
        (cursor.0, self.usage.misses) = (last as u32 + 1, self.usage.misses + 1);
        Reading::Scan
    }

    /// Passes the next entries, while they are variants below `kinds` and end by `until`.
    pub fn next_stretch(
        &self,
        cursor: &mut Cursor,
        at: usize,
        mode: ModeId,
        kinds: u16,
        until: usize,
    ) -> Stretch<'_> {
        let (base, mode_bits) = (self.base, mode_bits(mode, self.stride));
        let has_marks = mode_bits + u32::from(kinds) <= u32::from(Mark::LOST.0);
        let is_in_step = |&last: &usize| at == base + usize::from(self.entry(last).end);
        let Some(last) = cursor.index().filter(|last| has_marks && is_in_step(last)) else {
            return Stretch::default();
        };
        let mode_bits = mode_bits as u16;
        let column = |number: usize| &self.columns[number * PITCH..][last + 1..self.usage.work.entries];
        let (marks, starts, ends) = (column(0), column(1), column(2));
        // Whole chunks come first, because a search that can stop anywhere is not vectorized.
        let is_plain =
            |chunk: &&[u16; 32]| chunk.iter().fold(true, |all, &mark| all & (mark ^ mode_bits < kinds));
        let mut count = marks.as_chunks().0.iter().take_while(is_plain).count() * 32;
        count += marks[count..].iter().take_while(|&&mark| mark ^ mode_bits < kinds).count();
        count = ends[..count].partition_point(|&end| base + usize::from(end) <= until);
        cursor.0 += count as u32;
        Stretch { base, mode_bits, marks: &marks[..count], starts: &starts[..count], ends: &ends[..count] }
    }

    /// Puts the cursor at an offset that the tape covers, and passes the match there if the tape has it.
    pub fn seek(&mut self, cursor: &mut Cursor, at: usize, mode: ModeId) -> Option<Match> {
        let (offset, ends) = ((at - self.base) as u16, &self.columns[2 * PITCH..][..self.usage.work.entries]);
        self.counted = first_above(ends, offset, self.counted).max(1) - 1;
        self.usage.seeks += 1;
        let (last, entry) = (self.entry(self.counted), self.entry(self.counted + 1));
        if if last.end == offset { last.mark == Mark::LOST } else { entry.start != offset } {
            return None;
        }
        match self.pass(self.counted, cursor, Wanted::Mode { mode, stride: self.stride }) {
            Reading::Match(found) => Some(found),
            Reading::Scan | Reading::OutOfStep => None,
        }
    }

    /// Judges the block, if there is one, and drops it.
    pub fn finish(&mut self) {
        if self.is_filled() {
            self.pace.judge(core::mem::take(&mut self.usage));
        }
    }

    /// Replaces the entries with the matches of a block that starts at `at`, in the row `start`.
    #[inline(never)]
    pub fn fill(
        &mut self,
        kernel: Detected,
        tables: &TablesV2,
        input: &Input<'_>,
        at: usize,
        start: Row,
        amend: Amend,
    ) {
        let text = &input.bytes[at..];
        let len = self.pace.block_len(text.len());
        if self.guess == Row::VOID {
            self.guess = start;
        }
        let reaches_end = input.is_complete && len == text.len();
        let work = self.block.fill(
            kernel,
            tables,
            text,
            len,
            reaches_end,
            start,
            &mut self.guess,
            &mut self.columns,
        );
        amend(tables, text, columns_from(&mut self.columns, 0), work.entries);
        self.columns[work.entries] = Mark::LOST.0;
        (self.usage, self.counted) = (Usage { work, ..Usage::default() }, 0);
        (self.base, self.stride) = (at, tables.header.stride);
        self.steps += (len + work.stitched_bytes) as u64;
    }
}

/// What a mode adds to its marks. For a mode that the table had no room for, that may be beyond all matches.
#[inline(always)]
fn mode_bits(mode: ModeId, stride: u16) -> u32 {
    mode.0 as u32 * stride as u32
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
