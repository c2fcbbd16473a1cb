//! Matches found ahead of time.
//!
//! The match at a given mode and offset depends on the input alone. So although the entries began
//! from guesses, they are right from any boundary that the true token stream shares, up to the next
//! [`Mark::STUCK`]. Plain skips are left out.
//!
//! Entry 0 is an empty skip at the start, so there always is an entry before the next. The last
//! entry is empty and stuck.

#[cfg(feature = "alloc")]
use super::lanes::Block;
use super::single_lane::Line;
use super::{Engine, Input, Match};
use crate::source::Span;
use crate::tables::{Mark, ModeId, Row};

/// Below this many bytes, one lane beats ten lanes and their seams, and allocates nothing.
const WORTH_LANES: usize = 512;

/// In this order a new one is written in place. Otherwise compilers copy a part, at a stall's cost.
#[derive(Default)]
#[repr(C)]
pub(super) struct Cache {
    pub cursor: Cursor,
    line_limit: usize,
    len: usize,
    /// Where the last fill ended.
    end: usize,
    line: Line,
    mode: ModeId,
    in_block: bool,
    #[cfg(feature = "alloc")]
    block: Option<Block>,
}

/// What the iterator's fast path reads for each token.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    /// The entry to read next.
    pub next: usize,
    /// The fast path is *open* while the scanner stands at the end of the entry before `next` with
    /// nothing else to do. Then this or `line_limit` is the number of entries. Otherwise both are 0.
    block_limit: usize,
    /// Where the last fill began.
    pub base: usize,
}

impl Cursor {
    /// Field by field, since optimizers do not look through the copy of a whole.
    #[inline(always)]
    pub fn set(&mut self, Self { next, block_limit, base }: Self) {
        (self.next, self.block_limit, self.base) = (next, block_limit, base);
    }
}

/// A match, with offsets from the start of the fill.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub mark: Mark,
    pub start: u16,
    pub end: u16,
}

/// How much a fill did.
pub(super) struct Filled {
    pub entries: usize,
    pub bytes: usize,
    /// The bytes that the plain scanner would have passed faster.
    pub in_loops: usize,
}

/// Consecutive matches that each give a variant and do nothing else.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Run<'c> {
    pub base: usize,
    pub kinds: &'c [u16],
    pub starts: &'c [u16],
    pub ends: &'c [u16],
}

impl Entry {
    #[inline(always)]
    fn after(self, base: usize) -> Match {
        Match {
            mark: self.mark,
            span: Span { start: base + self.start as usize, end: base + self.end as usize },
        }
    }
}

impl Cache {
    /// The next entry, if the fast path is open.
    #[inline(always)]
    pub fn peek(&self) -> Option<Match> {
        #[cfg(feature = "alloc")]
        if self.cursor.next < self.cursor.block_limit
            && let Some(block) = &self.block
        {
            return Some(block.entry(self.cursor.next).after(self.cursor.base));
        }
        if self.cursor.next < self.line_limit {
            Some(self.line.entry(self.cursor.next).after(self.cursor.base))
        } else {
            None
        }
    }

    /// Passes over the next entries of a block while their marks are below `kinds` and they end by `until`.
    #[cfg(feature = "alloc")]
    pub fn take_run(&mut self, kinds: u16, until: usize) -> Run<'_> {
        let (first, base) = (self.cursor.next, self.cursor.base);
        let Some(block) = self.block.as_ref().filter(|_| first < self.cursor.block_limit) else {
            return Run::default();
        };
        let [marks, starts, ends] = block.columns().map(|column| &column[first..self.cursor.block_limit]);
        // Whole chunks first, because a search that can stop anywhere is not vectorized.
        let is_plain = |chunk: &&[u16; 32]| chunk.iter().fold(true, |all, &mark| all & (mark < kinds));
        let mut count = marks.as_chunks().0.iter().take_while(is_plain).count() * 32;
        count += marks[count..].iter().take_while(|&&mark| mark < kinds).count();
        if until < self.end {
            count = ends[..count].partition_point(|&end| base + usize::from(end) <= until);
        }
        self.cursor.next += count;
        Run { base, kinds: &marks[..count], starts: &starts[..count], ends: &ends[..count] }
    }

    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.cursor.block_limit | self.line_limit != 0
    }

    /// Where the fast path has got to, if it is open.
    #[inline]
    pub fn position(&self) -> Option<usize> {
        self.is_open().then(|| self.cursor.base + usize::from(self.entry(self.cursor.next - 1).end))
    }

    #[inline]
    pub fn close(&mut self) {
        (self.cursor.block_limit, self.line_limit) = (0, 0);
    }

    /// Opens the fast path if the last entry read ends at `at`.
    #[inline]
    pub fn open(&mut self, at: usize, mode: ModeId) {
        if self.cursor.next > 0 && mode == self.mode {
            let last = self.entry(self.cursor.next - 1).after(self.cursor.base);
            if last.span.end == at && last.mark != Mark::STUCK {
                *if self.in_block { &mut self.cursor.block_limit } else { &mut self.line_limit } = self.len;
            }
        }
    }

    /// The next entry from `at`, if it can be trusted. Any gap before it holds plain skips.
    #[inline]
    pub fn lookup(&mut self, at: usize, mode: ModeId) -> Option<Match> {
        if at >= self.end || at < self.cursor.base || mode != self.mode {
            return None;
        }
        let offset = (at - self.cursor.base) as u16;
        if self.entry(self.cursor.next - 1).end > offset {
            self.rewind(offset);
        }
        while self.cursor.next < self.len && self.entry(self.cursor.next).end <= offset {
            self.cursor.next += 1;
        }
        let (last, entry) = (self.entry(self.cursor.next - 1), self.entry(self.cursor.next));
        let in_step = if last.end == offset { last.mark != Mark::STUCK } else { entry.start == offset };
        if self.cursor.next >= self.len || !in_step {
            return None;
        }
        self.cursor.next += usize::from(entry.mark != Mark::STUCK);
        Some(entry.after(self.cursor.base))
    }

    /// Goes back, in ever longer strides, to an entry that ends by `offset`.
    #[cold]
    fn rewind(&mut self, offset: u16) {
        let mut stride = 1;
        while self.cursor.next > 1 && self.entry(self.cursor.next - 1).end > offset {
            (self.cursor.next, stride) = (self.cursor.next.saturating_sub(stride).max(1), stride * 2);
        }
    }

    /// Replaces the entries with those from `at` on.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn fill(&mut self, input: &Input<'_>, at: usize, mode: ModeId, row: Row, engine: Engine) -> Filled {
        #[cfg(feature = "alloc")]
        if input.bytes.len() - at >= WORTH_LANES {
            if self.block.is_none() {
                self.block = Block::new(engine);
            }
            if let Some(block) = &mut self.block {
                let filled = block.fill(input.tables, row, &input.bytes[at..], input.complete);
                return self.filled(at, mode, true, filled);
            }
        }
        let filled = self.line.fill(input.tables.hot(), row, &input.bytes[at..], input.complete);
        self.filled(at, mode, false, filled)
    }

    /// Fills a new cache from the start of a short input in `Main`, opens it, and says how far it got.
    #[inline(always)]
    pub fn start(&mut self, input: &Input<'_>, row: Row) -> usize {
        if input.bytes.len() >= WORTH_LANES {
            return 0;
        }
        let filled = self.line.fill(input.tables.hot(), row, input.bytes, input.complete);
        self.line_limit = filled.entries;
        self.filled(0, ModeId::MAIN, false, filled).bytes
    }

    #[inline(always)]
    fn filled(&mut self, at: usize, mode: ModeId, in_block: bool, filled: Filled) -> Filled {
        (self.cursor.next, self.len, self.in_block) = (1, filled.entries, in_block);
        (self.cursor.base, self.end, self.mode) = (at, at + filled.bytes, mode);
        filled
    }

    #[cfg(feature = "alloc")]
    pub fn clear(&mut self) {
        self.close();
        (self.cursor.next, self.cursor.base, self.len, self.end) = (0, 0, 0, 0);
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Entry {
        #[cfg(feature = "alloc")]
        if self.in_block
            && let Some(block) = &self.block
        {
            return block.entry(index);
        }
        self.line.entry(index)
    }
}

#[cfg(feature = "std")]
impl Drop for Cache {
    #[inline]
    fn drop(&mut self) {
        if let Some(block) = self.block.take() {
            block.recycle();
        }
    }
}
