//! What the packed DFA does with one unit, and what a code from a dense table says about a token.

use lexgen_runtime::internal::{Code, KeywordKey, Look, ModeId, Packed, StateId, Tables, TablesV2, Test};

use crate::units::{Behind, Unit, Units};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// What the DFA accepts before the unit, which may be [`Code::NONE`].
    pub accepts: Code,
    /// The state after the unit, unless the scan stops before it.
    pub next: Option<StateId>,
}

pub struct Reference<'t> {
    pub tables: &'t TablesV2,
    pub dfa: Packed<'t>,
    pub units: Units,
    pub is_text: bool,
}

impl<'t> Reference<'t> {
    pub fn new(tables: &'t TablesV2, is_text: bool, spec: &str) -> Self {
        Self { tables, dfa: Tables::V2(tables).packed(), units: Units::new(tables, is_text, spec), is_text }
    }

    pub fn modes(&self) -> impl Iterator<Item = ModeId> {
        (0..self.dfa.modes.len() / 8).map(|mode| ModeId(mode as u16))
    }

    /// All that the DFA may do. There are several moves where a fork depends on more than the unit and what lies behind.
    pub fn moves(&self, state: StateId, behind: Behind, unit: &Unit) -> Vec<Move> {
        let accepts = self.dfa.state(state).code;
        if accepts != Code::FORK {
            let next = unit.symbols.iter().fold(state, |state, &symbol| self.dfa.next(state, symbol));
            let stops = next == StateId::DEAD || unit.bytes.is_empty() || accepts == Code::FOUND;
            return vec![Move { accepts, next: (!stops).then_some(next) }];
        }
        let is_possible = |&holds: &bool| match self.dfa.test_of(state) {
            Test::Look(look) => self.may_answer(look, self.units.before(behind), &unit.bytes, holds),
            Test::Probe => {
                self.moves(self.dfa.probe_of(state), behind, unit).iter().any(|it| match it.next {
                    None => (it.accepts == Code::FOUND) == holds,
                    Some(next) => holds || self.dfa.state(next).code != Code::FOUND,
                })
            }
        };
        let branches = [true, false].into_iter().filter(is_possible).map(|it| self.dfa.branch_of(state, it));
        let mut moves = Vec::from_iter(branches.flat_map(|branch| self.moves(branch, behind, unit)));
        moves.sort_unstable();
        moves.dedup();
        moves
    }

    fn may_answer<'u>(&self, look: Look, before: &'u [u8], after: &'u [u8], holds: bool) -> bool {
        // A byte beyond ASCII may be part of any character, or of none.
        let meanings = |unit: &'u [u8]| match unit {
            [0x80..=0xFF] if !self.is_text && look.is_unicode() => ["é".as_bytes(), "×".as_bytes(), &[0xFF]],
            _ => [unit; 3],
        };
        let words = Tables::V2(self.tables).words();
        (meanings(before).iter())
            .any(|before| meanings(after).iter().any(|after| look.holds(before, after, words) == holds))
    }

    /// The code that the dense tables give to keywords.
    pub fn name(&self) -> Code {
        self.tables.parts().0.name
    }

    /// The keyword that `text` is, or else `said`.
    pub fn look_up(&self, said: Code, mode: ModeId, text: &[u8]) -> Code {
        let key = KeywordKey::at(text, 0, text.len());
        self.tables.hot().keywords.map_or(said, |keywords| keywords.look_up(key, mode, said))
    }

    /// Whether a table that gives `text` the code `said` agrees with the DFA, once names are looked up.
    pub fn agrees(&self, said: Code, accepted: Code, mode: ModeId, text: &[u8]) -> bool {
        match accepted {
            Code::NONE => false,
            // The end of a probe may have any code.
            Code::FOUND => true,
            _ if said == self.name() => [accepted, Code::NONE].contains(&self.look_up(said, mode, text)),
            _ => said == accepted,
        }
    }
}
