//! Builds the rows of the fast scanner, nearest to the start of a mode first, until all are there or the table is full.

use lexgen_format::{Code, Test};

use super::Gaps;
use super::runs::Ranges;
use crate::automata::DfaState;
use crate::automata::dfa::{Label, NO, PROBE, YES};
use crate::automata::interner::Interner;
use crate::automata::static_forks::{Behind, Sides};
use crate::tables::code_of;
use crate::tables::dense::{Lead, Move, Mover, RowNumber, Sort, Unit, Units, max_rows};

/// What one unit does in one row. Each variant becomes the shape of that name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cell {
    End { code: Code, takes_byte: bool },
    Next { row: RowNumber, leaves_match: bool },
    DeadEnd,
    Fork(u16),
    Wide,
    Unsure,
}

impl Cell {
    /// A probe ends at its first match, and any code will do for that.
    const FOUND: Code = Code(0);

    /// The row in which the token goes on.
    pub fn next(self) -> Option<RowNumber> {
        if let Self::Next { row, .. } = self { Some(row) } else { None }
    }

    /// The code of the token, if it ends before this unit.
    pub fn ends_before(self) -> Option<Code> {
        if let Self::End { code, takes_byte: false } = self { Some(code) } else { None }
    }
}

pub(super) struct BuiltRow {
    /// At the end of input.
    pub end: Cell,
    /// What a scan falls back to if this is the last match that it left. A fork has [`Code::NONE`].
    pub accepts: Code,
    /// One for each unit.
    pub cells: Vec<Cell>,
}

impl BuiltRow {
    /// The cell for a first byte of several classes. If the row treats all classes alike, none is looked up.
    pub fn wide(&self, units: &Units) -> Cell {
        let mut cells = units.of_class.iter().map(|&unit| self.cells[unit]);
        cells.next().filter(|&first| cells.all(|cell| cell == first)).unwrap_or(Cell::Wide)
    }
}

pub(super) struct BuiltFork {
    pub test: Test,
    pub probe: RowNumber,
    pub yes: RowNumber,
    pub no: RowNumber,
}

#[derive(Default)]
pub(super) struct Rows {
    pub list: Vec<BuiltRow>,
    /// The first row of each mode.
    pub starts: Vec<RowNumber>,
    pub forks: Vec<BuiltFork>,
    pub gaps: Gaps,
}

impl Rows {
    pub fn build(mover: &Mover<'_>, max_modes: usize) -> Self {
        let unsure = BuiltRow {
            end: Cell::Unsure,
            accepts: Code::NONE,
            cells: vec![Cell::Unsure; mover.units.list.len()],
        };
        let built = Self { list: vec![unsure], ..Self::default() };
        let mut builder = Builder {
            mover,
            sides: Sides::new(mover.dfa),
            keys: Vec::new(),
            numbers: Interner::default(),
            built,
        };
        let (starts, others) = mover.dfa.starts.split_at(mover.dfa.starts.len().min(max_modes));
        builder.built.starts = starts.iter().map(|&start| builder.row_of(start, Behind::ANYTHING)).collect();
        builder.built.gaps.left_out.extend(others.iter().flatten());
        while let Some(&key) = builder.keys.get(builder.built.list.len() - 1) {
            let row = builder.expand(key);
            builder.built.list.push(row);
        }
        builder.built
    }

    /// What a byte does in a row.
    pub fn cell(&self, row: RowNumber, byte: u8, units: &Units) -> Cell {
        match units.of_byte[usize::from(byte)] {
            Lead::Unit(unit) => self.list[row.index()].cells[unit],
            Lead::Tail => Cell::Next { row, leaves_match: false },
            Lead::Wide => self.list[row.index()].wide(units),
        }
    }

    /// The bytes that lead from a row to itself, or the most common of them.
    pub fn loops(&self, row: RowNumber, units: &Units) -> Option<Ranges> {
        let stays = |unit: usize| self.list[row.index()].cells[unit].next() == Some(row);
        (0..units.list.len()).any(stays).then_some(())?;
        // A run must not end inside a character, so it takes all of them or none.
        let takes_wide = !units.of_class.is_empty() && units.of_class.iter().all(|&unit| stays(unit));
        Ranges::commonest(|byte| match units.of_byte[usize::from(byte)] {
            Lead::Unit(unit) if byte.is_ascii() || units.of_class.is_empty() => stays(unit),
            _ => takes_wide,
        })
    }
}

/// A state, where `None` is the dead one, and what its forks may know of the character before.
#[derive(Clone, Copy)]
struct Key {
    state: Option<DfaState>,
    behind: Behind,
}

struct Builder<'b> {
    mover: &'b Mover<'b>,
    sides: Sides,
    /// Those of all rows after the first.
    keys: Vec<Key>,
    numbers: Interner,
    built: Rows,
}

impl Builder<'_> {
    fn is_fork(&self, state: Option<DfaState>) -> bool {
        state.is_some_and(|state| self.mover.dfa.label(state).is_fork())
    }

    fn row_of(&mut self, state: Option<DfaState>, behind: Behind) -> RowNumber {
        let behind = if self.is_fork(state) { behind } else { Behind::ANYTHING };
        let words = [state.map_or(0, |state| state.0 + 1), behind.0.into()];
        let has_room = self.keys.len() + 1 < max_rows(self.mover.units);
        let Some(number) =
            (if has_room { Some(self.numbers.intern(&words)) } else { self.numbers.find(&words) })
        else {
            self.built.gaps.left_out.extend(state);
            return RowNumber::VOID;
        };
        if number as usize == self.keys.len() {
            self.keys.push(Key { state, behind });
        }
        RowNumber(number + 1)
    }

    fn expand(&mut self, key: Key) -> BuiltRow {
        let (mover, own) = (self.mover, RowNumber(self.built.list.len() as u32));
        let accepts = match key.state.map_or(Code::NONE, |state| code_of(mover.dfa.label(state))) {
            Code::FORK => Code::NONE,
            code => code,
        };
        let mut cells = Vec::from_iter(mover.units.list.iter().map(|unit| self.cell(key, Some(unit))));
        cells.push(self.cell(key, None));
        if let Some(fork) = key.state.filter(|_| cells.contains(&Cell::Fork(self.built.forks.len() as u16))) {
            self.add_fork(fork, key.behind);
        }
        // A run passes a fork's row without noting the matches on its way, so it must not fall back from there.
        if self.is_fork(key.state) && cells.iter().any(|cell| cell.next() == Some(own)) {
            cells.iter_mut().filter(|cell| **cell == Cell::DeadEnd).for_each(|cell| *cell = Cell::Unsure);
        }
        BuiltRow { end: cells.pop().unwrap_or(Cell::Unsure), accepts, cells }
    }

    /// `None` for the unit is the end of input.
    fn cell(&mut self, Key { state, behind }: Key, unit: Option<&Unit>) -> Cell {
        let dfa = self.mover.dfa;
        let label = state.map_or(Label::Pass, |state| dfa.label(state));
        let step = if label == Label::Found {
            Move::Ends(Code::FOUND)
        } else {
            self.mover.step(state, behind, unit)
        };
        match (step, unit) {
            (Move::To(to), Some(unit)) => {
                let target = &dfa.nodes[to.index()];
                match target.label {
                    Label::Found if unit.sort != Sort::Wide => {
                        Cell::End { code: Cell::FOUND, takes_byte: true }
                    }
                    Label::Accept(_) if unit.sort != Sort::Wide && target.edges.is_empty() => {
                        Cell::End { code: code_of(target.label), takes_byte: true }
                    }
                    _ => Cell::Next {
                        row: self.row_of(Some(to), self.sides.behind(unit.side)),
                        leaves_match: label != Label::Pass && target.label.tag().is_none(),
                    },
                }
            }
            (Move::Ends(Code::NONE), _) => Cell::DeadEnd,
            (Move::Ends(Code::FOUND), _) => Cell::End { code: Cell::FOUND, takes_byte: false },
            (Move::Ends(code), _) => Cell::End { code, takes_byte: false },
            (Move::Asks, _) => Cell::Fork(self.built.forks.len() as u16),
            (Move::Unknown | Move::To(_), _) => {
                if let Some(state) = state.filter(|_| unit.is_some_and(|unit| unit.spelling.is_empty())) {
                    self.built.gaps.after_rare.extend(self.mover.after_rare(state));
                }
                Cell::Unsure
            }
        }
    }

    fn add_fork(&mut self, fork: DfaState, behind: Behind) {
        let dfa = self.mover.dfa;
        let [yes, no] = [YES, NO].map(|answer| self.row_of(dfa.next(fork, answer), behind));
        let (test, probe) = match dfa.label(fork) {
            Label::Look(look) => (Test::Look(look), RowNumber::VOID),
            _ => (Test::Probe, self.row_of(dfa.next(fork, PROBE), behind)),
        };
        self.built.forks.push(BuiltFork { test, probe, yes, no });
    }
}
