//! Finds the matches in a block of text.
//!
//! One scan waits for a load at every byte. So the block is cut into ten lanes, which are stepped in one loop
//! so that their loads overlap. Each lane starts from a guess, and is then stitched to the one before.

use alloc::boxed::Box;
use alloc::vec;
use core::hint::select_unpredictable;

use lexgen_format::{Column, LaneTable, Mark, Row, Run};

use super::kernel::{Entries, MAX_MARKS, Marks, SLACK, Scratch, Strip, extract, mask, translate};
use super::step::step_lanes;
use crate::scan::run;
use crate::tables::TablesV2;
use crate::vector::Detected;

/// As many as x86-64 has registers for.
const LANES: usize = 10;

/// How far a lane's start may move to follow a line break, where few tokens are under way.
const MAX_DRIFT: usize = 96;

/// The most bytes of one fill.
pub(super) const MAX_BLOCK: usize = LANES * (MAX_MARKS - MAX_DRIFT - 32);

/// The entries of a block. A power of two, so that indexing needs no check.
pub(super) const CAPACITY: usize = (MAX_BLOCK + 3 + SLACK).next_power_of_two();

/// How far apart the columns lie: no multiple of 4 KiB, or they would share cache sets.
pub(super) const PITCH: usize = CAPACITY + 672;

/// The marks, the starts and the ends of the entries.
pub(super) type Columns = [u16; 3 * PITCH];

/// What a fill has done.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    pub bytes: usize,
    /// Those that were stepped over a second time.
    pub stitched_bytes: usize,
    /// About how many the fast scanner would have stepped over one by one.
    pub single_steps: usize,
    /// The matches, with the plain skips.
    pub matches: usize,
    /// Those without them, and the one that every tape starts with.
    pub entries: usize,
}

/// The working memory of a fill.
pub(super) struct Block {
    /// For each lane the column of each byte, which the loop replaces with a mark.
    strips: Box<[Strip; LANES]>,
    scratch: Box<Scratch>,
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

    /// Writes the matches in the first `len` bytes of `text`. The first lane starts in the row `start`, and the
    /// others in `guess`, which then becomes the row that most of them should have started in.
    #[allow(clippy::too_many_arguments)]
    pub fn fill(
        &mut self,
        kernel: Detected,
        tables: &TablesV2,
        text: &[u8],
        len: usize,
        reaches_end: bool,
        start: Row,
        guess: &mut Row,
        columns: &mut Columns,
    ) -> Work {
        let (table, cuts) = (tables.lane_table(), cut(&text[..len]));
        let mut work = Work { bytes: len, entries: 1, ..Work::default() };
        (columns[0], columns[PITCH], columns[2 * PITCH]) = (Mark::SKIP.0, 0, 0);
        let longest = cuts.windows(2).map(|cuts| cuts[1] - cuts[0]).fold(0, usize::max);
        for (strip, cuts) in self.strips.iter_mut().zip(cuts.windows(2)) {
            load(kernel, &table, &text[cuts[0]..], cuts[1] - cuts[0], longest, strip);
        }
        let (guessed, mut rows) = (*guess, [*guess; LANES]);
        rows[0] = start;
        let Some(last_rows) = step_lanes(tables, rows, &mut self.strips, longest) else { return work };
        let (mut row, mut boundary, mut votes) = (last_rows[0], 0, 0);
        for (lane, (Strip(strip), cuts)) in self.strips.iter_mut().zip(cuts.windows(2)).enumerate() {
            let mut count = cuts[1] - cuts[0];
            if lane == 0 {
                // Only forged tables match empty.
                strip[0] = if Mark(strip[0]).is_match() { Mark::LOST.0 } else { strip[0] };
            } else {
                // This is Boyer and Moore's vote for a majority.
                let home = table.home(row);
                *guess = if votes == 0 { home } else { *guess };
                votes += if home == *guess { 1 } else { -1 };
                let (stitched, last_row) =
                    stitch(&table, row, home == guessed, &text[cuts[0]..], &mut strip[..count]);
                work.stitched_bytes += stitched;
                row = last_row.unwrap_or(last_rows[lane]);
            }
            if lane == LANES - 1 && reaches_end {
                strip[count] = table.entry(row, Column::END).mark().0;
                count += 1;
            }
            work.single_steps += estimate_single_steps(&strip[..count]);
            let ahead = text.get(len + cuts[0]..).unwrap_or(&text[len..]);
            let marks = Marks { strip, len: count, start: cuts[0] as u16, ahead };
            let columns = columns_from(columns, work.entries);
            let count = extract(
                kernel,
                &marks,
                Entries { columns, boundary: &mut boundary, scratch: &mut self.scratch },
            );
            (work.matches, work.entries) = (work.matches + count.matches, work.entries + count.entries);
        }
        work
    }
}

/// Puts the columns of the first `len` bytes on a strip, and pads it to `longest`. Inlined, it would be there once
/// for each lane.
#[inline(never)]
fn load(kernel: Detected, table: &LaneTable<'_>, text: &[u8], len: usize, longest: usize, strip: &mut Strip) {
    let columns = table.columns;
    if !translate(kernel, columns.of_byte, &text[..len], &mut strip.0) && !columns.of_class.is_empty() {
        let is_wide = |column| column == u16::from(Column::WIDE.0);
        for_each_place(&mut strip.0, len, is_wide, |at, column| {
            *column = columns.character(&text[at..]).0.0.into();
        });
    }
    // A lane that is done goes on over the later bytes of a character, which leave its row as it is.
    let (padding, _) = strip.0[len..].as_chunks_mut::<SLACK>();
    padding[..(longest - len).div_ceil(SLACK)].fill([Column::TAIL.0.into(); SLACK]);
}

/// About how many bytes of a lane the fast scanner would step over one by one, going by the last marks.
#[inline(never)]
fn estimate_single_steps(marks: &[u16]) -> usize {
    const SAMPLED: usize = 128;
    let sample = &marks[marks.len().saturating_sub(SAMPLED)..];
    let steps = sample.iter().fold(0_u16, |sum, &mark| sum.wrapping_add((mark == Mark::NONE.0).into()));
    usize::from(steps) * marks.len().max(SAMPLED) / SAMPLED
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

/// The length of the first line, with its line feed.
#[inline(never)]
fn first_line_len(text: &[u8]) -> Option<usize> {
    static IN_LINE: [[u8; 16]; 8] = Run::encode([(b'\n' + 1, b'\n' - 1); 4]);
    let len = run::end(Run(&IN_LINE), text, 0, |byte| byte != b'\n');
    (len < text.len()).then_some(len + 1)
}

/// Goes on from `row`, in which the lane before ended, and overwrites this lane's marks until the two end the same
/// match at the same byte. Returns how far that was, and the last row if they never did.
///
/// The mark of a skip does not tell its mode. So a skip will do only if the two began in the same mode, and
/// neither has ended another match since.
#[inline(never)]
fn stitch(
    table: &LaneTable<'_>,
    mut row: Row,
    is_same_mode: bool,
    text: &[u8],
    marks: &mut [u16],
) -> (usize, Option<Row>) {
    let (mut at, own) = (0, &text[..marks.len()]);
    let mut limit = if is_same_mode { Mark::NONE } else { Mark::SKIP };
    while at < own.len() {
        let mut column = table.columns.byte(own[at]);
        if column == Column::WIDE {
            column = table.columns.character(&text[at..]).0;
        }
        let entry = table.entry(row, column);
        let (mark, guessed) = (entry.mark(), Mark(core::mem::replace(&mut marks[at], entry.mark().0)));
        if select_unpredictable(mark == guessed, mark, Mark::NONE) < limit {
            return (at, None);
        }
        limit = select_unpredictable(mark.min(guessed) < Mark::SKIP, Mark::SKIP, limit);
        at += 1;
        // In a comment or a string the row stays the same, and then no load waits for the one before.
        if entry.next() == row && mark >= Mark::NONE {
            while at < own.len() && table.entry(row, table.columns.byte(own[at])) == entry {
                marks[at] = mark.0;
                at += 1;
            }
        }
        row = entry.next();
    }
    (at, Some(row))
}
