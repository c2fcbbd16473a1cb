//! Builds the table of the fast scanner.
//!
//! `rows` turns the DFA into dense rows, `runs` finds the bytes on which a row loops, and `shapes` reads off the
//! rows which shortcut each first byte allows. Nothing here looks at the rules, so it makes no difference how they
//! were written.

mod rows;
mod runs;
mod shapes;

use lexgen_format::{Code, ForkRecord, ModeStart, Run, Sections, Shape, Step};

use self::rows::{Cell, Rows};
use self::shapes::{First, Shapes};
use super::dense::{Layout, Mover, RowNumber, Sort, Units};
use crate::automata::DfaState;

/// Later modes go without a start, which keeps the table small. The textbook scanner finds their tokens.
const MAX_MODES: usize = 256;

/// What the fast scanner cannot follow.
#[derive(Default)]
pub(super) struct Gaps {
    /// The states that the table had no room for.
    pub left_out: Vec<DfaState>,
    /// Those after a character that it had no column for.
    pub after_rare: Vec<DfaState>,
}

/// `name` is the code whose matches may be keywords.
pub(super) fn write(mover: &Mover<'_>, name: Code, sections: &mut Sections<Vec<u8>>) -> Gaps {
    let (rows, units) = (Rows::build(mover, MAX_MODES), mover.units);
    let encoder = Encoder::new(&rows, units, name, &mut sections.runs);
    let layout = &encoder.layout;
    for (own, row) in (0..).map(RowNumber).zip(&rows.list) {
        let step = |cell, sort| encoder.step(own, cell, sort).encode();
        let stays = Cell::Next { row: own, leaves_match: false };
        let accepts = Step { value: row.accepts.0, ..Step::UNSURE }.encode();
        let fixed =
            [step(row.end, Sort::Other), accepts, step(stays, Sort::Wide), step(row.wide(units), Sort::Wide)];
        let end = sections.steps.len() + layout.width * Step::LEN;
        sections.steps.extend_from_slice(fixed.as_flattened());
        for &unit in &layout.units {
            sections.steps.extend_from_slice(&step(row.cells[unit], units.list[unit].sort));
        }
        sections.steps.resize(end, 0);
    }
    for fork in &rows.forks {
        let [probe, yes, no] = [fork.probe, fork.yes, fork.no].map(|row| layout.row(row));
        sections.forks.extend(ForkRecord { test: fork.test, probe, yes, no }.encode());
    }
    for &start in &rows.starts {
        encoder.write_start(start, &mut sections.starts);
    }
    sections.step_columns = encoder.layout.section;
    rows.gaps
}

/// Turns cells into stored steps.
struct Encoder<'e> {
    rows: &'e Rows,
    units: &'e Units,
    name: Code,
    /// The run of each row that has one.
    runs: Vec<Option<StoredRun>>,
    layout: Layout,
}

#[derive(Clone, Copy)]
struct StoredRun {
    number: u8,
    /// Whether it passes characters beyond ASCII.
    takes_wide: bool,
    /// Whether one of its bytes is usually followed by more.
    is_common: bool,
}

impl<'e> Encoder<'e> {
    /// Stores the distinct runs too.
    fn new(rows: &'e Rows, units: &'e Units, name: Code, stored: &mut Vec<u8>) -> Self {
        let mut known = Vec::new();
        let mut run_of = |own: RowNumber| {
            let ranges = rows.loops(own, units)?;
            if !known.contains(&ranges) && known.len() < usize::from(Step::LEAVES_MATCH) {
                known.push(ranges);
                stored.extend(Run::encode(ranges.0).as_flattened());
            }
            let number = known.iter().position(|&it| it == ranges)? as u8;
            Some(StoredRun { number, takes_wide: ranges.contains(0x80), is_common: ranges.makes_long_runs() })
        };
        let runs = (0..rows.list.len() as u32).map(|own| run_of(RowNumber(own))).collect();
        // With rows of two entries, each row's number stands in for its place.
        let layout = Layout { units: Vec::new(), section: Vec::new(), width: 2 };
        let mut this = Self { rows, units, name, runs, layout };
        this.layout = Layout::new(units, |unit| {
            let step = |(own, row): (u32, &rows::BuiltRow)| {
                this.step(RowNumber(own), row.cells[unit], units.list[unit].sort)
            };
            (0..).zip(&rows.list).map(|it| u32::from_le_bytes(step(it).encode())).collect()
        });
        this
    }

    /// The step for a cell of the row `own`, for a unit of this sort.
    fn step(&self, own: RowNumber, cell: Cell, sort: Sort) -> Step {
        let plain = |shape, value| Step { value, shape, detail: 0 };
        match cell {
            Cell::End { code, takes_byte } => {
                let shape =
                    if code == Code::SKIP || code == self.name { Shape::SPECIAL_END } else { Shape::END };
                Step { value: code.0, shape, detail: takes_byte.into() }
            }
            Cell::Next { row, leaves_match } => {
                // Most spaces and signs stand alone, and then one more step is quicker than a vector. A second
                // one is likely to start a long run.
                let is_worthwhile = |run: &StoredRun| match sort {
                    Sort::Wide => run.takes_wide,
                    Sort::Other if run.is_common => true,
                    _ => row == own,
                };
                let run = self.runs[row.index()].filter(is_worthwhile);
                let detail =
                    run.map_or(0, |run| run.number) | if leaves_match { Step::LEAVES_MATCH } else { 0 };
                Step {
                    value: self.layout.row(row).0,
                    shape: if run.is_some() { Shape::RUN } else { Shape::NEXT },
                    detail,
                }
            }
            Cell::DeadEnd => plain(Shape::DEAD_END, 0),
            Cell::Fork(number) => plain(Shape::FORK, number),
            Cell::Wide => plain(Shape::WIDE, 0),
            Cell::Unsure => Step::UNSURE,
        }
    }

    /// Appends a [`ModeStart`].
    fn write_start(&self, start: RowNumber, stored: &mut Vec<u8>) {
        let (shapes, end) = (Shapes::find(self.rows, self.units, start), stored.len() + ModeStart::LEN);
        for ranges in [shapes.blanks, shapes.word] {
            stored.extend_from_slice(Run::encode(ranges.map_or([(0, 0); 4], |it| it.0)).as_flattened());
        }
        for (byte, first) in (0..=u8::MAX).zip(shapes.first) {
            let plain = |shape, value| Step { value, shape, detail: 0 };
            let step = match first {
                First::Blank => plain(Shape::BLANK, 0),
                First::Word(code) => plain(Shape::WORD, code.0),
                First::Walk => plain(Shape::WALK, 0),
                First::Cell(cell) => self.step(start, cell, self.units.sort_of(byte)),
            };
            stored.extend_from_slice(&step.encode());
        }
        stored.extend(shapes.extends_word.map(u8::from));
        stored.extend_from_slice(&self.layout.row(start).0.to_le_bytes());
        stored.resize(end, 0);
    }
}
