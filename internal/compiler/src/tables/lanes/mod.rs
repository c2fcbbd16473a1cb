//! Builds the table of the lanes. Where a token ends, its entry marks that token, and also takes the first step of
//! the next, in the mode that the token leads to.
//!
//! `contexts` decides which copies of each mode there are, `rows` builds them, and `guess` chooses where a lane
//! goes on after text that starts no token.

mod contexts;
mod guess;
mod rows;

use lexgen_format::{Column, Entry, LaneTable, Mark, Row, Sections};

use self::contexts::{Contexts, reachable};
use self::rows::{Cell, Rows};
use super::Marks;
use super::dense::{Layout, Mover, RowNumber, Sort, max_rows, widest_row};
use crate::automata::classes::ByteClasses;
use crate::automata::{Dfa, DfaState};

/// A larger table costs more, in the processor's caches and in the program, than looking each name up.
const MOST_BYTES_WITH_KEYWORDS: usize = 400 << 10;

#[derive(Default)]
pub(super) struct Written {
    /// The first row of each mode. That of a mode without room is [`Row::VOID`].
    pub starts: Vec<Row>,
    /// The forks that the characters on either side do not always decide.
    pub undecided: Vec<DfaState>,
}

/// Whether the rows of all modes of a DFA are few enough, so that its keywords may stay in it.
pub(super) fn has_room_for(dfa: &Dfa) -> bool {
    let row = (ByteClasses::of_dfa(dfa).len() + Column::FIXED) * size_of::<Entry>();
    let mut room = Some(MOST_BYTES_WITH_KEYWORDS / row);
    dfa.starts.iter().all(|&start| {
        room = room.and_then(|room| room.checked_sub(reachable(dfa, start, room + 1).len()));
        room.is_some()
    })
}

/// What a mode adds to a mark is a multiple of this.
pub(super) fn stride(marks: &Marks) -> u16 {
    marks.last_code().0.next_power_of_two()
}

pub(super) fn write(mover: &Mover<'_>, marks: &Marks, sections: &mut Sections<Vec<u8>>) -> Written {
    let (dfa, units) = (mover.dfa, mover.units);
    // A mark names its mode, so later modes have no marks.
    let modes = dfa.starts.len().min(usize::from(Mark::LOST.0 / stride(marks)));
    let contexts = Contexts::new(dfa, marks, modes, widest_row(units), max_rows(units));
    let rows = Rows::build(mover, &contexts, marks);
    // A run passes the characters beyond ASCII only if the row stays the same on all of them.
    let stays = |own: RowNumber, unit: usize| {
        rows.list[own.index()].cells[unit] == Cell { mark: Mark::NONE, next: own }
    };
    let numbers = || (0..rows.list.len() as u32).map(RowNumber);
    let takes_wide = Vec::from_iter(numbers().map(|own| units.of_class.iter().all(|&unit| stays(own, unit))));
    let staying = |own: RowNumber, is_wide: bool| Cell {
        mark: if !is_wide || takes_wide[own.index()] { Mark::IN_RUN } else { Mark::NONE },
        next: own,
    };
    let cell = |own: RowNumber, unit: usize| match stays(own, unit) {
        true => staying(own, units.list[unit].sort == Sort::Wide),
        false => rows.list[own.index()].cells[unit],
    };
    let word = |Cell { mark, next }| u32::from(mark.0) << 16 | next.0;
    let layout = Layout::new(units, |unit| numbers().map(|own| word(cell(own, unit))).collect());
    let entries = &mut sections.lane_entries;
    for (own, row) in (0..).map(RowNumber).zip(&rows.list) {
        let lost = Cell { mark: Mark::LOST, next: RowNumber::VOID };
        // No input leads to the second and the last of these.
        let fixed: [_; Column::FIXED] = [row.end, lost, staying(own, true), lost];
        let end = entries.len() + layout.width * size_of::<Entry>();
        for Cell { mark, next } in fixed.into_iter().chain(layout.units.iter().map(|&unit| cell(own, unit))) {
            entries.extend_from_slice(&Entry::new(mark, layout.row(next)).0.to_le_bytes());
        }
        entries.resize(end, 0);
    }
    entries.resize(entries.len() + LaneTable::PADDING * size_of::<Entry>(), 0);
    let starts = rows.starts.iter().map(|&start| layout.row(start)).collect();
    sections.lane_columns = layout.section;
    Written { starts, undecided: rows.undecided }
}
