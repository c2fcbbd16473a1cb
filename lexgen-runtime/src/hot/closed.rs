//! The one loop that reads the hot table without checks.
//!
//! A check on every step costs a tenth of the lexer's speed, so the table is checked once as a whole.

use core::ops::Range;
use core::sync::atomic::Ordering::Relaxed;

use super::HotTable;
use crate::engine::Strip;
use crate::tables::Row;

/// Proof that each entry of a table leads to a row that has a place for every column.
#[derive(Clone, Copy)]
pub(crate) struct Closed<'t>(&'t [[u8; 4]]);

/// Where the next row of an entry starts. The top bit of a mark is 0.
#[inline(always)]
fn row_start(entry: u32) -> usize {
    (entry >> 15) as usize
}

impl<'t> Closed<'t> {
    /// `None` for a broken table.
    #[inline]
    pub fn new(table: &'t HotTable<'_>) -> Option<Self> {
        let closed = Self(table.bytes().as_chunks().0);
        // The bytes never change, so the flag orders nothing.
        if !table.is_closed.load(Relaxed) {
            closed
                .has_row_of(closed.0.iter().map(|&entry| u32::from_le_bytes(entry)).fold(0, u32::max))
                .then_some(())?;
            table.is_closed.store(true, Relaxed);
        }
        Some(closed)
    }

    fn has_row_of(self, entry: u32) -> bool {
        row_start(entry) + HotTable::PADDING <= self.0.len()
    }

    /// Steps each lane over `range` of its strip, and replaces what it reads there with marks.
    /// Strips hold columns, or else bytes, whose columns are in the last strip.
    #[inline(never)]
    pub fn step_lanes<const LANES: usize, const STRIPS: usize, const HAS_COLUMNS: bool>(
        self,
        rows: &mut [Row; LANES],
        strips: &mut [Strip; STRIPS],
        range: Range<usize>,
    ) -> Option<()> {
        let mut last = rows.map(|row| u32::from(row.0) << 16);
        last.iter().all(|&entry| self.has_row_of(entry)).then_some(())?;
        for at in range.start..range.end.min(Strip::LEN) {
            let mut lane = 0;
            while lane < LANES {
                let value = strips[lane].0[at] as u8;
                let column = if HAS_COLUMNS { value } else { strips[STRIPS - 1].0[value as usize] as u8 };
                // Adding in 32 bits keeps compilers from making two address calculations of it.
                let index = (row_start(last[lane]) as u32).wrapping_add(column as u32) as usize;
                #[cfg(feature = "forbid-unsafe")]
                let entry = *self.0.get(index)?;
                #[cfg(not(feature = "forbid-unsafe"))]
                #[allow(unsafe_code)]
                // SAFETY: `has_row_of` holds for the entries that `last` began with, and for the
                // greatest in the table, so for all. A column is below `PADDING`.
                let entry = unsafe { *self.0.as_ptr().add(index) };
                last[lane] = u32::from_le_bytes(entry);
                lane += 1;
            }
            // Stores between the loads would hold them up.
            lane = 0;
            while lane < LANES {
                strips[lane].0[at] = last[lane] as u16;
                lane += 1;
            }
        }
        *rows = last.map(|entry| Row((entry >> 16) as u16));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use std::vec;

    use super::*;

    #[test]
    fn a_table_is_closed_only_if_every_row_fits() {
        let is_closed = |entry: u32, len: usize| {
            let mut entries = vec![[0; 4]; len];
            entries[len / 2] = entry.to_le_bytes();
            Closed::new(&HotTable::new(entries.as_flattened())).is_some()
        };
        assert!(is_closed(5 << 16, 266) && !is_closed(5 << 16, 265));
        // A mark with its top bit set moves the row by one.
        assert!(is_closed(5 << 16 | 0x8000, 267) && !is_closed(5 << 16 | 0x8000, 266));
        assert!(Closed::new(&HotTable::new(&[])).is_none());
    }
}
