//! The table of the textbook scanner: the whole minimal DFA, stored to be small rather than fast.

use crate::{CharacterMap, Code, Look, ModeId, ModeRecord, StateId, record};

/// The question that a fork asks about the current position.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// Does this assertion hold?
    Look(Look),
    /// Does a second run of the automaton accept anything from here on? Probes do not nest.
    Probe,
}

impl Test {
    /// The stored form.
    pub fn encode(self) -> u8 {
        if let Self::Look(look) = self { look as u8 } else { u8::MAX }
    }

    pub(crate) fn decode(number: u8) -> Self {
        Look::ALL.get(usize::from(number)).map_or(Self::Probe, |&look| Self::Look(look))
    }
}

/// A state of the DFA.
///
/// The classes `first..=last` have consecutive choices from `choices` on, which count targets from
/// `base`. Any other class leads where it does from `fallback`, which has no fallback itself.
///
/// In a fork, `first` is its [`Test`], and `base` locates the state for "yes", the state for "no"
/// and the start of the probe.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct StateRecord {
    pub code: Code,
    pub first: u8,
    pub last: u8,
    pub choices: u32,
    pub base: u32,
    pub fallback: StateId,
}

impl StateRecord {
    const LEN: usize = 16;

    /// A state with no way out.
    pub const DEAD: Self =
        Self { code: Code::NONE, first: 1, last: 0, choices: 0, base: 0, fallback: StateId::DEAD };

    /// The stored form.
    pub fn encode(self) -> [u8; Self::LEN] {
        let [a, b] = self.code.0.to_le_bytes();
        let words =
            [u32::from_le_bytes([a, b, self.first, self.last]), self.choices, self.base, self.fallback.0];
        words.into_iter().rev().fold(0, |all, word| all << 32 | u128::from(word)).to_le_bytes()
    }
}

/// A view of the DFA.
#[derive(Clone, Copy)]
pub struct Packed<'t> {
    /// [`ModeRecord`]s.
    pub modes: &'t [u8],
    /// The class of each symbol.
    pub classes: &'t [u8],
    /// [`StateRecord`]s, the dead state first.
    pub states: &'t [u8],
    /// For each class of a state, which of its targets it leads to.
    pub choices: &'t [u8],
    /// State numbers, `target_width` bytes each.
    pub targets: &'t [u8],
    /// 1, 2 or 4.
    pub target_width: u8,
    /// With this a symbol is a character, and without it a byte.
    pub characters: Option<CharacterMap<'t>>,
}

impl Packed<'_> {
    /// The start state of a mode.
    #[inline]
    pub fn start_of(&self, mode: ModeId) -> StateId {
        ModeRecord::read(self.modes, mode).start
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len() / StateRecord::LEN
    }

    /// The record of a state.
    #[inline]
    pub fn state(&self, state: StateId) -> StateRecord {
        let Some(record) = record(self.states, state.0 as usize).copied().map(u128::from_le_bytes) else {
            return StateRecord::DEAD;
        };
        StateRecord {
            code: Code(record as u16),
            first: (record >> 16) as u8,
            last: (record >> 24) as u8,
            choices: (record >> 32) as u32,
            base: (record >> 64) as u32,
            fallback: StateId((record >> 96) as u32),
        }
    }

    /// The symbol that `text`, which is not empty, starts with, and its length in bytes.
    #[inline]
    pub fn symbol(&self, text: &[u8]) -> (u8, usize) {
        match self.characters {
            Some(characters) if !text[0].is_ascii() => {
                let (class, len) = characters.class(text);
                (class | 0x80, len)
            }
            _ => (text[0], 1),
        }
    }

    /// The transition on a symbol.
    #[inline]
    pub fn next(&self, state: StateId, symbol: u8) -> StateId {
        let Some(&class) = self.classes.get(usize::from(symbol)) else { return StateId::DEAD };
        let mut record = self.state(state);
        if class < record.first || class > record.last {
            record = self.state(record.fallback);
            if class < record.first || class > record.last {
                return StateId::DEAD;
            }
        }
        let choice = self.choices.get(record.choices.wrapping_add(u32::from(class - record.first)) as usize);
        choice.map_or(StateId::DEAD, |&choice| self.target(record.base, choice))
    }

    /// The test of a fork.
    pub fn test_of(&self, fork: StateId) -> Test {
        Test::decode(self.state(fork).first)
    }

    /// The state that follows a fork.
    pub fn branch_of(&self, fork: StateId, holds: bool) -> StateId {
        self.target(self.state(fork).base, u8::from(!holds))
    }

    /// The state in which the probe of a fork starts.
    pub fn probe_of(&self, fork: StateId) -> StateId {
        self.target(self.state(fork).base, 2)
    }

    #[inline]
    fn target(&self, base: u32, offset: u8) -> StateId {
        let index = base.wrapping_add(u32::from(offset)) as usize;
        let target = match self.target_width {
            1 => self.targets.get(index).copied().map(u32::from),
            2 => record(self.targets, index).copied().map(u16::from_le_bytes).map(u32::from),
            _ => record(self.targets, index).copied().map(u32::from_le_bytes),
        };
        target.map_or(StateId::DEAD, StateId)
    }
}
