//! Builds the rows of the lanes, nearest to the start of a mode first, until all are there or the table is full.

use std::collections::HashMap;
use std::rc::Rc;

use lexgen_format::{Code, Mark, ModeId};

use super::contexts::{Context, Contexts};
use super::guess::likeliest_loop;
use crate::automata::DfaState;
use crate::automata::dfa::Label;
use crate::automata::interner::Interner;
use crate::automata::static_forks::{Behind, Sides};
use crate::tables::Marks;
use crate::tables::dense::{Move, Mover, RowNumber, Unit, max_rows};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cell {
    pub mark: Mark,
    pub next: RowNumber,
}

pub(super) struct BuiltRow {
    /// Its mark is that at the end of input, and its next row the first of this row's context.
    pub end: Cell,
    /// One for each unit.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    /// `None` is the dead state.
    State(Option<DfaState>),
    /// After a character that starts no token.
    Lost,
    /// After one that the table cannot follow.
    Unsure,
}

#[derive(Clone, Copy)]
struct Key {
    context: Context,
    subject: Subject,
    behind: Behind,
}

#[derive(Default)]
pub(super) struct Rows {
    pub list: Vec<BuiltRow>,
    /// The first row of each mode.
    pub starts: Vec<RowNumber>,
    /// The forks that the characters on either side do not always decide.
    pub undecided: Vec<DfaState>,
}

impl Rows {
    pub fn build(mover: &Mover<'_>, contexts: &Contexts, marks: &Marks) -> Self {
        let (keys, numbers, looks_back, restarts, built) = Default::default();
        let sides = Sides::new(mover.dfa);
        let mut builder =
            Builder { mover, contexts, marks, sides, keys, numbers, looks_back, restarts, built };
        builder.stuck_row(Context::NONE, Subject::Unsure);
        for context in (1..contexts.count() as u32).map(Context) {
            builder.stuck_row(context, Subject::Lost);
            builder.stuck_row(context, Subject::Unsure);
        }
        for (mode, &start) in (0..).map(ModeId).zip(&mover.dfa.starts) {
            let row = builder.row_of(contexts.home(mode), start, Behind::ANYTHING);
            builder.built.starts.push(row);
        }
        while let Some(&key) = builder.keys.get(builder.built.list.len()) {
            let row = builder.expand(key);
            builder.built.list.push(row);
        }
        builder.built
    }
}

struct Builder<'b> {
    mover: &'b Mover<'b>,
    contexts: &'b Contexts,
    marks: &'b Marks,
    sides: Sides,
    keys: Vec<Key>,
    numbers: Interner,
    /// By context and state, whether the character before decides anything.
    looks_back: HashMap<(u32, DfaState), bool>,
    /// By context and what lies behind, the row after each unit that starts a token.
    restarts: HashMap<(u32, Behind), Rc<[RowNumber]>>,
    built: Rows,
}

impl Builder<'_> {
    fn number(&mut self, key: Key) -> Option<RowNumber> {
        let subject = match key.subject {
            Subject::Lost => 0,
            Subject::Unsure => 1,
            Subject::State(state) => state.map_or(2, |state| state.0 + 3),
        };
        let words = [key.context.0, subject, key.behind.0.into()];
        if self.keys.len() >= max_rows(self.mover.units) {
            return self.numbers.find(&words).map(RowNumber);
        }
        let number = self.numbers.intern(&words);
        if number as usize == self.keys.len() {
            self.keys.push(key);
        }
        Some(RowNumber(number))
    }

    fn stuck_row(&mut self, context: Context, subject: Subject) -> RowNumber {
        self.number(Key { context, subject, behind: Behind::ANYTHING }).unwrap_or(RowNumber::VOID)
    }

    /// A row remembers what lies behind it only if that matters. Without room, the next step is stuck.
    fn row_of(&mut self, context: Context, state: Option<DfaState>, behind: Behind) -> RowNumber {
        if context == Context::NONE {
            return RowNumber::VOID;
        }
        let matters =
            behind != Behind::ANYTHING && state.is_some_and(|state| self.looks_back(context, state));
        let behind = if matters { behind } else { Behind::ANYTHING };
        let row = self.number(Key { context, subject: Subject::State(state), behind });
        row.unwrap_or_else(|| self.stuck_row(context, Subject::Unsure))
    }

    /// Whether some step of the state, or the first of the next token, depends on the character before.
    fn looks_back(&mut self, context: Context, state: DfaState) -> bool {
        let (mover, dfa) = (self.mover, self.mover.dfa);
        if dfa.label(state) == Label::Pass {
            return false;
        }
        *self.looks_back.entry((context.0, state)).or_insert_with(|| {
            let units = mover.units.list.iter().map(Some).chain([None]);
            let depends = |state, unit| {
                let is_decided = |behind| mover.step(state, behind, unit) != Move::Asks;
                !is_decided(Behind::ANYTHING) && self.sides.within_text().any(is_decided)
            };
            units.into_iter().any(|unit| match mover.step(Some(state), Behind::ANYTHING, unit) {
                Move::Asks => depends(Some(state), unit),
                Move::Ends(code) if code != Code::NONE && unit.is_some() => {
                    let mode = self.contexts.mode(self.contexts.after(context, self.marks.command(code)));
                    mode.is_some_and(|mode| depends(dfa.starts[usize::from(mode.0)], unit))
                }
                _ => false,
            })
        })
    }

    /// For each unit, the row after it as the first of a token.
    fn restarts(&mut self, context: Context, behind: Behind) -> Rc<[RowNumber]> {
        if let Some(known) = self.restarts.get(&(context.0, behind)) {
            return known.clone();
        }
        let (mover, mode) = (self.mover, self.contexts.mode(context));
        let steps = mover.all(mode.and_then(|mode| mover.dfa.starts[usize::from(mode.0)]), behind);
        let row = |(step, unit)| {
            if mode.is_some() { self.after_first_step(context, step, unit) } else { RowNumber::VOID }
        };
        let rows: Rc<[_]> = steps.into_iter().zip(&mover.units.list).map(row).collect();
        self.restarts.insert((context.0, behind), rows.clone());
        rows
    }

    fn after_first_step(&mut self, context: Context, step: Move, unit: &Unit) -> RowNumber {
        match step {
            Move::To(to) => self.row_of(context, Some(to), self.sides.behind(unit.side)),
            Move::Ends(_) => self.stuck_row(context, Subject::Lost),
            Move::Asks | Move::Unknown => self.stuck_row(context, Subject::Unsure),
        }
    }

    fn mark(&self, context: Context, code: Code) -> Mark {
        match (code, self.contexts.mode(context)) {
            (Code::NONE, _) | (_, None) => Mark::STUCK,
            (Code::SKIP, _) => Mark::SKIP,
            (code, Some(mode)) => Mark(code.0 + mode.0 * super::stride(self.marks)),
        }
    }

    fn expand(&mut self, Key { context, subject, behind }: Key) -> BuiltRow {
        let (mover, mode) = (self.mover, self.contexts.mode(context));
        let home = self.row_of(
            context,
            mode.and_then(|mode| mover.dfa.starts[usize::from(mode.0)]),
            Behind::ANYTHING,
        );
        let Subject::State(state) = subject else {
            return BuiltRow {
                end: Cell { mark: Mark::LOST, next: home },
                cells: self.stuck_cells(context, subject),
            };
        };
        let unsure = self.stuck_row(context, Subject::Unsure);
        // Neighbouring units mostly do the same, so the last row and the last restarts are kept.
        let (mut cells, mut last_step, mut last_end) = (Vec::new(), None, None);
        for (number, step) in mover.all(state, behind).into_iter().enumerate() {
            let code = match step {
                Move::To(to) => {
                    let target = (to, self.sides.behind(mover.units.list[number].side));
                    let known = last_step.filter(|&(known, _)| known == target).map(|(_, next)| next);
                    let next = known.unwrap_or_else(|| self.row_of(context, Some(to), target.1));
                    last_step = Some((target, next));
                    cells.push(Cell { mark: Mark::NONE, next });
                    continue;
                }
                Move::Ends(code) => code,
                Move::Asks => {
                    self.built.undecided.extend(state);
                    Code::NONE
                }
                Move::Unknown => Code::NONE,
            };
            if last_end.as_ref().is_none_or(|&(known, _)| known != code) {
                // The lanes cannot follow into a mode without rows.
                let after = self.contexts.after(context, self.marks.command(code));
                last_end = Some((code, (after != Context::NONE).then(|| self.restarts(after, behind))));
            }
            let restarts = last_end.as_ref().and_then(|(_, restarts)| restarts.as_ref());
            cells.push(Cell {
                mark: self.mark(context, code),
                next: restarts.map_or(unsure, |it| it[number]),
            });
        }
        let at_end = if let Move::Ends(code) = mover.step(state, behind, None) { code } else { Code::NONE };
        BuiltRow { end: Cell { mark: self.mark(context, at_end), next: home }, cells }
    }

    fn stuck_cells(&mut self, context: Context, subject: Subject) -> Vec<Cell> {
        let (mover, restarts) = (self.mover, self.restarts(context, Behind::ANYTHING));
        let guess =
            (subject == Subject::Lost).then(|| likeliest_loop(mover, self.contexts, context)).flatten();
        let cell = |(unit, &restart)| {
            let inside = guess.and_then(|(context, state)| {
                match mover.step(Some(state), Behind::ANYTHING, Some(unit)) {
                    Move::To(to) => Some(self.row_of(context, Some(to), self.sides.behind(unit.side))),
                    _ => None,
                }
            });
            Cell { mark: Mark::LOST, next: inside.unwrap_or(restart) }
        };
        mover.units.list.iter().zip(&*restarts).map(cell).collect()
    }
}
