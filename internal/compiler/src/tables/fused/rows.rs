//! Builds the rows, nearest to the start of a mode first, until all are there or the table is full.

use std::collections::HashMap;
use std::rc::Rc;

use lexgen_runtime::internal::{Code, Mark, ModeId, Test};

use super::super::{Marks, code_of};
use super::contexts::{Context, Contexts};
use super::guess::likeliest_loop;
use super::steps::{Step, Stepper};
use super::units::Unit;
use crate::automata::DfaState;
use crate::automata::dfa::{Label, NO, PROBE, YES};
use crate::automata::interner::Interner;
use crate::automata::static_forks::{Behind, Sides};

/// The number of a row. The first is unsure of everything.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct RowNumber(pub u32);

const VOID: RowNumber = RowNumber(0);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cell {
    pub mark: Mark,
    pub next: RowNumber,
}

pub(super) struct BuiltRow {
    /// At the end of input, and the row's home.
    pub end: Cell,
    pub accepts: Mark,
    pub fork: Option<BuiltFork>,
    /// One for each unit.
    pub cells: Vec<Cell>,
}

pub(super) struct BuiltFork {
    pub test: Test,
    /// Where the probe starts, and the rows for "yes" and "no".
    pub rows: [RowNumber; 3],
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

pub(super) struct Rows {
    pub rows: Vec<BuiltRow>,
    pub starts: Vec<RowNumber>,
    /// The forks that neither the characters on either side nor a look ahead from the tape always decide.
    pub unanswered: Vec<DfaState>,
    /// The states that the table had no room for.
    pub left_out: Vec<DfaState>,
    /// Those after a character that it had no column for.
    pub after_rare: Vec<DfaState>,
}

pub(super) struct Builder<'b> {
    stepper: &'b Stepper<'b>,
    contexts: &'b Contexts,
    marks: &'b Marks,
    stride: u16,
    max_rows: usize,
    sides: Sides,
    keys: Vec<Key>,
    numbers: Interner,
    /// By context and state, whether the character before decides anything.
    looks_back: HashMap<(u32, DfaState), bool>,
    /// By context and what lies behind, the row after each unit that starts a token.
    restarts: HashMap<(u32, Behind), Rc<[RowNumber]>>,
    /// How many rows so far have a fork.
    forks: usize,
    built: Rows,
}

impl<'b> Builder<'b> {
    pub fn build(
        stepper: &'b Stepper<'b>,
        contexts: &'b Contexts,
        marks: &'b Marks,
        stride: u16,
        max_rows: usize,
    ) -> Rows {
        let (keys, numbers, looks_back, restarts) = Default::default();
        let [unanswered, left_out, after_rare] = Default::default();
        let built = Rows { rows: Vec::new(), starts: Vec::new(), unanswered, left_out, after_rare };
        let sides = Sides::new(stepper.dfa);
        let mut this = Self {
            stepper,
            contexts,
            marks,
            stride,
            max_rows,
            sides,
            keys,
            numbers,
            looks_back,
            restarts,
            forks: 0,
            built,
        };
        this.stuck_row(Context::SHARED, Subject::Unsure);
        for context in (1..contexts.count() as u32).map(Context) {
            this.stuck_row(context, Subject::Lost);
            this.stuck_row(context, Subject::Unsure);
        }
        for (mode, &start) in (0..).map(ModeId).zip(&stepper.dfa.starts) {
            let row = this.row_of(contexts.home(mode), start, Behind::ANYTHING);
            this.built.starts.push(row);
        }
        while let Some(&key) = this.keys.get(this.built.rows.len()) {
            let row = this.expand(key);
            this.built.rows.push(row);
        }
        this.built
    }

    fn number(&mut self, key: Key) -> Option<RowNumber> {
        let subject = match key.subject {
            Subject::Lost => 0,
            Subject::Unsure => 1,
            Subject::State(state) => state.map_or(2, |state| state.0 + 3),
        };
        let words = [key.context.0, subject, key.behind.0.into()];
        if self.keys.len() >= self.max_rows {
            return self.numbers.find(&words).map(RowNumber);
        }
        let number = self.numbers.intern(&words);
        if number as usize == self.keys.len() {
            self.keys.push(key);
        }
        Some(RowNumber(number))
    }

    fn stuck_row(&mut self, context: Context, subject: Subject) -> RowNumber {
        self.number(Key { context, subject, behind: Behind::ANYTHING }).unwrap_or(VOID)
    }

    /// A row remembers what lies behind it only if that matters. Without room, the next step is stuck.
    fn row_of(&mut self, context: Context, state: Option<DfaState>, behind: Behind) -> RowNumber {
        let matters =
            behind != Behind::ANYTHING && state.is_some_and(|state| self.looks_back(context, state));
        let behind = if matters { behind } else { Behind::ANYTHING };
        self.number(Key { context, subject: Subject::State(state), behind }).unwrap_or_else(|| {
            self.built.left_out.extend(state);
            self.stuck_row(context, Subject::Unsure)
        })
    }

    /// Whether some step of the state, or the first of the next token, depends on the character before.
    fn looks_back(&mut self, context: Context, state: DfaState) -> bool {
        let (stepper, dfa) = (self.stepper, self.stepper.dfa);
        if dfa.label(state) == Label::Pass {
            return false;
        }
        *self.looks_back.entry((context.0, state)).or_insert_with(|| {
            let units = stepper.units.list.iter().map(Some).chain([None]);
            let depends = |state, unit| {
                let is_decided = |behind| stepper.step(state, behind, unit) != Step::Asks;
                !is_decided(Behind::ANYTHING) && self.sides.within_text().any(is_decided)
            };
            units.into_iter().any(|unit| match stepper.step(Some(state), Behind::ANYTHING, unit) {
                Step::Asks => depends(Some(state), unit),
                Step::Ends(code) if code != Code::NONE && unit.is_some() => {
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
        let (stepper, mode) = (self.stepper, self.contexts.mode(context));
        let steps = stepper.all(mode.and_then(|mode| stepper.dfa.starts[usize::from(mode.0)]), behind);
        let row =
            |(step, unit)| if mode.is_some() { self.after_first_step(context, step, unit) } else { VOID };
        let rows: Rc<[_]> = steps.into_iter().zip(&stepper.units.list).map(row).collect();
        self.restarts.insert((context.0, behind), rows.clone());
        rows
    }

    fn after_first_step(&mut self, context: Context, step: Step, unit: &Unit) -> RowNumber {
        match step {
            Step::To(to) => self.row_of(context, Some(to), self.sides.behind(unit.side)),
            Step::Ends(_) => self.stuck_row(context, Subject::Lost),
            Step::Asks | Step::Unknown => self.stuck_row(context, Subject::Unsure),
        }
    }

    /// A cell that names its fork, if all answers that end a match before the unit lead on to the same row.
    fn naming_cell(&mut self, key: Key, fork: DfaState, unit: &Unit, guess: RowNumber) -> Option<Cell> {
        let (stepper, dfa, mut next) = (self.stepper, self.stepper.dfa, None);
        let mark = self.contexts.mode(key.context).and(Mark::naming_fork(self.forks))?;
        let probe = |state| (dfa.label(state) == Label::Probe).then(|| dfa.next(state, PROBE));
        for answer in [YES, NO] {
            let code = match stepper.step(dfa.next(fork, answer), key.behind, Some(unit)) {
                Step::Ends(code) if self.mark(key.context, code).is_match() => code,
                // The tape holds no skips, and asks one question for each entry.
                Step::Ends(Code::SKIP) | Step::Asks => {
                    self.built.unanswered.push(fork);
                    continue;
                }
                _ => continue,
            };
            let after = self.contexts.after(key.context, self.marks.command(code));
            let mut start = dfa.starts[usize::from(self.contexts.mode(after)?.0)];
            // After `until Q`, the next token starts with the same question.
            if let Some(second) = start.filter(|&it| probe(it).is_some() && probe(it) == probe(fork)) {
                start = dfa.next(second, answer);
            }
            let row = self.after_first_step(after, stepper.step(start, key.behind, Some(unit)), unit);
            (*next.get_or_insert(row) == row).then_some(())?;
        }
        Some(Cell { mark, next: next.unwrap_or(guess) })
    }

    fn mark(&self, context: Context, code: Code) -> Mark {
        match (code, self.contexts.mode(context)) {
            (Code::NONE, _) => Mark::FAIL,
            // Any match will do for a probe.
            (Code::FOUND, _) => Mark(0),
            (Code::SKIP, Some(_)) => Mark::SKIP,
            (Code::SKIP, None) => Mark(self.marks.last_code().0),
            (code, mode) => Mark(code.0 + mode.map_or(0, |mode| mode.0 * self.stride)),
        }
    }

    fn expand(&mut self, key @ Key { context, subject, behind }: Key) -> BuiltRow {
        let (stepper, dfa) = (self.stepper, self.stepper.dfa);
        let home = match self.contexts.mode(context) {
            Some(mode) => self.row_of(context, dfa.starts[usize::from(mode.0)], Behind::ANYTHING),
            None => VOID,
        };
        let Subject::State(state) = subject else {
            let cells = self.stuck_cells(context, subject);
            return BuiltRow {
                end: Cell { mark: Mark::UNSURE, next: home },
                accepts: Mark::NONE,
                fork: None,
                cells,
            };
        };
        let (guesses, unsure) = (self.restarts(context, behind), self.stuck_row(context, Subject::Unsure));
        let (mut cells, mut last_step, mut last_end) = (Vec::new(), None, None);
        for (number, step) in stepper.all(state, behind).into_iter().enumerate() {
            let unit = &stepper.units.list[number];
            cells.push(match step {
                Step::To(to) => {
                    let target = (to, self.sides.behind(unit.side));
                    let known = last_step.filter(|&(known, _)| known == target).map(|(_, next)| next);
                    let next = known.unwrap_or_else(|| self.row_of(context, Some(to), target.1));
                    last_step = Some((target, next));
                    Cell { mark: Mark::NONE, next }
                }
                Step::Ends(code) => {
                    if last_end.as_ref().is_none_or(|&(known, _)| known != code) {
                        // The lanes cannot follow into a mode without rows of its own.
                        let after = self.contexts.after(context, self.marks.command(code));
                        last_end =
                            Some((code, (after != Context::SHARED).then(|| self.restarts(after, behind))));
                    }
                    let restarts = last_end.as_ref().and_then(|(_, restarts)| restarts.as_ref());
                    Cell { mark: self.mark(context, code), next: restarts.map_or(unsure, |it| it[number]) }
                }
                Step::Asks => {
                    let next = guesses[number];
                    let naming = state.and_then(|fork| self.naming_cell(key, fork, unit, next));
                    self.built.unanswered.extend(state.filter(|_| naming.is_none()));
                    naming.unwrap_or(Cell { mark: Mark::ASK, next })
                }
                Step::Unknown => {
                    if let Some(state) = state.filter(|_| unit.spelling.is_empty()) {
                        self.built.after_rare.extend(stepper.after_rare(state));
                    }
                    Cell { mark: Mark::UNSURE, next: unsure }
                }
            });
        }
        let at_end = match stepper.step(state, behind, None) {
            Step::Ends(code) => self.mark(context, code),
            _ => Mark::ASK,
        };
        let accepts = match state.map_or(Code::NONE, |state| code_of(dfa.label(state))) {
            Code::NONE => Mark::NONE,
            Code::FORK => Mark::UNSURE,
            code => self.mark(context, code),
        };
        let asks = at_end == Mark::ASK || cells.iter().any(|cell| cell.mark.asks());
        let fork = state.filter(|_| asks).map(|fork| self.fork(context, fork, behind));
        BuiltRow { end: Cell { mark: at_end, next: home }, accepts, fork, cells }
    }

    fn fork(&mut self, context: Context, fork: DfaState, behind: Behind) -> BuiltFork {
        let dfa = self.stepper.dfa;
        self.forks += 1;
        let [yes, no] = [YES, NO].map(|answer| self.row_of(context, dfa.next(fork, answer), behind));
        match dfa.label(fork) {
            Label::Look(look) => BuiltFork { test: Test::Look(look), rows: [VOID, yes, no] },
            _ => BuiltFork {
                test: Test::Probe,
                rows: [self.row_of(Context::SHARED, dfa.next(fork, PROBE), behind), yes, no],
            },
        }
    }

    fn stuck_cells(&mut self, context: Context, subject: Subject) -> Vec<Cell> {
        let (stepper, restarts) = (self.stepper, self.restarts(context, Behind::ANYTHING));
        let guess =
            (subject == Subject::Lost).then(|| likeliest_loop(stepper, self.contexts, context)).flatten();
        let cell = |(unit, &restart)| {
            let inside = guess.and_then(|(context, state)| {
                match stepper.step(Some(state), Behind::ANYTHING, Some(unit)) {
                    Step::To(to) => Some(self.row_of(context, Some(to), self.sides.behind(unit.side))),
                    _ => None,
                }
            });
            Cell { mark: Mark::UNSURE, next: inside.unwrap_or(restart) }
        };
        stepper.units.list.iter().zip(&*restarts).map(cell).collect()
    }
}
