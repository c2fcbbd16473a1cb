//! What a match means, and where modes start.

use crate::record;

/// What a match means. The first codes are the variants, the next are [`RuleRecord`]s, and the last are the constants below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub u16);

impl Code {
    /// A state accepts nothing, or a shortcut cannot tell the match.
    pub const NONE: Self = Self(0x7FFF);
    /// A `skip` rule with no command or action.
    pub const SKIP: Self = Self(0x7FFE);
    /// No rule matches. A scan reports this, and no table stores it.
    pub const FAIL: Self = Self(0x7FFD);
    /// The state makes a test instead of reading.
    pub const FORK: Self = Self(0x7FFC);
    /// A probe matched.
    pub const FOUND: Self = Self(0x7FFB);

    /// Whether it is a variant or a record, and none of these constants.
    #[inline(always)]
    pub fn is_rule(self) -> bool {
        self.0 < Self::FOUND.0
    }
}

/// The number of a mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub u16);

impl ModeId {
    /// The top-level rules.
    pub const MAIN: Self = Self(0);
}

/// A state of the packed DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

/// Where a row of a dense table starts. It counts pairs of entries, so that 16 bits reach twice as far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row(pub u16);

impl Row {
    /// The first row, which is unsure of everything. It stands in for those that did not fit.
    pub const VOID: Self = Self(0);

    /// The index of its first entry.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize * 2
    }
}

/// Where a mode starts.
#[derive(Clone, Copy, Debug)]
pub struct ModeRecord {
    /// Its start in the packed DFA.
    pub start: StateId,
    /// Its start in the table of the lanes.
    pub row: Row,
    /// Its `end` rule.
    pub end: Code,
}

impl ModeRecord {
    /// The stored form.
    pub fn encode(self) -> [u8; 8] {
        let [a, b, c, d] = self.start.0.to_le_bytes();
        let ([e, f], [g, h]) = (self.row.0.to_le_bytes(), self.end.0.to_le_bytes());
        [a, b, c, d, e, f, g, h]
    }

    /// The record of a mode. A mode that has none matches nothing.
    #[inline(always)]
    pub fn read(records: &[u8], mode: ModeId) -> Self {
        let Some(&[a, b, c, d, e, f, g, h]) = record(records, usize::from(mode.0)) else {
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
    /// Gives an error, whose message has this place in the list that starts with the names of the modes.
    Fail(u16),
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
    /// The size of the stored form.
    pub const LEN: usize = 6;

    /// The stored form.
    pub fn encode(self) -> [u8; Self::LEN] {
        let (effect, index) = match self.effect {
            Effect::Skip => (0, 0),
            Effect::More => (1, 0),
            Effect::Emit(kind) => (2, kind),
            Effect::Act(action) => (3, action),
            Effect::Fail(message) => (4, message),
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
}

/// A [`RuleRecord`] as it is stored. Asking it one question at a time needs no jump through a table.
#[derive(Clone, Copy)]
pub struct StoredRule<'t>(&'t [u8; RuleRecord::LEN]);

impl<'t> StoredRule<'t> {
    /// The record with this number, if there is one.
    #[inline(always)]
    pub fn at(records: &'t [u8], index: u16) -> Option<Self> {
        record(records, usize::from(index)).map(Self)
    }

    /// The variant, if the effect is [`Effect::Emit`].
    #[inline(always)]
    pub fn emitted(self) -> Option<u16> {
        (self.0[0] == 2).then(|| u16::from_le_bytes([self.0[2], self.0[3]]))
    }

    /// The number of the action, if the effect is [`Effect::Act`].
    #[inline(always)]
    pub fn action(self) -> Option<u16> {
        (self.0[0] == 3).then(|| u16::from_le_bytes([self.0[2], self.0[3]]))
    }

    /// What becomes of the text.
    #[inline(always)]
    pub fn effect(self) -> Effect {
        let other = match self.0[0] {
            0 => Effect::Skip,
            1 => Effect::More,
            _ => Effect::Fail(u16::from_le_bytes([self.0[2], self.0[3]])),
        };
        self.emitted().map(Effect::Emit).or(self.action().map(Effect::Act)).unwrap_or(other)
    }

    /// What becomes of the mode.
    #[inline(always)]
    pub fn command(self) -> Command {
        let mode = ModeId(u16::from_le_bytes([self.0[4], self.0[5]]));
        match self.0[1] {
            0 => Command::Stay,
            1 => Command::Pop,
            2 => Command::Push(mode),
            _ => Command::Switch(mode),
        }
    }
}
