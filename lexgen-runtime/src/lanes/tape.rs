//! Matches found ahead of time, without the plain skips.
//!
//! The match at a given mode and offset depends on the input alone. So although the entries began
//! from guesses, each is right for a lexer that stands where it starts and is in the mode that its
//! mark names, unless it follows a stuck entry directly.

use alloc::boxed::Box;

use super::Stretch;
use super::amend::amend;
use super::block::{Block, CAPACITY, Columns, PITCH, Sample, boxed};
use super::kernel::Kernel;
use crate::format::{Code, Fused, Mark, ModeId, Row};
use crate::scan::{Input, Match};

pub(super) struct Tape {
    /// The entry to read next. Entry 0 is an empty skip, so there always is one before it.
    cursor: usize,
    /// The number of entries while the tape is *open*: the lexer stands at the end of the entry
    /// before the cursor. Otherwise 0.
    limit: usize,
    /// The limit to come back to after a peek.
    paused: usize,
    /// Where the fill began.
    base: usize,
    stride: u16,
    /// They come with the first fill, so that a new lexer writes few words.
    buffers: Option<Buffers>,
}

/// What reading the tape needs in registers.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    next: usize,
    limit: usize,
    base: usize,
}

struct Buffers {
    columns: Box<Columns>,
    block: Block,
    usage: Usage,
    /// The cursor when `usage` was last brought up to date.
    counted: usize,
    /// The row in which the lanes guess that they start, if there has been a fill.
    guess: Row,
}

/// How much of a fill was read.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub bytes: usize,
    pub entries: usize,
    /// An estimate of what else the direct scanner would spend time on.
    pub sample: Sample,
    pub read: usize,
}

/// Offsets count from the start of the fill.
#[derive(Clone, Copy)]
struct Entry {
    mark: Mark,
    start: u16,
    end: u16,
}

#[cfg(feature = "std")]
std::thread_local! {
    /// The buffers of the thread's last lexer. Zeroing new ones takes as long as lexing a small file.
    static SPARE: core::cell::Cell<Option<Buffers>> = const { core::cell::Cell::new(None) };
}

#[cfg(feature = "std")]
impl Drop for Tape {
    #[inline(always)]
    fn drop(&mut self) {
        if self.buffers.is_some() {
            self.recycle();
        }
    }
}

impl Buffers {
    #[inline(never)]
    fn new() -> Self {
        let (usage, guess) = (Usage::default(), Row::VOID);
        #[cfg(feature = "std")]
        if let Ok(Some(spare)) = SPARE.try_with(core::cell::Cell::take) {
            return Self { usage, counted: 0, guess, ..spare };
        }
        Self { columns: boxed(0), block: Block::new(), usage, counted: 0, guess }
    }
}

impl Tape {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { cursor: 0, limit: 0, paused: 0, base: 0, stride: 0, buffers: None }
    }

    #[cfg(feature = "std")]
    #[inline(never)]
    fn recycle(&mut self) {
        // This fails only while the thread ends, and then nobody needs the buffers.
        let _ = SPARE.try_with(|spare| spare.set(self.buffers.take()));
    }

    /// How much of the last fill has been read. All is 0 if the tape is empty.
    #[inline]
    pub fn usage(&self) -> Usage {
        let usage = |it: &Buffers| Usage { read: it.usage.read + (self.cursor - it.counted), ..it.usage };
        self.buffers.as_ref().map(usage).unwrap_or_default()
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Option<Entry> {
        let Some(Buffers { columns, .. }) = &self.buffers else { return None };
        let at = index % CAPACITY;
        Some(Entry { mark: Mark(columns[at]), start: columns[at + PITCH], end: columns[at + 2 * PITCH] })
    }

    #[inline(always)]
    fn mode_bits(&self, mode: ModeId) -> u16 {
        mode.0.wrapping_mul(self.stride)
    }

    /// A match in another mode has a number past all codes, so a change of mode never needs to close the tape.
    #[inline(always)]
    pub fn waiting(&self, mode: ModeId, stride: Option<u16>) -> Option<Match> {
        let waiting = if self.cursor < self.limit { self.entry(self.cursor) } else { None };
        #[allow(clippy::question_mark, reason = "in a debug build, that is a call for each token")]
        let Some(Entry { mark, start, end }) = waiting else { return None };
        // With a branch, the code need not wait for the mode, which the code before it may have set.
        let code = match stride {
            None => mark.0,
            Some(stride) if mark.0 ^ mode.0.wrapping_mul(stride) < stride => mark.0 & (stride - 1),
            Some(_) => in_another_mode(),
        };
        Some(Match { code: Code(code), start: self.base + start as usize, end: self.base + end as usize })
    }

    #[inline(always)]
    pub fn cursor(&self) -> Cursor {
        Cursor { next: self.cursor, limit: self.limit, base: self.base }
    }

    #[inline(always)]
    pub fn restate(&mut self, Cursor { next, limit, base }: Cursor) {
        (self.cursor, self.limit, self.base) = (next, limit, base);
    }

    #[inline(always)]
    pub fn pass(&mut self) {
        self.cursor += 1;
    }

    #[inline(always)]
    pub fn close(&mut self) {
        (self.limit, self.paused) = (0, 0);
    }

    #[inline(always)]
    pub fn pause(&mut self) {
        (self.limit, self.paused) = (0, self.limit);
    }

    #[inline(always)]
    pub fn resume(&mut self) {
        (self.limit, self.paused) = (self.paused, 0);
    }

    pub fn base(&self) -> usize {
        self.base
    }

    /// Whether an offset lies between the start of the fill and the end of its last entry.
    pub fn covers(&self, at: usize) -> bool {
        let last = self.entry(self.usage().entries.wrapping_sub(1));
        last.is_some_and(|last| at.wrapping_sub(self.base) < usize::from(last.end))
    }

    /// Forgets the entries.
    pub fn clear(&mut self) {
        self.move_cursor(0);
        self.buffers.iter_mut().for_each(|buffers| buffers.usage = Usage::default());
    }

    #[inline]
    fn move_cursor(&mut self, to: usize) {
        let usage = self.usage();
        self.buffers.iter_mut().for_each(|buffers| (buffers.usage, buffers.counted) = (usage, to));
        self.cursor = to;
        self.close();
    }

    /// Opens the tape and passes the next match, if it has the one at this offset and mode.
    pub fn open(&mut self, at: usize, mode: ModeId) -> Option<Match> {
        let offset = self.covers(at).then(|| (at - self.base) as u16)?;
        let ends = &self.buffers.as_ref()?.columns[2 * PITCH..][..self.usage().entries];
        self.move_cursor(first_above(ends, offset, self.cursor));
        let (last, entry) = (self.entry(self.cursor - 1)?, self.entry(self.cursor)?);
        let is_in_step = if last.end == offset { !last.mark.is_stuck() } else { entry.start == offset };
        let is_in_mode = entry.mark.0.wrapping_sub(self.mode_bits(mode)) < self.stride;
        (is_in_step && is_in_mode && entry.mark.is_match()).then_some(())?;
        self.limit = self.usage().entries;
        self.waiting(mode, Some(self.stride)).inspect(|_| self.pass())
    }

    /// Replaces the entries with the matches in `len` bytes from `at` on, and says how many steps that took.
    #[inline(never)]
    pub fn fill(
        &mut self,
        kernel: Kernel,
        fused: Fused<'_>,
        input: &Input<'_>,
        at: usize,
        start: Row,
        len: usize,
    ) -> usize {
        let Buffers { columns, block, usage, counted, guess } = self.buffers.get_or_insert_with(Buffers::new);
        let rows = [start, if *guess == Row::VOID { start } else { *guess }];
        let filled = block.fill(kernel, fused, &input.bytes[at..], len, input.is_complete, rows, columns);
        *usage = Usage { bytes: len, entries: filled.entries, sample: filled.sample, read: 0 };
        (*counted, *guess) = (1, filled.usual_home);
        (self.cursor, self.base, self.stride) = (1, at, fused.stride());
        len + filled.sample.stitched + amend(input, at, columns, filled.entries)
    }

    pub fn take_stretch(&mut self, mode: ModeId, kinds: u16, until: usize) -> Stretch<'_> {
        let (first, base, mode_bits) = (self.cursor, self.base, self.mode_bits(mode));
        let Some(buffers) = self.buffers.as_ref().filter(|_| first < self.limit) else {
            return Stretch::default();
        };
        let [marks, starts, ends] =
            [0, 1, 2].map(|column| &buffers.columns[column * PITCH..][first..self.limit]);
        // Whole chunks first, because a search that can stop anywhere is not vectorized.
        let is_plain =
            |chunk: &&[u16; 32]| chunk.iter().fold(true, |all, &mark| all & (mark ^ mode_bits < kinds));
        let mut count = marks.as_chunks().0.iter().take_while(is_plain).count() * 32;
        count += marks[count..].iter().take_while(|&&mark| mark ^ mode_bits < kinds).count();
        if until < base + buffers.usage.bytes {
            count = ends[..count].partition_point(|&end| base + usize::from(end) <= until);
        }
        self.cursor += count;
        Stretch { base, mode_bits, marks: &marks[..count], starts: &starts[..count], ends: &ends[..count] }
    }
}

#[cold]
#[inline(always)]
fn in_another_mode() -> u16 {
    Mark::UNSURE.0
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
