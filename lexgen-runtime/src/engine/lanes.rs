//! Fills the cache from ten lanes of the fused automaton, stepped in one loop so that their loads
//! overlap. Each lane guesses that a token starts at its first byte, and is then stitched to the
//! one before.

use alloc::boxed::Box;
use alloc::vec;

use super::cache::{Entry, Filled};
use super::kernel::{Entries, Kernel, MAX_MARKS, Marks, SLACK, Scratch, Strip, widen};
use super::quick::{SHORT, loop_len};
use super::{Engine, Stay};
use crate::hot::{Closed, Hot};
use crate::tables::{HotEntry, Mark, Row, Tables};

/// As many as x86-64 has registers for.
const LANES: usize = 10;

/// The usual length of a lane.
const LANE_LEN: usize = MAX_MARKS - MAX_DRIFT - 32;

/// How far a lane's start may move to follow a line break, where few tokens are under way.
const MAX_DRIFT: usize = 96;

/// The entries of a block. A power of two, so that indexing needs no check.
const CAPACITY: usize = (LANES * LANE_LEN + 3 + SLACK).next_power_of_two();

/// The marks, the starts and the ends of the entries.
type Columns = [u16; 3 * CAPACITY];

pub(super) struct Block {
    kernel: Kernel,
    columns: Box<Columns>,
    tape: Box<Tape>,
    scratch: Box<Scratch>,
}

/// For each lane, its bytes or their columns, which the loop replaces with the mark of the match
/// that ends before each. Last comes the column of each byte. One register addresses it all.
type Tape = [Strip; STRIPS];
const STRIPS: usize = LANES + 1;

/// An array on the heap that never was on the stack as a whole.
fn boxed<T: Clone, const LEN: usize>(row: T) -> Box<[T; LEN]> {
    vec![row; LEN]
        .into_boxed_slice()
        .try_into()
        .unwrap_or_else(|_| unreachable!("the vector has that length"))
}

#[cfg(feature = "std")]
std::thread_local! {
    /// The block of the thread's last lexer. Zeroing a new one takes as long as lexing a small file.
    static SPARE: core::cell::Cell<Option<Block>> = const { core::cell::Cell::new(None) };
}

impl Block {
    /// A block, unless the engine has no lanes.
    #[inline(never)]
    pub fn new(engine: Engine) -> Option<Self> {
        let kernel = Kernel::of(engine)?;
        #[cfg(feature = "std")]
        if let Ok(Some(spare)) = SPARE.try_with(core::cell::Cell::take) {
            return Some(Self { kernel, ..spare });
        }
        Some(Self { kernel, columns: boxed(0), tape: boxed(Strip::ZEROS), scratch: boxed(Strip::ZEROS) })
    }

    /// Leaves the block to the thread's next lexer.
    #[cfg(feature = "std")]
    #[inline(never)]
    pub fn recycle(self) {
        // This fails only while the thread ends, and then nobody needs the block.
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    #[inline(always)]
    pub fn columns(&self) -> [&[u16; CAPACITY]; 3] {
        let columns = self.columns.as_chunks().0;
        [&columns[0], &columns[1], &columns[2]]
    }

    #[inline(always)]
    pub fn entry(&self, index: usize) -> Entry {
        let (at, columns) = (index % CAPACITY, &*self.columns);
        Entry { mark: Mark(columns[at]), start: columns[at + CAPACITY], end: columns[at + 2 * CAPACITY] }
    }

    fn set_empty_entry(&mut self, index: usize, mark: Mark, offset: u16) {
        let [marks, starts, ends] = columns_from(&mut self.columns, index);
        (marks[0], starts[0], ends[0]) = (mark.0, offset, offset);
    }

    /// Finds the matches in the first block of `text`.
    #[inline(never)]
    pub fn fill(&mut self, tables: &Tables<'_>, row: Row, text: &[u8], complete: bool) -> Filled {
        let hot = tables.hot();
        let (block, rest) = text.split_at(text.len().min(LANES * LANE_LEN));
        let cuts = cut(block);
        let stretch = |lane: usize| &block[cuts[lane]..cuts[lane + 1]];
        let mut filled = Filled { entries: 1, bytes: block.len(), in_loops: 0 };
        self.set_empty_entry(0, Mark::SKIP, 0);
        let Some(mut rows) = self.run(tables, row, core::array::from_fn(stretch)) else { return filled };
        let mut boundary = 0;
        for lane in 0..LANES {
            if lane > 0 {
                let seam = stitch(hot, rows[lane - 1], stretch(lane), &mut self.tape[lane].0);
                rows[lane] = seam.last_row.unwrap_or(rows[lane]);
                filled.in_loops += seam.in_loops;
            }
            let mut len = stretch(lane).len();
            if lane == LANES - 1 && complete && rest.is_empty() {
                self.tape[lane].0[len] = hot.mark_at_end(rows[lane]).0;
                len += 1;
            }
            let ahead = rest.get(cuts[lane]..).unwrap_or(rest);
            let marks = Marks { tape: &self.tape[lane].0, len, start: cuts[lane] as u16, ahead };
            let columns = columns_from(&mut self.columns, filled.entries);
            filled.entries += self
                .kernel
                .extract(&marks, Entries { columns, boundary: &mut boundary, scratch: &mut self.scratch });
        }
        self.set_empty_entry(filled.entries, Mark::STUCK, boundary);
        filled.entries += 1;
        filled
    }

    /// Writes the tape of each stretch, and returns the row in which each ends. Only broken tables give `None`.
    fn run(&mut self, tables: &Tables<'_>, start: Row, stretches: [&[u8]; LANES]) -> Option<[Row; LANES]> {
        let (hot, closed) = (tables.hot(), Closed::new(tables.hot)?);
        let (tape, mut has_columns) = (&mut *self.tape, false);
        for (stretch, lane) in stretches.iter().zip(&mut *tape) {
            has_columns = self.kernel.translate(hot.classes, stretch, &mut lane.0);
        }
        if !has_columns {
            widen(hot.classes, &mut tape[LANES].0);
        }
        // All lanes run to the end of the shortest, then of the next, and so on. A lane that is
        // done runs on over stale values, which does no harm.
        let (mut rows, mut last_rows, mut at) = ([start; LANES], [start; LANES], 0);
        while let Some(end) = stretches.iter().map(|it| it.len()).filter(|&len| len > at).min() {
            let step = if has_columns {
                Closed::step_lanes::<LANES, STRIPS, true>
            } else {
                Closed::step_lanes::<LANES, STRIPS, false>
            };
            step(closed, &mut rows, tape, at..end)?;
            for lane in (0..LANES).filter(|&lane| stretches[lane].len() == end) {
                last_rows[lane] = rows[lane];
            }
            at = end;
        }
        Some(last_rows)
    }
}

fn columns_from(columns: &mut Columns, index: usize) -> [&mut [u16]; 3] {
    let (marks, rest) = columns.split_at_mut(CAPACITY);
    let (starts, ends) = rest.split_at_mut(CAPACITY);
    [&mut marks[index..], &mut starts[index..], &mut ends[index..]]
}

/// Where each lane starts, and where the last one ends.
fn cut(text: &[u8]) -> [usize; LANES + 1] {
    let len = text.len().div_ceil(LANES);
    let drift = MAX_DRIFT.min(len / 4);
    let mut cuts = [text.len(); LANES + 1];
    cuts[0] = 0;
    for (lane, cut) in cuts.iter_mut().enumerate().take(LANES).skip(1) {
        let in_line = Stay::IN_LINE.run_len(&text[lane * len..][..drift]);
        *cut = lane * len + if in_line < drift { in_line + 1 } else { 0 };
    }
    cuts
}

struct Seam {
    /// The row at the end of the lane, if its guess never came right.
    last_row: Option<Row>,
    /// How many bytes were passed in loops, where the plain scanner is faster than lanes.
    in_loops: usize,
}

/// Goes on from `row`, in which the lane before ended, and overwrites this lane's guess until the
/// two meet at a boundary.
fn stitch(hot: Hot<'_>, mut row: Row, text: &[u8], tape: &mut [u16]) -> Seam {
    let (tape, mut at, mut token_start, mut in_loops) = (&mut tape[..text.len()], 0, 0, 0);
    while at < text.len() {
        let HotEntry { next, mark } =
            hot.step(row, text[at]).unwrap_or(HotEntry { next: row, mark: Mark::STUCK });
        let guessed = Mark(core::mem::replace(&mut tape[at], mark.0));
        // A lane starts a token at its first byte. After a stuck mark, any row is right.
        let starts_token = (guessed != Mark::STUCK) & ((guessed != Mark::NONE) | (at == 0));
        if (mark != Mark::NONE) & (starts_token | (guessed == mark)) {
            return Seam { last_row: None, in_loops };
        }
        at += 1;
        token_start = core::hint::select_unpredictable(mark == Mark::NONE, token_start, at);
        if at - token_start >= SHORT && next == row {
            let len = loop_len(hot, row, &text[at..]);
            tape[at..at + len].fill(Mark::NONE.0);
            (at, in_loops) = (at + len, in_loops + len);
        }
        row = next;
    }
    Seam { last_row: Some(row), in_loops }
}
