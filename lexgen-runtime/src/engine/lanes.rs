//! Fills the cache from eight lanes of the fused automaton, stepped in one loop so that their loads
//! overlap. Each lane guesses that a token starts at its first byte.

use alloc::boxed::Box;
use alloc::vec;

use super::Engine;
use super::cache::{Columns, Filled, end_lane};
use super::filter::{Column, Kernel, SLACK};
use crate::tables::{Hot, Mark, Row};

/// As many as x86-64 has registers for.
const LANES: usize = 8;

/// The usual length of a lane.
const LANE_LEN: usize = 1984;

/// How far a lane's start may move to follow a line break, where few tokens are under way.
const MAX_DRIFT: usize = 96;

/// The distance between lanes in the buffers. It is no multiple of 4 KiB, or they would share cache sets.
const STRIDE: usize = LANE_LEN + MAX_DRIFT + SLACK;

/// The entries of a block. A power of two, so that indexing needs no check.
const CAPACITY: usize = (LANES * (LANE_LEN + 1) + SLACK).next_power_of_two();

/// 0, 1, 2, ...: the offset of each place on a lane's tape.
static OFFSETS: [u16; STRIDE] = {
    let mut offsets = [0; STRIDE];
    let mut index = 0;
    while index < STRIDE {
        offsets[index] = index as u16;
        index += 1;
    }
    offsets
};

pub(super) struct Block {
    kernel: Kernel,
    columns: Box<Columns<CAPACITY>>,
    scratch: Scratch,
}

struct Scratch {
    /// A copy of each lane's text. At fixed distances, one register addresses them all.
    text: Box<[[u8; STRIDE]; LANES]>,
    /// For each byte, the mark of the match that ends before it.
    tape: Box<[[u16; STRIDE]; LANES]>,
    /// The marks and the offsets of one lane's boundaries, skips included.
    boundaries: Box<[[u16; STRIDE + SLACK]; 2]>,
}

/// An array on the heap that never was on the stack as a whole.
fn zeroed<T: Copy + Default, const LEN: usize, const ROWS: usize>() -> Box<[[T; LEN]; ROWS]> {
    let rows = vec![[T::default(); LEN]; ROWS].into_boxed_slice();
    rows.try_into().unwrap_or_else(|_| unreachable!("the vector has that length"))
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
        let scratch = Scratch { text: zeroed(), tape: zeroed(), boundaries: zeroed() };
        Some(Self { kernel, columns: zeroed(), scratch })
    }

    /// Leaves the block to the thread's next lexer.
    #[cfg(feature = "std")]
    #[inline(never)]
    pub fn recycle(self) {
        // This fails only while the thread ends, and then nobody needs the block.
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    #[inline(always)]
    pub fn columns(&self) -> &Columns<CAPACITY> {
        &self.columns
    }

    #[inline]
    pub fn columns_mut(&mut self) -> &mut Columns<CAPACITY> {
        &mut self.columns
    }

    /// Finds the matches in the first block of `text`.
    #[inline(never)]
    pub fn fill(&mut self, hot: Hot<'_>, row: Row, text: &[u8]) -> Filled {
        let text = &text[..text.len().min(LANES * LANE_LEN)];
        let cuts = cut(text);
        let mut longest = 0;
        for (lane, copy) in self.scratch.text.iter_mut().enumerate() {
            let stretch = &text[cuts[lane]..cuts[lane + 1]];
            copy[..stretch.len()].copy_from_slice(stretch);
            longest = longest.max(stretch.len());
        }
        let mut entries = 0;
        if run(hot, row, &self.scratch.text, &mut self.scratch.tape, longest).is_some() {
            for lane in 0..LANES {
                entries = self.extract(lane, cuts[lane], cuts[lane + 1] - cuts[lane], entries);
            }
        }
        Filled { entries, bytes: text.len() }
    }

    /// Appends a lane's matches to the first `entries` entries, and returns the new count.
    fn extract(&mut self, lane: usize, start: usize, len: usize, entries: usize) -> usize {
        let Scratch { tape, boundaries, .. } = &mut self.scratch;
        let [marks, offsets] = &mut **boundaries;
        offsets[0] = start as u16;
        let count = self.kernel.filter(
            Mark::NONE.0,
            len,
            [
                Column { from: &tape[lane], add: 0, to: marks },
                Column { from: &OFFSETS, add: start as u16, to: &mut offsets[1..] },
            ],
        );
        let [kinds, starts, ends] = &mut *self.columns;
        let kept = self.kernel.filter(
            Mark::SKIP.0,
            count,
            [
                Column { from: marks, add: 0, to: &mut kinds[entries..] },
                Column { from: offsets, add: 0, to: &mut starts[entries..] },
                Column { from: &offsets[1..], add: 0, to: &mut ends[entries..] },
            ],
        );
        end_lane(&mut self.columns, entries + kept, offsets[count]);
        entries + kept + 1
    }
}

/// Where each lane starts, and where the last one ends.
fn cut(text: &[u8]) -> [usize; LANES + 1] {
    let len = text.len().div_ceil(LANES);
    let drift = MAX_DRIFT.min(len / 4);
    let mut cuts = [text.len(); LANES + 1];
    cuts[0] = 0;
    for (lane, cut) in cuts.iter_mut().enumerate().take(LANES).skip(1) {
        let window = &text[lane * len..][..drift];
        *cut = lane * len + window.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    }
    cuts
}

/// Steps every lane over `len` bytes. A shorter lane runs on over stale bytes, which does no harm.
/// Only broken tables give `None`.
#[inline(never)]
fn run(
    hot: Hot<'_>,
    start: Row,
    text: &[[u8; STRIDE]; LANES],
    tape: &mut [[u16; STRIDE]; LANES],
    len: usize,
) -> Option<()> {
    let mut rows = [start; LANES];
    for at in 0..len.min(STRIDE) {
        for lane in 0..LANES {
            let entry = hot.step(rows[lane], text[lane][at])?;
            tape[lane][at] = entry.mark.0;
            rows[lane] = entry.next;
        }
    }
    Some(())
}
