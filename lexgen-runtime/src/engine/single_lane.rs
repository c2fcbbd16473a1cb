//! Fills the cache from one lane of the fused automaton. It needs no set-up and no allocator, and
//! only a long token makes it branch on the text.

use super::Stay;
use super::cache::{Entry, Filled};
use crate::hot::Hot;
use crate::tables::{Mark, Row};

const CAPACITY: usize = 32;

/// The bytes between two checks for room and for a run to pass over.
const CHUNK: usize = 8;

/// A longer token is left to the plain scanner.
const MAX_BYTES: usize = 1024;

/// The entries that a lexer holds in itself, each packed into a word so that one store writes it.
#[derive(Default)]
pub(super) struct Line([u64; CAPACITY]);

/// A lane under way. Offsets are kept where they go in a word.
struct Lane {
    row: Row,
    count: usize,
    /// The last boundary, times `1 << 16`.
    start: u64,
    /// The next byte, times `1 << 16`.
    at: u64,
}

impl Lane {
    /// Writes an entry in any case, and keeps it only if a token ends here.
    #[inline(always)]
    fn note(&mut self, mark: Mark, line: &mut Line) {
        line.0[self.count % CAPACITY] = mark.0 as u64 | self.start | self.at << 16;
        self.count += (mark.0 < Mark::SKIP.0) as usize;
        self.start = core::hint::select_unpredictable(mark.0 == Mark::NONE.0, self.start, self.at);
    }

    /// Only broken tables give `None`.
    #[inline(always)]
    fn run(&mut self, hot: Hot<'_>, bytes: &[u8], line: &mut Line) -> Option<()> {
        for &byte in bytes {
            let entry = hot.step(self.row, byte)?;
            self.note(entry.mark, line);
            (self.row, self.at) = (entry.next, self.at + (1 << 16));
        }
        Some(())
    }
}

impl Line {
    #[inline(always)]
    pub fn entry(&self, index: usize) -> Entry {
        let word = self.0[index % CAPACITY];
        Entry { mark: Mark(word as u16), start: (word >> 16) as u16, end: (word >> 32) as u16 }
    }

    #[inline(never)]
    pub fn fill(&mut self, hot: Hot<'_>, row: Row, text: &[u8], complete: bool) -> Filled {
        let mut lane = Lane { row, count: 1, start: 0, at: 0 };
        let mut rest = &text[..text.len().min(MAX_BYTES)];
        self.0[0] = Mark::SKIP.0 as u64;
        let is_through = loop {
            let Some((chunk, after)) = rest.split_first_chunk::<CHUNK>() else {
                break lane.run(hot, rest, self).is_some();
            };
            // Room must be left for a chunk, in which the input may end, and for the last entry.
            if lane.run(hot, chunk, self).is_none() || lane.count + CHUNK >= CAPACITY {
                break false;
            }
            let stay = hot.stay(lane.row);
            let len = if stay == Stay::NEVER { 0 } else { stay.run_len(after) };
            (rest, lane.at) = (&after[len..], lane.at + ((len as u64) << 16));
        };
        if is_through && complete && text.len() <= MAX_BYTES {
            lane.note(hot.mark_at_end(lane.row), self);
        }
        // The next fill starts at the last boundary rather than a token later.
        let bytes = ((lane.start >> 16) as usize).max(1);
        self.0[lane.count % CAPACITY] = Mark::STUCK.0 as u64 | lane.start | lane.start << 16;
        Filled { entries: lane.count + 1, bytes, in_loops: 0 }
    }
}
