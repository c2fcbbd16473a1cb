//! What a match means, and where modes start.

use super::{Row, StateId};

/// What a match means: a variant below `kinds`, from there on a [`RuleRecord`], or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub u16);

impl Code {
    /// Nothing ends here.
    pub const NONE: Self = Self(0x7FFF);
    /// A `skip` rule with no command or action.
    pub const SKIP: Self = Self(0x7FFE);
    /// Not stored: a scan came to a dead end.
    pub const FAIL: Self = Self(0x7FFD);
    /// The state makes a test instead of reading.
    pub const FORK: Self = Self(0x7FFC);
    /// A probe matched.
    pub const FOUND: Self = Self(0x7FFB);
}

/// The number of a mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub u16);

impl ModeId {
    /// The top-level rules.
    pub const MAIN: Self = Self(0);
}

/// Where a mode starts.
#[derive(Clone, Copy, Debug)]
pub struct ModeRecord {
    /// Its start in the packed DFA.
    pub start: StateId,
    /// Its start in the fused table.
    pub row: Row,
    /// Its `end` rule.
    pub end: Code,
}

impl ModeRecord {
    pub(super) const LEN: usize = 8;

    /// The stored form.
    pub fn encode(self) -> [u8; 8] {
        let [a, b, c, d] = self.start.0.to_le_bytes();
        let ([e, f], [g, h]) = (self.row.0.to_le_bytes(), self.end.0.to_le_bytes());
        [a, b, c, d, e, f, g, h]
    }

    #[inline(always)]
    pub(super) fn read(records: &[u8], mode: ModeId) -> Self {
        let Some([a, b, c, d, e, f, g, h]) = record(records, usize::from(mode.0)) else {
            return Self { start: StateId::DEAD, row: Row::VOID, end: Code::NONE };
        };
        Self {
            start: StateId(u32::from_le_bytes([a, b, c, d])),
            row: Row(u16::from_le_bytes([e, f])),
            end: Code(u16::from_le_bytes([g, h])),
        }
    }
}

/// A rule that does more than give a variant or drop text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleRecord {
    /// What becomes of the text.
    pub effect: Effect,
    /// What becomes of the mode.
    pub command: Command,
}

/// What a rule does with its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Drops it.
    Skip,
    /// Keeps it for the next match.
    More,
    /// Gives this variant.
    Emit(u16),
    /// Runs the action with this number.
    Act(u16),
}

/// What a rule does to the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Command {
    /// Nothing.
    Stay,
    /// `-> pop`
    Pop,
    /// `-> push(M)`
    Push(ModeId),
    /// `-> switch(M)`
    Switch(ModeId),
}

impl RuleRecord {
    pub(super) const LEN: usize = 6;

    /// The stored form.
    pub fn encode(self) -> [u8; Self::LEN] {
        let (effect, index) = match self.effect {
            Effect::Skip => (0, 0),
            Effect::More => (1, 0),
            Effect::Emit(kind) => (2, kind),
            Effect::Act(action) => (3, action),
        };
        let (command, mode) = match self.command {
            Command::Stay => (0, ModeId::MAIN),
            Command::Pop => (1, ModeId::MAIN),
            Command::Push(mode) => (2, mode),
            Command::Switch(mode) => (3, mode),
        };
        let ([a, b], [c, d]) = (index.to_le_bytes(), mode.0.to_le_bytes());
        [effect, command, a, b, c, d]
    }

    /// Past the last record, as for [`Code::SKIP`], the rule is a plain skip.
    #[inline(always)]
    pub(super) fn read(records: &[u8], index: u16) -> Self {
        let start = usize::from(index) * Self::LEN;
        let [effect, command, a, b, c, d] =
            records.get(start..start + Self::LEN).and_then(<[u8]>::first_chunk).unwrap_or(&[0; Self::LEN]);
        let (index, mode) = (u16::from_le_bytes([*a, *b]), ModeId(u16::from_le_bytes([*c, *d])));
        Self {
            effect: match effect & 3 {
                0 => Effect::Skip,
                1 => Effect::More,
                2 => Effect::Emit(index),
                _ => Effect::Act(index),
            },
            command: match command & 3 {
                0 => Command::Stay,
                1 => Command::Pop,
                2 => Command::Push(mode),
                _ => Command::Switch(mode),
            },
        }
    }
}

#[inline(always)]
pub(super) fn record<const N: usize>(bytes: &[u8], index: usize) -> Option<[u8; N]> {
    bytes.as_chunks().0.get(index).copied()
}
