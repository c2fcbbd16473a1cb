//! Checks the entries of the lanes.
//!
//! A lane may start anywhere, so the DFA's state for its first token is unknown. But after every mark that ends a
//! token, except [`Mark::LOST`], the next one must be right for the mode that its own mark names.

use std::collections::{HashMap, HashSet};

use lexgen_runtime::internal::{Code, Column, Entry, LaneTable, Mark, ModeId, Row, StateId, Tables, Uses};

use crate::reference::{Move, Reference};
use crate::require;
use crate::units::{Behind, Unit};
use crate::worklist::Worklist;

/// A token under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Token {
    state: StateId,
    mode: ModeId,
}

/// A row, and what is true when a lane is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    row: Row,
    /// `None` if nothing is promised about it.
    token: Option<Token>,
    behind: Behind,
}

struct Checker<'r> {
    reference: &'r Reference<'r>,
    table: LaneTable<'r>,
    worklist: Worklist<Place>,
    /// What [`Self::mode_of`] has found.
    modes: HashMap<Row, Option<ModeId>>,
}

/// Returns the number of entries checked.
pub fn check(reference: &Reference<'_>) -> Result<usize, String> {
    let (table, units, mut count) = (reference.tables.lane_table(), &reference.units, 0);
    if table.entries.is_empty() {
        return Ok(0);
    }
    let is_tail = |byte| table.columns.byte(byte) == Column::TAIL;
    require(
        !reference.is_text || (0x80..0xC0).all(is_tail),
        "a later byte of a character has its own column",
    )?;
    let is_wide = |byte| table.columns.byte(byte) == Column::WIDE;
    require(!(0..0x80).any(is_wide), "an ASCII byte is taken for the start of a longer character")?;
    let mut checker = Checker { reference, table, worklist: Worklist::new(), modes: HashMap::new() };
    for mode in reference.modes() {
        let record = Tables::V2(reference.tables).mode(mode);
        checker.start_anywhere(record.row, Some(Token { state: record.start, mode }));
    }
    while let Some((place, text)) = checker.worklist.take() {
        checker.start_anywhere(table.home(place.row), None);
        if without_hint(table.entry(place.row, Column::TAIL)) != Entry::new(Mark::NONE, place.row) {
            return Err(format!("the later bytes of a character do not just stay in {:?}", place.row));
        }
        for unit in &units.distinct {
            let entry = checker.entry(place.row, unit);
            checker.check_entry(place, &text, unit, entry).map_err(|fault| {
                format!("{fault}: {entry:x?} at {place:?}, {}", units.describe(place.behind, &text, unit))
            })?;
        }
        count += units.distinct.len();
    }
    Ok(count)
}

/// Being in a run only steers the pace, and changes no match.
fn without_hint(entry: Entry) -> Entry {
    if entry.mark() == Mark::IN_RUN { Entry::new(Mark::NONE, entry.next()) } else { entry }
}

impl Checker<'_> {
    fn start_anywhere(&mut self, row: Row, token: Option<Token>) {
        for &behind in &self.reference.units.behinds {
            self.worklist.add(Place { row, token, behind }, &[], &[]);
        }
    }

    fn entry(&self, row: Row, unit: &Unit) -> Entry {
        let column = match unit.bytes.first().map_or(Column::END, |&byte| self.table.columns.byte(byte)) {
            Column::WIDE if unit.bytes.len() > 1 => self.table.columns.character(&unit.bytes).0,
            column => column,
        };
        without_hint(self.table.entry(row, column))
    }

    fn check_entry(&mut self, place: Place, text: &[u8], unit: &Unit, entry: Entry) -> Result<(), String> {
        let (mark, row) = (entry.mark(), entry.next());
        let is_known = [Mark::NONE, Mark::SKIP, Mark::STUCK, Mark::LOST].contains(&mark);
        require(is_known || mark.is_match(), "its mark has no meaning")?;
        if let Some(token) = place.token.filter(|_| mark != Mark::STUCK && mark != Mark::LOST) {
            for made in self.reference.moves(token.state, place.behind, unit) {
                if !self.allows(mark, made, token.mode, text) {
                    return Err(format!("the DFA makes {made:?}"));
                }
                if let Some(state) = made.next {
                    let token = Some(Token { state, ..token });
                    self.worklist.add(Place { row, token, behind: unit.behind }, text, &unit.bytes);
                }
            }
        }
        if unit.bytes.is_empty() {
            return Ok(());
        }
        self.worklist.add(Place { row, token: None, behind: unit.behind }, &[], &[]);
        let next_mode = match (mark, place.token) {
            (Mark::NONE | Mark::LOST, _) => None,
            // The tape drops skips, so a lexer takes the match after one to be in the skip's mode.
            (Mark::SKIP, Some(token)) => Some(token.mode),
            _ => self.mode_of(row),
        };
        if let Some(mode) = next_mode {
            self.start_token(mode, place.behind, unit, row);
        }
        Ok(())
    }

    fn allows(&self, mark: Mark, made: Move, mode: ModeId, text: &[u8]) -> bool {
        let stride = self.table.stride;
        match mark {
            Mark::NONE => made.next.is_some(),
            Mark::SKIP => made == Move { accepts: Code::SKIP, next: None },
            _ => {
                let said = Code(mark.0 % stride);
                let has_code = match self.reference.tables.parts().0.uses.has(Uses::KEYWORDS_ON_TAPE) {
                    true => self.reference.agrees(said, made.accepts, mode, text),
                    false => said == made.accepts,
                };
                made.next.is_none() && mark.0 / stride == mode.0 && has_code
            }
        }
    }

    /// `row` is said to follow the first unit of a token. Where none can start, it may claim nothing.
    fn start_token(&mut self, mode: ModeId, behind: Behind, unit: &Unit, row: Row) {
        let reference = self.reference;
        for made in reference.moves(reference.dfa.start_of(mode), behind, unit) {
            let state = made.next.unwrap_or(StateId::DEAD);
            self.worklist.add(
                Place { row, token: Some(Token { state, mode }), behind: unit.behind },
                &[],
                &unit.bytes,
            );
        }
    }

    /// The mode of some match that a lane in this row can mark next.
    fn mode_of(&mut self, row: Row) -> Option<ModeId> {
        if let Some(&known) = self.modes.get(&row) {
            return known;
        }
        let (mut waiting, mut seen) = (vec![row], HashSet::from([row]));
        while let Some(from) = waiting.pop() {
            for unit in &self.reference.units.distinct {
                let entry = self.entry(from, unit);
                if entry.mark().is_match() {
                    return *self
                        .modes
                        .entry(row)
                        .or_insert(Some(ModeId(entry.mark().0 / self.table.stride)));
                }
                let goes_on = !unit.bytes.is_empty() && [Mark::NONE, Mark::SKIP].contains(&entry.mark());
                waiting.extend((goes_on && seen.insert(entry.next())).then_some(entry.next()));
            }
        }
        self.modes.extend(seen.into_iter().map(|row| (row, None)));
        None
    }
}
