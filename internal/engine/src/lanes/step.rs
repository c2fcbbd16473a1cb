//! The loop that steps all lanes. It is the only code that reads a table without checks.
//!
//! A check on every step costs a tenth of the lexer's speed, so the table is checked once as a whole.

use core::sync::atomic::Ordering::Relaxed;

use lexgen_format::{Entry, LaneTable, Mark, Row};

use super::kernel::Strip;
use crate::tables::TablesV2;

/// Steps each lane over `len` columns on its strip, replaces them with marks, and returns the last rows.
/// Only forged tables give `None`.
#[inline(never)]
pub(super) fn step_lanes<const LANES: usize>(
    tables: &TablesV2,
    rows: [Row; LANES],
    strips: &mut [Strip; LANES],
    len: usize,
) -> Option<[Row; LANES]> {
    let entries = checked_entries(tables)?;
    let mut last = rows.map(|row| Entry::new(Mark::NONE, row).0);
    last.iter().all(|&entry| has_next_row(entries, Entry(entry))).then_some(())?;
    for at in 0..len.min(Strip::LEN) {
        for lane in 0..LANES {
            // Adding in 32 bits keeps compilers from making two address calculations of it.
            let index = Entry(last[lane]).next_index().wrapping_add(strips[lane].0[at] as u8 as u32) as usize;
            #[allow(unsafe_code)]
            // SAFETY: `has_next_row` holds for the entries that `last` began with, and for all in the table.
            // A column is below `PADDING`.
            let entry = unsafe { *entries.as_ptr().add(index) };
            last[lane] = u32::from_le_bytes(entry);
        }
        // Stores between the loads would hold them up.
        for lane in 0..LANES {
            strips[lane].0[at] = last[lane] as u16;
        }
    }
    Some(last.map(|entry| Entry(entry).next()))
}

/// Whether the row that an entry leads to has a place for every column.
fn has_next_row(entries: &[[u8; 4]], entry: Entry) -> bool {
    entry.next_index() as usize + LaneTable::PADDING <= entries.len()
}

/// The entries, if [`has_next_row`] holds for all of them.
fn checked_entries(tables: &TablesV2) -> Option<&[[u8; 4]]> {
    let entries = tables.lane_table().entries.as_chunks().0;
    // The bytes never change, so the flag orders nothing.
    if !tables.is_checked.load(Relaxed) {
        let greatest = entries.iter().map(|&entry| u32::from_le_bytes(entry)).fold(0, u32::max);
        has_next_row(entries, Entry(greatest)).then(|| tables.is_checked.store(true, Relaxed))?;
    }
    Some(entries)
}

#[cfg(test)]
mod tests {
    use std::vec;

    use lexgen_format::{Header, Sections};

    use super::*;
    use crate::Texts;

    #[test]
    fn a_table_passes_only_if_every_row_fits() {
        let passes = |entry: u32, len: usize| {
            let mut entries = vec![[0; 4]; len];
            entries.iter_mut().skip(len / 2).take(1).for_each(|it| *it = entry.to_le_bytes());
            let sections = Sections { lane_entries: entries.concat(), ..Sections::default() };
            checked_entries(&TablesV2::owned(Header::decode(&[]), sections, Texts::Static(&[]))).is_some()
        };
        assert!(passes(5 << 16, 266) && !passes(5 << 16, 265));
        // A mark with its top bit set moves the row by one.
        assert!(passes(5 << 16 | 0x8000, 267) && !passes(5 << 16 | 0x8000, 266));
        assert!(!passes(0, 0));
    }
}
