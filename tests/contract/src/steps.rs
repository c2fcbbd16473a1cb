//! Checks the rows of the fast scanner, with their runs and forks, and the match that a dead end falls back to.

use std::collections::HashSet;

use lexgen_runtime::internal::{Code, Column, ModeId, Row, Run, Shape, StateId, Step, StepTable, Test};

use crate::reference::{Move, Reference};
use crate::require;
use crate::units::{Behind, Unit};
use crate::worklist::Worklist;

/// A row, and what is true when a scan is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    row: Row,
    state: StateId,
    mode: ModeId,
    behind: Behind,
    noted: Noted,
}

/// How the match that the scanner has noted compares with the last that the DFA passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Noted {
    Same,
    /// The DFA has passed a later one, so a dead end would give a wrong token.
    Stale,
    /// A dead end would leave the token to the textbook scanner.
    Unsure,
}

struct Checker<'r> {
    reference: &'r Reference<'r>,
    table: StepTable<'r>,
    worklist: Worklist<Place>,
    checked_runs: HashSet<Step>,
}

/// Returns the number of steps checked.
pub fn check(reference: &Reference<'_>) -> Result<usize, String> {
    let (table, units, mut count) = (reference.tables.step_table(), &reference.units, 0);
    let is_tail = |byte| table.columns.byte(byte) == Column::TAIL;
    require(
        !reference.is_text || (0x80..0xC0).all(is_tail),
        "a later byte of a character has its own column",
    )?;
    let mut checker = Checker { reference, table, worklist: Worklist::new(), checked_runs: HashSet::new() };
    for mode in reference.modes() {
        let Some(start) = table.start(mode) else { continue };
        for &behind in &units.behinds {
            let state = reference.dfa.start_of(mode);
            checker.worklist.add(
                Place { row: start.row(), state, mode, behind, noted: Noted::Same },
                &[],
                &[],
            );
        }
    }
    while let Some((place, text)) = checker.worklist.take() {
        for unit in &units.distinct {
            let step = checker.step(place.row, &unit.bytes);
            checker.check_step(place, &text, unit, step).map_err(|fault| {
                format!("{fault}: {step:?} at {place:?}, {}", units.describe(place.behind, &text, unit))
            })?;
        }
        count += units.distinct.len();
    }
    Ok(count)
}

/// A run has a copy of each number for each byte of a vector, and the other checks read only the first.
pub fn check_copies(run: Run<'_>) -> Result<(), String> {
    require(run.0.iter().all(|copies| *copies == [copies[0]; 16]), "the copies in a run differ")
}

/// The run of a step may only pass bytes that lead from its row to that same row.
pub fn check_run(table: &StepTable<'_>, step: Step) -> Result<(), String> {
    let (run, row) = (table.run(step).ok_or("its run is missing")?, Row(step.value));
    check_copies(run)?;
    let stays = |byte| match table.step(row, table.columns.byte(byte)) {
        Step { shape: Shape::WIDE, .. } => {
            table.columns.of_class.iter().all(|&column| table.step(row, Column(column)).leads_to(row))
        }
        step => step.leads_to(row),
    };
    require(
        (0..=u8::MAX).filter(|&byte| run.contains(byte)).all(stays),
        "its run passes a byte that leaves the row",
    )
}

impl Checker<'_> {
    fn step(&self, row: Row, unit: &[u8]) -> Step {
        match self.table.step(row, unit.first().map_or(Column::END, |&byte| self.table.columns.byte(byte))) {
            Step { shape: Shape::WIDE, .. } if unit.len() > 1 => {
                self.table.step(row, self.table.columns.character(unit).0)
            }
            step => step,
        }
    }

    fn check_step(&mut self, place: Place, text: &[u8], unit: &Unit, step: Step) -> Result<(), String> {
        let moves = || self.reference.moves(place.state, place.behind, unit).into_iter();
        match step.shape {
            _ if step == Step::UNSURE => Ok(()),
            Shape::END | Shape::SPECIAL_END => {
                moves().try_for_each(|it| self.check_end(place, text, unit, step, it))
            }
            Shape::DEAD_END => {
                require(
                    moves().all(|it| it == Move { accepts: Code::NONE, next: None }),
                    "the DFA is at no dead end",
                )?;
                require(place.noted != Noted::Stale, "it falls back past a match")
            }
            Shape::FORK => self.follow_fork(place, text, step),
            Shape::NEXT | Shape::RUN => moves().try_for_each(|it| self.follow(place, text, unit, step, it)),
            _ => Err("no row may have this shape".to_owned()),
        }
    }

    fn check_end(
        &self,
        place: Place,
        text: &[u8],
        unit: &Unit,
        step: Step,
        made: Move,
    ) -> Result<(), String> {
        let (reference, said) = (self.reference, Code(step.value));
        let needs_second_look = [Code::SKIP, Code::NONE, reference.name()].contains(&said);
        require(step.shape == Shape::SPECIAL_END || !needs_second_look, "its code needs a second look")?;
        let ends =
            |it: Move, text: &[u8]| it.next.is_none() && reference.agrees(said, it.accepts, place.mode, text);
        let is_right = match (step.detail, made.next) {
            (0, _) => ends(made, text),
            (1, Some(last)) if unit.bytes.len() == 1 => {
                let (text, mut afters) = ([text, &unit.bytes].concat(), reference.units.distinct.iter());
                afters.all(|after| {
                    reference.moves(last, unit.behind, after).into_iter().all(|it| ends(it, &text))
                })
            }
            _ => false,
        };
        if is_right { Ok(()) } else { Err(format!("the DFA makes {made:?}")) }
    }

    fn follow(
        &mut self,
        place: Place,
        text: &[u8],
        unit: &Unit,
        step: Step,
        made: Move,
    ) -> Result<(), String> {
        let (state, row) = (made.next.ok_or("the DFA stops here")?, Row(step.value));
        self.check_run_once(step)?;
        if unit.bytes.len() > 1 {
            let tail = self.table.step(row, Column::TAIL);
            let stays = tail.leads_to(row) && tail.detail & Step::LEAVES_MATCH == 0;
            require(stays, "the later bytes of the character do not just stay in the row")?;
            self.check_run_once(tail)?;
        }
        let leaves_match = step.detail & Step::LEAVES_MATCH != 0;
        let next = |noted| Place { row, state, mode: place.mode, behind: unit.behind, noted };
        // A run notes nothing, and any step that stays in its row may be passed by one.
        if !leaves_match || row == place.row {
            let is_missed = made.accepts != Code::NONE && place.noted == Noted::Same;
            self.worklist.add(next(if is_missed { Noted::Stale } else { place.noted }), text, &unit.bytes);
        }
        if leaves_match {
            let said = Code(self.table.step(place.row, Column::ACCEPTS).value);
            let is_right = said == Code::NONE || self.reference.agrees(said, made.accepts, place.mode, text);
            require(is_right, "it notes a match that the DFA does not have")?;
            self.worklist.add(
                next(if said == Code::NONE { Noted::Unsure } else { Noted::Same }),
                text,
                &unit.bytes,
            );
        }
        Ok(())
    }

    fn check_run_once(&mut self, step: Step) -> Result<(), String> {
        if step.shape == Shape::RUN && self.checked_runs.insert(step) {
            check_run(&self.table, step)
        } else {
            Ok(())
        }
    }

    /// The table has no keywords, so it may ask where the DFA need not. Then both answers must lead to what the DFA does.
    fn follow_fork(&mut self, place: Place, text: &[u8], step: Step) -> Result<(), String> {
        let (fork, dfa) = (self.table.fork(step).ok_or("its fork is missing")?, &self.reference.dfa);
        let is_shared = dfa.state(place.state).code == Code::FORK
            && dfa.test_of(place.state).encode() == fork.test.encode();
        require(is_shared || self.reference.name() != Code::NONE, "the DFA has no such fork")?;
        for (row, holds) in [(fork.yes, true), (fork.no, false)] {
            let state = if is_shared { dfa.branch_of(place.state, holds) } else { place.state };
            self.worklist.add(Place { row, state, noted: Noted::Unsure, ..place }, text, &[]);
        }
        if is_shared && matches!(fork.test, Test::Probe) {
            let state = dfa.probe_of(place.state);
            self.worklist.add(Place { row: fork.probe, state, noted: Noted::Same, ..place }, &[], &[]);
        }
        Ok(())
    }
}
