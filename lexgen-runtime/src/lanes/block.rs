//! Finds the matches in a block of text with ten lanes of the fused table, stepped in one loop so
//! that their loads overlap. Each lane starts from a guess, and is then stitched to the one before.

use alloc::boxed::Box;
use alloc::vec;
use core::hint::select_unpredictable;

use super::kernel::{Entries, Kernel, MAX_MARKS, Marks, SLACK, Scratch, Strip, mask, widen};
use super::step::step_lanes;
use crate::format::{Column, Fused, Mark, Row, Run};
use crate::scan::run;

/// As many as x86-64 has registers for.
const LANES: usize = 10;

/// How many marks of each lane count towards the [`Sample`].
const SAMPLED: usize = 128;

/// How far a lane's start may move to follow a line break, where few tokens are under way.
const MAX_DRIFT: usize = 96;

/// One of the later bytes of a character.
const TAIL_BYTE: u8 = 0x80;

/// The most bytes of one fill.
pub(super) const MAX_BLOCK: usize = LANES * (MAX_MARKS - MAX_DRIFT - 32);

/// The entries of a block. A power of two, so that indexing needs no check.
pub(super) const CAPACITY: usize = (MAX_BLOCK + 3 + SLACK).next_power_of_two();

/// How far apart the columns lie: no multiple of 4 KiB, or they would share cache sets.
pub(super) const PITCH: usize = CAPACITY + 672;

/// The marks, the starts and the ends of the entries.
pub(super) type Columns = [u16; 3 * PITCH];

/// For each lane, its bytes or their columns, which the loop replaces with the mark of the match
/// that ends before each. Last comes the column of each byte. One register addresses it all.
const STRIPS: usize = LANES + 1;

/// The working memory of a fill.
pub(super) struct Block {
    strips: Box<[Strip; STRIPS]>,
    scratch: Box<Scratch>,
}

/// Estimates for a block.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample {
    pub skips: usize,
    /// The bytes within tokens that no run passes.
    pub steps: usize,
    /// The bytes that were stepped over a second time.
    pub stitched: usize,
}

impl Sample {
    /// Adds a lane, going by its last marks.
    #[inline(always)]
    fn add(&mut self, marks: &[u16]) {
        self.skips += estimate(marks, !Mark::MAX_RUN, Mark::SKIP);
        self.steps += estimate(marks, u16::MAX, Mark::NONE);
    }
}

/// About how many of the marks are `wanted` in these bits.
#[inline(never)]
fn estimate(marks: &[u16], bits: u16, wanted: Mark) -> usize {
    let sampled = &marks[marks.len().saturating_sub(SAMPLED)..];
    let passed = sampled.iter().fold(0_u16, |sum, &mark| sum.wrapping_add((mark & bits == wanted.0).into()));
    usize::from(passed) * marks.len().max(SAMPLED) / SAMPLED
}

pub(super) struct Filled {
    pub entries: usize,
    pub sample: Sample,
    /// The home of most rows that the lanes really started in, and so the best guess for the next block.
    pub usual_home: Row,
}

/// An array on the heap that never was on the stack as a whole.
pub(super) fn boxed<T: Clone, const LEN: usize>(row: T) -> Box<[T; LEN]> {
    vec![row; LEN]
        .into_boxed_slice()
        .try_into()
        .unwrap_or_else(|_| unreachable!("the vector has that length"))
}

impl Block {
    pub fn new() -> Self {
        Self { strips: boxed(Strip::ZEROS), scratch: boxed(Strip::ZEROS) }
    }

    /// Writes the matches in the first `len` bytes of `text`. The first lane starts in the first of
    /// the two rows, and the others in the second.
    #[allow(clippy::too_many_arguments)]
    pub fn fill(
        &mut self,
        kernel: Kernel,
        fused: Fused<'_>,
        text: &[u8],
        len: usize,
        is_complete: bool,
        [start, guess]: [Row; 2],
        columns: &mut Columns,
    ) -> Filled {
        let cuts = cut(&text[..len]);
        let mut filled = Filled { entries: 1, sample: Sample::default(), usual_home: guess };
        (columns[0], columns[PITCH], columns[2 * PITCH]) = (Mark::SKIP.0, 0, 0);
        let mut rows = [guess; LANES];
        rows[0] = start;
        let Some(last_rows) = self.run(kernel, fused, text, &cuts, rows) else { return filled };
        let (mut row, mut boundary, mut votes) = (start, 0, 0);
        for lane in 0..LANES {
            let (strip, mut count) = (&mut self.strips[lane].0, cuts[lane + 1] - cuts[lane]);
            if lane == 0 {
                // Only forged tables match empty.
                strip[0] = if Mark(strip[0]).is_match() { Mark::UNSURE.0 } else { strip[0] };
                row = last_rows[0];
            } else {
                // Boyer and Moore's vote for a majority.
                let home = fused.entry(row, Column::END).next();
                filled.usual_home = if votes == 0 { home } else { filled.usual_home };
                votes += if home == filled.usual_home { 1 } else { -1 };
                let (stitched, last_row) =
                    stitch(fused, row, home == guess, &text[cuts[lane]..], &mut strip[..count]);
                filled.sample.stitched += stitched;
                row = last_row.unwrap_or(last_rows[lane]);
            }
            if lane == LANES - 1 && is_complete && len == text.len() {
                strip[count] = fused.entry(row, Column::END).mark().0;
                count += 1;
            }
            filled.sample.add(&strip[..count]);
            let ahead = text.get(len + cuts[lane]..).unwrap_or(&text[len..]);
            let marks = Marks { tape: strip, len: count, start: cuts[lane] as u16, ahead };
            let entries = Entries {
                columns: columns_from(columns, filled.entries),
                boundary: &mut boundary,
                scratch: &mut self.scratch,
            };
            filled.entries += kernel.extract(&marks, entries);
        }
        filled
    }

    /// Writes the marks of each lane, and returns the row in which each ends. Only forged tables give `None`.
    fn run(
        &mut self,
        kernel: Kernel,
        fused: Fused<'_>,
        text: &[u8],
        cuts: &[usize; LANES + 1],
        rows: [Row; LANES],
    ) -> Option<[Row; LANES]> {
        let longest = cuts.windows(2).map(|cuts| cuts[1] - cuts[0]).max()?;
        let has_columns = kernel.translates_quickly()
            || fused.columns()[usize::from(TAIL_BYTE)] != Column::TAIL.0
            || fused.has_wide() && !text[..cuts[LANES]].is_ascii();
        for (lane, strip) in self.strips[..LANES].iter_mut().enumerate() {
            load(
                kernel,
                fused,
                &text[cuts[lane]..],
                [cuts[lane + 1] - cuts[lane], longest],
                has_columns,
                strip,
            );
        }
        if has_columns {
            step_lanes::<LANES, STRIPS, true>(fused, rows, &mut self.strips, longest)
        } else {
            load(kernel, fused, fused.columns(), [256; 2], false, &mut self.strips[LANES]);
            step_lanes::<LANES, STRIPS, false>(fused, rows, &mut self.strips, longest)
        }
    }
}

/// Puts the first `len` bytes of `text` or their columns on a strip. Inlined, it would be there once for each lane.
#[inline(never)]
fn load(
    kernel: Kernel,
    fused: Fused<'_>,
    text: &[u8],
    [len, longest]: [usize; 2],
    has_columns: bool,
    strip: &mut Strip,
) {
    if !has_columns {
        widen(&text[..len], &mut strip.0);
    } else if !kernel.translate(fused.columns(), &text[..len], &mut strip.0) && fused.has_wide() {
        translate_wide(fused, text, len, strip);
    }
    // A lane that is done goes on over the later bytes of a character, which leave its row as it is.
    let (padding, _) = strip.0[len..].as_chunks_mut::<SLACK>();
    let tail = if has_columns { Column::TAIL.0 } else { TAIL_BYTE };
    padding[..(longest - len).div_ceil(SLACK)].fill([tail.into(); SLACK]);
}

pub(super) fn columns_from(columns: &mut Columns, index: usize) -> [&mut [u16]; 3] {
    let (marks, rest) = columns.split_at_mut(PITCH);
    let (starts, ends) = rest.split_at_mut(PITCH);
    [&mut marks[index..], &mut starts[index..], &mut ends[index..]]
}

/// Calls `visit` with the index of each of the first `len` values that passes a test. The values have slack.
#[inline(always)]
pub(super) fn for_each_place(
    values: &mut [u16],
    len: usize,
    test: impl Fn(u16) -> bool,
    mut visit: impl FnMut(usize, &mut u16),
) {
    for (first, chunk) in (0..len).step_by(64).zip(values.as_chunks_mut().0) {
        let mut places = mask(chunk, &test) & u64::MAX >> (first + 64).saturating_sub(len);
        while places != 0 {
            let place = places.trailing_zeros() as usize;
            visit(first + place, &mut chunk[place]);
            places &= places - 1;
        }
    }
}

/// Gives the characters that their first byte does not tell apart their own columns.
#[inline(never)]
fn translate_wide(fused: Fused<'_>, text: &[u8], len: usize, strip: &mut Strip) {
    let is_wide = |column| column == u16::from(Column::WIDE.0);
    for_each_place(&mut strip.0, len, is_wide, |at, column| {
        *column = fused.wide_column(&text[at..]).0.0.into()
    });
}

/// Where each lane starts, and where the last one ends.
fn cut(text: &[u8]) -> [usize; LANES + 1] {
    let len = text.len().div_ceil(LANES);
    let drift = MAX_DRIFT.min(len / 4);
    let mut cuts = [text.len(); LANES + 1];
    cuts[0] = 0;
    for (cut, even) in cuts[1..LANES].iter_mut().zip((len..text.len()).step_by(len.max(1))) {
        *cut = even + text.get(even..even + drift).and_then(first_line_len).unwrap_or(0);
    }
    cuts
}

/// With its line feed.
#[inline(never)]
fn first_line_len(text: &[u8]) -> Option<usize> {
    static IN_LINE: [[u8; 16]; 8] = Run::encode([(b'\n' + 1, b'\n' - 1); 4]);
    let len = run::end(Run(&IN_LINE), text, 0);
    text.get(len..)?.iter().position(|&byte| byte == b'\n').map(|more| len + more + 1)
}

/// Goes on from `row`, in which the lane before ended, and overwrites this lane's guess until the two
/// end the same match at the same byte. Returns how far that was, and the last row if they never did.
///
/// The mark of a skip does not tell its mode, so one will do only while the two surely are in the same.
#[inline(never)]
fn stitch(
    fused: Fused<'_>,
    row: Row,
    is_alike: bool,
    text: &[u8],
    marks: &mut [u16],
) -> (usize, Option<Row>) {
    let Some(mut row) = fused.tables.closed().and_then(|closed| closed.row(row)) else { return (0, None) };
    let (mut at, own, mut limit) = (0, &text[..marks.len()], if is_alike { Mark::NONE } else { Mark::SKIP });
    while at < own.len() {
        let (mut mark, mut next) = row.step(Column(fused.columns()[usize::from(own[at])]));
        if mark == Mark::WIDE {
            (mark, next) = row.step(fused.wide_column(&text[at..]).0);
        }
        let guessed = Mark(core::mem::replace(&mut marks[at], mark.0));
        if select_unpredictable(mark == guessed, mark, Mark::NONE) < limit {
            return (at, None);
        }
        limit = select_unpredictable(mark.min(guessed) < Mark::SKIP, Mark::SKIP, limit);
        (row, at) = (next, at + 1);
        if let Some(run) = fused.run(mark.max(Mark::SKIP)) {
            let end = run::end(run, own, at);
            marks[at..end].fill(Mark::NONE.0);
            at = end;
        }
    }
    (at, Some(row.row()))
}
