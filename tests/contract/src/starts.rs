//! Checks how tokens start in each mode: the first steps against the mode's first row, and the shortcuts for blanks
//! and words against the DFA.

use std::collections::HashSet;

use lexgen_runtime::internal::{Code, ModeId, ModeStart, Shape, StateId, Step};

use crate::reference::{Move, Reference};
use crate::require;
use crate::steps::{check_copies, check_run};
use crate::units::{Behind, Unit};
use crate::worklist::Worklist;

/// A state inside a run of blanks or a word, and the code that the shortcut gives that run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    behind: Behind,
    said: Code,
}

struct Checker<'r> {
    reference: &'r Reference<'r>,
    mode: ModeId,
    start: ModeStart<'r>,
    /// One unit for each way in which the rows and the start treat them, with the empty one first.
    units: Vec<&'r Unit>,
}

/// Returns the number of steps checked.
pub fn check(reference: &Reference<'_>) -> Result<usize, String> {
    let mut count = 0;
    for mode in reference.modes() {
        let Some(start) = reference.tables.step_table().start(mode) else { continue };
        let mut seen = HashSet::new();
        let is_new = |unit: &&Unit| {
            let byte = unit.bytes[0];
            seen.insert((
                unit.kind,
                start.first_step(byte),
                start.word().contains(byte),
                start.extends_word(byte),
            ))
        };
        let units =
            reference.units.distinct[..1].iter().chain(reference.units.by_first_byte.iter().filter(is_new));
        let checker = Checker { reference, mode, start, units: units.collect() };
        count += checker.check_mode().map_err(|fault| format!("{fault}, in {mode:?}"))?;
    }
    Ok(count)
}

impl Checker<'_> {
    fn check_mode(&self) -> Result<usize, String> {
        let mut runs = HashSet::new();
        let has_blanks = (0..=u8::MAX).any(|byte| self.start.first_step(byte).shape == Shape::BLANK);
        check_copies(self.start.blanks()).and(check_copies(self.start.word()))?;
        for byte in 0..=u8::MAX {
            let first = self.start.first_step(byte);
            let fault = |fault| format!("{fault}: {first:?} for the byte {byte:#04x}");
            let is_in_run = has_blanks && self.start.blanks().contains(byte);
            require(is_in_run == (first.shape == Shape::BLANK), "the run of blanks says otherwise")
                .map_err(fault)?;
            self.check_first_step(byte).map_err(fault)?;
            if first.shape == Shape::RUN && runs.insert(first) {
                check_run(&self.reference.tables.step_table(), first).map_err(fault)?;
            }
        }
        Ok(256 + self.walk(Shape::BLANK, Self::after_blank)? + self.walk(Shape::WORD, Self::after_word)?)
    }

    fn check_first_step(&self, byte: u8) -> Result<(), String> {
        let (table, first) = (self.reference.tables.step_table(), self.start.first_step(byte));
        let in_row = table.step(self.start.row(), table.columns.byte(byte));
        match first.shape {
            Shape::WALK => Ok(()),
            Shape::BLANK | Shape::WORD => {
                require(byte.is_ascii() || !self.reference.is_text, "it takes a part of a character")
            }
            Shape::NEXT | Shape::RUN => {
                require(in_row.goes_on() && in_row.value == first.value, "the first row leads elsewhere")
            }
            Shape::END => require(first == in_row && first.detail == 1, "the byte is no whole token"),
            _ => require(first == in_row, "the first row has another step"),
        }
    }

    /// Follows the DFA through every run that starts with this shape. `after` checks one move, and says in which
    /// state the run goes on.
    fn walk(
        &self,
        shape: Shape,
        after: impl Fn(&Self, Code, &[u8], &Unit, Move) -> Result<Option<StateId>, String>,
    ) -> Result<usize, String> {
        let (reference, mut worklist, mut count) = (self.reference, Worklist::new(), 0);
        for unit in &self.units[1..] {
            let Step { value, shape: first, .. } = self.start.first_step(unit.bytes[0]);
            for &behind in reference.units.behinds.iter().filter(|_| first == shape) {
                for made in reference.moves(reference.dfa.start_of(self.mode), behind, unit) {
                    let state =
                        made.next.ok_or_else(|| format!("no token starts with {:#04x}", unit.bytes[0]))?;
                    worklist.add(Place { state, behind: unit.behind, said: Code(value) }, &[], &unit.bytes);
                }
            }
        }
        while let Some((place, text)) = worklist.take() {
            for unit in &self.units {
                for made in reference.moves(place.state, place.behind, unit) {
                    let next = after(self, place.said, &text, unit, made).map_err(|fault| {
                        let position = reference.units.describe(place.behind, &text, unit);
                        format!("{fault}: the DFA makes {made:?} at {place:?}, {position}")
                    })?;
                    if let Some(state) = next {
                        worklist.add(Place { state, behind: unit.behind, ..place }, &text, &unit.bytes);
                    }
                }
            }
            count += self.units.len();
        }
        Ok(count)
    }

    /// A run of blanks is one plain skip or several, unless the scanner walks because of the byte after it.
    fn after_blank(&self, _: Code, _: &[u8], unit: &Unit, made: Move) -> Result<Option<StateId>, String> {
        match unit.bytes.first().map(|&byte| self.start.first_step(byte).shape) {
            Some(Shape::WALK) => Ok(None),
            Some(Shape::BLANK) if made.next.is_some() => Ok(made.next),
            _ if made == (Move { accepts: Code::SKIP, next: None }) => Ok(None),
            _ => Err("the blanks are no whole skip".to_owned()),
        }
    }

    fn after_word(
        &self,
        said: Code,
        text: &[u8],
        unit: &Unit,
        made: Move,
    ) -> Result<Option<StateId>, String> {
        let (reference, word) = (self.reference, self.start.word());
        if unit.bytes.first().is_some_and(|&byte| word.contains(byte)) {
            let stops_inside = unit.bytes.len() > 1 && !(0x80..0xC0).all(|byte| word.contains(byte));
            require(!stops_inside, "the word may end inside a character")?;
            return made.next.map(Some).ok_or_else(|| "the word passes the end of its token".to_owned());
        }
        if unit.bytes.first().is_some_and(|&byte| self.start.extends_word(byte)) {
            return Ok(None);
        }
        let is_token =
            made.next.is_none() && said.is_rule() && reference.agrees(said, made.accepts, self.mode, text);
        require(is_token, "the word is another token")?;
        // Away from the end of the text, the scanner looks up every word, and not only the names.
        let looked_up = reference.look_up(said, self.mode, text);
        require([made.accepts, Code::NONE].contains(&looked_up), "the word is taken for a keyword")?;
        Ok(None)
    }
}
