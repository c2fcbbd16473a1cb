//! The loop that steps all lanes, and the only one that reads the fused table without checks.
//!
//! A check on every step costs a tenth of the lexer's speed, so the table is checked once as a whole.

use super::kernel::Strip;
use crate::format::{Entry, Fused, Mark, Row};

/// Steps each lane over `len` places of its strip, replaces what it reads there with marks, and returns the last rows.
/// Strips hold columns, or else bytes, whose columns are in the last strip. Only forged tables give `None`.
#[inline(never)]
pub(super) fn step_lanes<const LANES: usize, const STRIPS: usize, const HAS_COLUMNS: bool>(
    fused: Fused<'_>,
    rows: [Row; LANES],
    strips: &mut [Strip; STRIPS],
    len: usize,
) -> Option<[Row; LANES]> {
    let entries = fused.closed_entries()?;
    let mut last = rows.map(|row| Entry::new(Mark::NONE, row).0);
    let has_row = |&entry: &u32| Entry(entry).next_index() as usize + Fused::PADDING <= entries.len();
    last.iter().all(has_row).then_some(())?;
    for at in 0..len.min(Strip::LEN) {
        let mut lane = 0;
        while lane < LANES {
            let value = strips[lane].0[at] as u8;
            let column = if HAS_COLUMNS { value } else { strips[STRIPS - 1].0[value as usize] as u8 };
            // Adding in 32 bits keeps compilers from making two address calculations of it.
            let index = Entry(last[lane]).next_index().wrapping_add(column as u32) as usize;
            #[cfg(feature = "forbid-unsafe")]
            let entry = *entries.get(index)?;
            #[cfg(not(feature = "forbid-unsafe"))]
            #[allow(unsafe_code)]
            // SAFETY: `has_row` holds for the entries that `last` began with, and for all of a closed
            // table. A column is below `PADDING`.
            let entry = unsafe { *entries.as_ptr().add(index) };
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
    Some(last.map(|entry| Entry(entry).next()))
}

#[cfg(test)]
mod tests {
    use std::vec;

    use crate::format::{Sections, TablesV2};

    #[test]
    fn a_table_is_closed_only_if_every_row_fits() {
        let is_closed = |entry: u32, len: usize| {
            let mut entries = vec![[0; 4]; len];
            entries.iter_mut().skip(len / 2).take(1).for_each(|it| *it = entry.to_le_bytes());
            let sections = Sections { entries: entries.concat(), ..Sections::default() };
            let tables = TablesV2::owned(TablesV2::new(&[], &[], &[]).parts().0, sections, &[]);
            tables.fused().closed_entries().is_some()
        };
        assert!(is_closed(5 << 16, 266) && !is_closed(5 << 16, 265));
        // A mark with its top bit set moves the row by one.
        assert!(is_closed(5 << 16 | 0x8000, 267) && !is_closed(5 << 16 | 0x8000, 266));
        assert!(!is_closed(0, 0));
    }
}
