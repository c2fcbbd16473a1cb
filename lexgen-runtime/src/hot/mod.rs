//! The hot table. Its fields are private, so that nobody can forge its verdict or change its bytes.

#[cfg(feature = "alloc")]
mod closed;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

#[cfg(feature = "alloc")]
pub(crate) use closed::Closed;

use crate::engine::Stay;
use crate::tables::{HotEntry, Mark, Row};

/// Rows of [`HotEntry`]s, followed by [`HotTable::PADDING`] entries of zeros.
#[derive(Debug)]
pub struct HotTable<'t> {
    bytes: Bytes<'t>,
    /// Whether every entry is known to lead to a row that has a place for every column.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    is_closed: AtomicBool,
}

#[derive(Debug)]
enum Bytes<'t> {
    Borrowed(&'t [u8]),
    #[cfg(feature = "alloc")]
    Owned(Vec<u8>),
}

impl<'t> HotTable<'t> {
    /// With these entries after the last row, any byte is a column of any row.
    pub const PADDING: usize = 256;

    /// A table in these bytes.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self { bytes: Bytes::Borrowed(bytes), is_closed: AtomicBool::new(false) }
    }

    /// A table that owns its bytes.
    #[cfg(feature = "alloc")]
    pub fn owned(bytes: Vec<u8>) -> Self {
        Self { bytes: Bytes::Owned(bytes), is_closed: AtomicBool::new(false) }
    }

    /// The stored form.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        match &self.bytes {
            Bytes::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Bytes::Owned(bytes) => bytes,
        }
    }
}

/// What the fast paths read.
#[derive(Clone, Copy)]
pub(crate) struct Hot<'t> {
    pub classes: &'t [u8; 256],
    entries: &'t [[u8; 4]],
}

impl<'t> Hot<'t> {
    #[inline(always)]
    pub fn new(table: &'t HotTable<'_>, classes: &'t [u8; 256]) -> Self {
        Self { classes, entries: table.bytes().as_chunks().0 }
    }

    #[inline(always)]
    pub fn step(self, row: Row, byte: u8) -> Option<HotEntry> {
        self.entry(row, self.classes[byte as usize])
    }

    #[inline(always)]
    pub fn mark_at_end(self, row: Row) -> Mark {
        self.entry(row, 0).map_or(Mark::STUCK, |entry| entry.mark)
    }

    #[inline(always)]
    pub fn stay(self, row: Row) -> Stay {
        let halves = self.entry(row, 1).zip(self.entry(row, 2));
        halves.map_or(Stay::NEVER, |(range, holes)| Stay::decode([range.mark, holes.mark]))
    }

    #[inline(always)]
    fn entry(self, row: Row, column: u8) -> Option<HotEntry> {
        // Adding the column first, and reading the row by itself, leaves one load on the path from row to row.
        let [a, b, c, d] = self.entries.get(column as usize..)?.get(row.0 as usize * 2)?;
        Some(HotEntry { mark: Mark(u16::from_le_bytes([*a, *b])), next: Row(u16::from_le_bytes([*c, *d])) })
    }
}
