//! Reading the fused table without checks.
//!
//! A check on every step costs a tenth of a lexer's speed, so the table is checked once as a whole.

use core::sync::atomic::Ordering::Relaxed;

use super::{Column, Entry, Fused, Mark, ModeId, ModeRecord, Row, TablesV2};

/// Proof that each entry and each mode of a table leads to a row that has a place for every column.
#[derive(Clone, Copy)]
pub(crate) struct Closed<'t>(&'t TablesV2);

/// A row that a [`Closed`] table gave. It carries the table, so that it cannot be used with another.
#[derive(Clone, Copy)]
pub(crate) struct ClosedRow<'t> {
    entries: &'t [[u8; 4]],
    row: Row,
}

impl TablesV2 {
    /// Whether the table is closed. Only forged ones are not.
    #[inline]
    pub(crate) fn check_closed(&self) -> bool {
        self.closed().is_some() || self.check_all_entries()
    }

    #[cold]
    fn check_all_entries(&self) -> bool {
        let entries = self.fused().entries;
        let modes = (0..self.sections.modes.len() / ModeRecord::LEN)
            .map(|mode| self.fused().start(ModeId(mode as u16)));
        let greatest = entries.iter().map(|&entry| u32::from_le_bytes(entry)).fold(0, u32::max);
        let greatest = modes.map(|row| Entry::new(Mark::NONE, row).0).fold(greatest, u32::max);
        let is_closed = Entry(greatest).next_index() as usize + Fused::PADDING <= entries.len();
        // The bytes never change, so the flag orders nothing.
        self.is_closed.store(is_closed, Relaxed);
        is_closed
    }

    /// The proof, if [`Self::check_closed`] has found one.
    #[inline(always)]
    pub(crate) fn closed(&self) -> Option<Closed<'_>> {
        self.is_closed.load(Relaxed).then_some(Closed(self))
    }
}

impl<'t> Closed<'t> {
    /// Any row, if it has a place for every column.
    #[inline(always)]
    pub fn row(self, row: Row) -> Option<ClosedRow<'t>> {
        let entries = self.0.fused().entries;
        (usize::from(row.0) * 2 + Fused::PADDING <= entries.len()).then_some(ClosedRow { entries, row })
    }

    #[inline(always)]
    pub fn start(self, mode: ModeId) -> ClosedRow<'t> {
        ClosedRow { entries: self.0.fused().entries, row: self.0.fused().start(mode) }
    }
}

impl ClosedRow<'_> {
    #[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
    #[inline(always)]
    pub fn row(self) -> Row {
        self.row
    }

    /// Whether the token goes on in this same row.
    #[inline(always)]
    pub fn stays(self, column: Column) -> bool {
        let (mark, next) = self.step(column);
        next.row.0 == self.row.0 && mark.0 >= Mark::NONE.0
    }

    /// The mark and the next row.
    #[inline(always)]
    pub fn step(self, column: Column) -> (Mark, Self) {
        // Adding the column first, and reading each half by itself, leaves one load on the path from row to row.
        #[cfg(feature = "forbid-unsafe")]
        let [mark, next] = {
            let entry =
                self.entries.get(usize::from(column.0)..).and_then(|it| it.get(usize::from(self.row.0) * 2));
            entry.map_or([Mark::UNSURE.0, 0], |&[a, b, c, d]| [[a, b], [c, d]].map(u16::from_le_bytes))
        };
        #[cfg(not(feature = "forbid-unsafe"))]
        #[allow(unsafe_code)]
        // SAFETY: the row is a mode's or an entry's, the first, or one that was checked, and the table has `PADDING` entries from each on.
        let [mark, next] = unsafe {
            let entry =
                self.entries.as_ptr().add(column.0 as usize).add(self.row.0 as usize * 2).cast::<[u8; 2]>();
            [u16::from_le_bytes(*entry), u16::from_le_bytes(*entry.add(1))]
        };
        (Mark(mark), Self { row: Row(next), ..self })
    }
}
