//! Matches found ahead of time.
//!
//! The match at a given mode and offset depends on the input alone. So although the entries began
//! from guesses, they are right from any boundary that the true token stream shares, up to the next
//! [`Mark::STUCK`]. Plain skips are left out, and every lane ends with an empty stuck entry.

#[cfg(feature = "alloc")]
use super::lanes::Block;
use super::{Engine, Input, Match, single_lane};
use crate::source::Span;
use crate::tables::{Mark, ModeId, Row};

/// Below this many bytes, one lane beats eight lanes and their seams, and allocates nothing.
#[cfg(feature = "alloc")]
const WORTH_LANES: usize = 768;

/// Entries as three arrays. Offsets count from the start of the fill.
pub(super) type Columns<const N: usize> = [[u16; N]; 3];

pub(super) struct Cache {
    /// The entry to read next.
    next: usize,
    /// [`Self::take`] reads up to here: `len` while the scanner stands at the end of the entry
    /// before `next` with nothing else to do, otherwise 0.
    limit: usize,
    len: usize,
    pub covered: Span,
    mode: ModeId,
    /// Once there, it holds all entries.
    #[cfg(feature = "alloc")]
    block: Option<Block>,
    inline: Columns<{ single_lane::CAPACITY }>,
}

/// Consecutive matches that each give a variant and do nothing else.
#[cfg(feature = "alloc")]
pub(crate) struct Run<'c> {
    pub base: usize,
    pub kinds: &'c [u16],
    pub starts: &'c [u16],
    pub ends: &'c [u16],
}

impl Default for Cache {
    #[inline]
    fn default() -> Self {
        Self {
            next: 0,
            limit: 0,
            len: 0,
            covered: Span::default(),
            mode: ModeId::MAIN,
            #[cfg(feature = "alloc")]
            block: None,
            inline: [[0; single_lane::CAPACITY]; 3],
        }
    }
}

#[inline(always)]
fn read<const N: usize>(columns: &Columns<N>, index: usize, base: usize) -> Match {
    let index = index % N;
    let (start, end) = (columns[1][index] as usize, columns[2][index] as usize);
    Match { mark: Mark(columns[0][index]), span: Span { start: base + start, end: base + end } }
}

impl Cache {
    /// The whole of the iterator's fast path: the next entry, if its mark is below `kinds`.
    #[inline(always)]
    pub fn take(&mut self, kinds: u16) -> Option<Match> {
        if self.next >= self.limit {
            return None;
        }
        let entry = self.entry(self.next);
        if entry.mark.0 >= kinds {
            return None;
        }
        self.next += 1;
        Some(entry)
    }

    /// As many entries as [`Self::take`] would give, but none that ends after `until`.
    #[cfg(feature = "alloc")]
    pub fn take_run(&mut self, kinds: u16, until: usize) -> Run<'_> {
        let (first, base) = (self.next, self.covered.start);
        let [marks, _, ends] = self.columns().map(|column| &column[first..self.limit.max(first)]);
        // Whole chunks first, because a search that can stop anywhere is not vectorized.
        let is_plain = |chunk: &&[u16; 32]| chunk.iter().fold(true, |all, &mark| all & (mark < kinds));
        let mut count = marks.as_chunks().0.iter().take_while(is_plain).count() * 32;
        count += marks[count..].iter().take_while(|&&mark| mark < kinds).count();
        if until < self.covered.end {
            count = ends[..count].partition_point(|&end| base + usize::from(end) <= until);
        }
        self.next += count;
        let [kinds, starts, ends] = self.columns().map(|column| &column[first..first + count]);
        Run { base, kinds, starts, ends }
    }

    /// Where the fast path has got to, if it is open.
    #[inline]
    pub fn position(&self) -> Option<usize> {
        (self.limit != 0).then(|| self.entry(self.next - 1).span.end)
    }

    #[inline]
    pub fn close(&mut self) {
        self.limit = 0;
    }

    /// Opens the fast path if the last entry read ends at `at`.
    #[inline]
    pub fn open(&mut self, at: usize, mode: ModeId) {
        if self.next > 0 && mode == self.mode {
            let last = self.entry(self.next - 1);
            if last.span.end == at && last.mark != Mark::STUCK {
                self.limit = self.len;
            }
        }
    }

    /// The next entry from `at`, if it can be trusted. Any gap before it holds plain skips.
    #[inline]
    pub fn lookup(&mut self, at: usize, mode: ModeId) -> Option<Match> {
        if at >= self.covered.end || at < self.covered.start || mode != self.mode {
            return None;
        }
        let offset = (at - self.covered.start) as u16;
        let [marks, starts, ends] = self.columns();
        let mut index = self.next;
        if index > 0 && ends[index - 1] > offset {
            index = ends.partition_point(|&end| end <= offset);
        }
        while index < ends.len() && ends[index] <= offset {
            index += 1;
        }
        let in_step = index < ends.len()
            && match index.checked_sub(1) {
                Some(last) if ends[last] == offset => marks[last] != Mark::STUCK.0,
                _ => offset == 0 || starts[index] == offset,
            };
        self.next = index;
        let entry = in_step.then(|| self.entry(index))?;
        self.next += usize::from(entry.mark != Mark::STUCK);
        Some(entry)
    }

    /// Replaces the entries with those from `at` on.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn fill(&mut self, input: &Input<'_>, at: usize, mode: ModeId, row: Row, engine: Engine) {
        let (hot, text) = (input.tables.hot(), &input.bytes[at..]);
        #[cfg(feature = "alloc")]
        if self.block.is_none() && text.len() >= WORTH_LANES {
            self.block = Block::new(engine);
        }
        let filled = match self {
            #[cfg(feature = "alloc")]
            Self { block: Some(block), .. } if text.len() >= WORTH_LANES => block.fill(hot, row, text),
            #[cfg(feature = "alloc")]
            Self { block: Some(block), .. } => {
                single_lane::fill(hot, row, text, input.complete, block.columns_mut())
            }
            _ => single_lane::fill(hot, row, text, input.complete, &mut self.inline),
        };
        (self.next, self.limit, self.len) = (0, 0, filled.entries);
        (self.covered, self.mode) = (Span::new(at, at + filled.bytes), mode);
    }

    #[cfg(feature = "alloc")]
    pub fn clear(&mut self) {
        (self.next, self.limit, self.len, self.covered) = (0, 0, 0, Span::default());
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Match {
        #[cfg(feature = "alloc")]
        if let Some(block) = &self.block {
            return read(block.columns(), index, self.covered.start);
        }
        read(&self.inline, index, self.covered.start)
    }

    #[inline]
    fn columns(&self) -> [&[u16]; 3] {
        #[cfg(feature = "alloc")]
        if let Some(block) = &self.block {
            let [marks, starts, ends] = block.columns();
            return [&marks[..self.len], &starts[..self.len], &ends[..self.len]];
        }
        let [marks, starts, ends] = &self.inline;
        [&marks[..self.len], &starts[..self.len], &ends[..self.len]]
    }
}

/// How much a fill did.
pub(super) struct Filled {
    pub entries: usize,
    pub bytes: usize,
}

/// Writes the empty stuck entry that ends a lane whose last boundary is `offset`.
#[inline]
pub(super) fn end_lane<const N: usize>(columns: &mut Columns<N>, index: usize, offset: u16) {
    let [marks, starts, ends] = columns;
    (marks[index], starts[index], ends[index]) = (Mark::STUCK.0, offset, offset);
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
