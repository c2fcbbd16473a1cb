//! The table of the lanes.
//!
//! The entry that ends a token also takes the first step of the next, so a lane steps over any text with
//! no branch. It leaves a [`Mark`] for each byte, which says what ended before it.

use crate::{Column, Columns, Row, record};

/// What ends just before a byte.
///
/// A mark below [`Self::LOST`] ends a match. It is the match's code, plus its mode times the table's stride.
/// A mark has 15 bits, so that one shift turns an [`Entry`] into the index of its next row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(pub u16);

impl Mark {
    /// The table cannot tell the token under way, nor where the next one starts.
    pub const LOST: Self = Self(0x7EFE);
    /// The table cannot tell the token under way, and goes on as if the next one started at this byte.
    pub const STUCK: Self = Self(0x7EFF);
    /// A plain skip ends.
    pub const SKIP: Self = Self(0x7F00);
    /// The token goes on.
    pub const NONE: Self = Self(0x7F80);
    /// The token goes on within a run, where the fast scanner would spend next to no time.
    pub const IN_RUN: Self = Self(0x7F81);

    /// Whether a match other than a plain skip ends here.
    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 < Self::LOST.0
    }
}

/// One step of a lane: a [`Mark`] in the low half, and the next [`Row`] in the high half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry(pub u32);

impl Entry {
    /// The entry with these halves.
    #[inline(always)]
    pub const fn new(mark: Mark, next: Row) -> Self {
        Self(mark.0 as u32 | (next.0 as u32) << 16)
    }

    /// What ended before this byte.
    #[inline(always)]
    pub fn mark(self) -> Mark {
        Mark(self.0 as u16)
    }

    /// The row for the next byte.
    #[inline(always)]
    pub fn next(self) -> Row {
        Row((self.0 >> 16) as u16)
    }

    /// The index of the first entry of the next row.
    #[inline(always)]
    pub fn next_index(self) -> u32 {
        self.0 >> 15
    }
}

/// A view of the table.
#[derive(Clone, Copy)]
pub struct LaneTable<'t> {
    /// The column of each byte and character.
    pub columns: Columns<'t>,
    /// The rows, and then [`Self::PADDING`] entries.
    pub entries: &'t [u8],
    /// What a mode adds to a mark is a multiple of this power of two.
    pub stride: u16,
}

impl LaneTable<'_> {
    /// With this many entries after the last row, any byte is a column of any row.
    pub const PADDING: usize = 256;

    /// An entry of a row.
    #[inline(always)]
    pub fn entry(&self, row: Row, column: Column) -> Entry {
        let entry = record(self.entries, row.index() + usize::from(column.0));
        entry.map_or(Entry::new(Mark::LOST, Row::VOID), |&entry| Entry(u32::from_le_bytes(entry)))
    }

    /// The row in which tokens start in the same mode as `row`, with the same modes taken to lie below it.
    #[inline(always)]
    pub fn home(&self, row: Row) -> Row {
        self.entry(row, Column::END).next()
    }
}
