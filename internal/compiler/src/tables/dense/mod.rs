//! What the two dense tables share: they have a row for each state, and a column for each kind of character.
//!
//! `units` sorts the bytes and characters into those kinds, and `moves` says what one of them does in a state.

mod moves;
mod units;

use lexgen_format::{Column, Row};

pub(super) use self::moves::{Move, Mover};
pub(super) use self::units::{Lead, Sort, Unit, Units};
use crate::automata::interner::Interner;

/// How many entries a [`Row`] can address.
const MAX_ENTRIES: usize = 2 << u16::BITS;

/// The number of a row while its table is being built. The first row is unsure of everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RowNumber(pub u32);

impl RowNumber {
    pub const VOID: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How many entries a row has if no columns are merged.
pub(super) fn widest_row(units: &Units) -> usize {
    (units.list.len() + Column::FIXED).next_multiple_of(2)
}

/// How many rows a table is sure to have room for.
pub(super) fn max_rows(units: &Units) -> usize {
    MAX_ENTRIES / widest_row(units)
}

/// The columns of a table. Units that do the same in every row share one.
pub(super) struct Layout {
    /// One unit for each column after the fixed ones.
    pub units: Vec<usize>,
    /// The stored columns of all bytes, and then of the classes of characters if any byte needs them.
    pub section: Vec<u8>,
    /// How many entries a row has.
    pub width: usize,
}

impl Layout {
    /// `column_of` gives what a unit does in each row.
    pub fn new(units: &Units, column_of: impl Fn(usize) -> Vec<u32>) -> Self {
        let (mut distinct, mut kept, mut columns) = (Interner::default(), Vec::new(), Vec::new());
        for unit in 0..units.list.len() {
            let number = distinct.intern(&column_of(unit)) as usize;
            kept.extend((number == kept.len()).then_some(unit));
            columns.push((number + Column::FIXED) as u8);
        }
        let mut section = Vec::from(units.of_byte.map(|lead| match lead {
            Lead::Unit(unit) => columns[unit],
            Lead::Tail => Column::TAIL.0,
            Lead::Wide => Column::WIDE.0,
        }));
        if units.of_byte.contains(&Lead::Wide) {
            section.extend(units.of_class.iter().map(|&unit| columns[unit]));
        }
        Self { width: (kept.len() + Column::FIXED).next_multiple_of(2), units: kept, section }
    }

    /// Where a row is stored.
    pub fn row(&self, number: RowNumber) -> Row {
        Row((number.index() * self.width / 2) as u16)
    }
}
