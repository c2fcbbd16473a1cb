//! Says what one character does to the token under way. Forks are decided here where the characters on either side allow it.

use lexgen_format::Code;

use super::units::{Unit, Units};
use crate::automata::static_forks::{Behind, Next, resolve_forks};
use crate::automata::{Dfa, DfaState};
use crate::tables::code_of;
use crate::tables::keywords::Extracted;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::tables) enum Move {
    To(DfaState),
    /// The scan stops before the character, in a state with this code, which may be [`Code::NONE`].
    Ends(Code),
    /// It takes more than this character and the one before to decide a fork.
    Asks,
    /// Only the whole DFA knows.
    Unknown,
}

pub(in crate::tables) struct Mover<'d> {
    pub dfa: &'d Dfa,
    pub units: &'d Units,
    pub keywords: Option<&'d Extracted>,
}

impl Mover<'_> {
    /// The step on each unit.
    pub fn all(&self, state: Option<DfaState>, behind: Behind) -> Vec<Move> {
        self.units.list.iter().map(|unit| self.step(state, behind, Some(unit))).collect()
    }

    /// `None` for the unit is the end of input.
    pub fn step(&self, state: Option<DfaState>, behind: Behind, unit: Option<&Unit>) -> Move {
        let next = match unit {
            None => Next::END,
            Some(unit) if unit.spelling.is_empty() => return Move::Unknown,
            Some(unit) if unit.is_folded && self.is_passed(state) => return Move::Unknown,
            Some(unit) => Next { side: unit.side, spelling: &unit.spelling },
        };
        let step = resolve_forks(self.dfa, state, (behind, next), |state| {
            let Some(state) = state else { return Some(Move::Ends(Code::NONE)) };
            Some(
                next.read(self.dfa, state)
                    .map_or_else(|| Move::Ends(code_of(self.dfa.label(state))), Move::To),
            )
        });
        step.unwrap_or(Move::Asks)
    }

    /// Where the characters without a column lead. A fork stands for all that may follow it.
    pub fn after_rare(&self, state: DfaState) -> Vec<DfaState> {
        if self.dfa.label(state).is_fork() {
            return vec![state];
        }
        let read = |spelling: &Vec<u8>| spelling.iter().try_fold(state, |at, &it| self.dfa.next(at, it));
        self.units.rare.iter().filter_map(read).collect()
    }

    fn is_passed(&self, state: Option<DfaState>) -> bool {
        self.keywords.is_some_and(|keywords| state.is_none_or(|state| keywords.is_passed[state.index()]))
    }

    /// How many printable ASCII characters have a step that passes a test.
    pub fn printable(&self, state: Option<DfaState>, test: impl Fn(Move) -> bool) -> usize {
        let steps = self.all(state, Behind::ANYTHING);
        (b' '..=b'~').filter(|&byte| self.units.of_ascii(byte).is_some_and(|unit| test(steps[unit]))).count()
    }
}
