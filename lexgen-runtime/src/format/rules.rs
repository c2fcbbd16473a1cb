//! What a match means, and where modes start.

use super::{Header, Row, StateId};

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
        let none = Self { start: StateId::DEAD, row: Row::VOID, end: Code::NONE };
        record(records, usize::from(mode.0)).map_or(none, Self::decode)
    }

    #[inline(always)]
    pub(super) const fn decode([a, b, c, d, e, f, g, h]: [u8; Self::LEN]) -> Self {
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
}

/// For each of the first modes and each byte, the code of the match that this byte is whatever follows it.
#[derive(Clone, Copy, Debug)]
pub struct Singles<'t>(&'t [u8]);

impl Singles<'_> {
    /// The byte is no such match, or its code is too great.
    pub const NONE: u8 = u8::MAX;

    /// The code of a byte that is a whole match.
    #[inline(always)]
    pub fn get(self, mode: ModeId, byte: u8) -> Option<Code> {
        let code = self.0.as_chunks::<256>().0.get(usize::from(mode.0))?[usize::from(byte)];
        (code != Self::NONE).then_some(Code(code.into()))
    }
}

/// What the quick ways must know of the codes. As a constant it costs no loads, and leaves out the
/// code for what a grammar never does.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'t> {
    pub(crate) kinds: Code,
    pub(crate) stride: u16,
    pub(crate) max_depth: u32,
    pub(crate) has_modes: bool,
    pub(crate) may_act: bool,
    pub(crate) may_switch: bool,
    pub(crate) may_push_or_pop: bool,
    records: &'t [u8],
    /// The matches of one byte.
    pub singles: Singles<'t>,
}

impl<'t> Rules<'t> {
    /// From the stored header and two sections of format 2.
    pub const fn new(header: &[u8], records: &'t [u8], singles: &'t [u8]) -> Self {
        let (mut may_act, mut may_switch, mut may_push_or_pop) = (false, false, false);
        let mut rest = records;
        while let Some((record, others)) = rest.split_first_chunk() {
            let rule = StoredRule(record);
            may_act |= rule.acts();
            may_push_or_pop |= rule.pushes() || rule.pops();
            may_switch |= rule.has_command() && !rule.pushes() && !rule.pops();
            rest = others;
        }
        Self { may_act, may_switch, may_push_or_pop, ..Self::any(&Header::decode(header), records, singles) }
    }

    #[inline(always)]
    pub(super) const fn any(header: &Header, records: &'t [u8], singles: &'t [u8]) -> Self {
        Self {
            kinds: Code(header.kinds),
            stride: header.stride,
            max_depth: header.max_depth,
            has_modes: true,
            may_act: true,
            may_switch: true,
            may_push_or_pop: true,
            records,
            singles: Singles(singles),
        }
    }

    /// The number of variants.
    #[inline(always)]
    pub fn kinds(self) -> Code {
        self.kinds
    }

    /// The record for a code, if it has one.
    #[inline(always)]
    pub(crate) fn get(self, code: Code) -> Option<StoredRule<'t>> {
        StoredRule::at(self.records, code.0.wrapping_sub(self.kinds.0))
    }
}

/// A [`RuleRecord`] as it is stored. Asking it one question at a time takes no jump through a table.
#[derive(Clone, Copy)]
pub(crate) struct StoredRule<'t>(&'t [u8; RuleRecord::LEN]);

impl<'t> StoredRule<'t> {
    #[inline(always)]
    pub(super) fn at(records: &'t [u8], index: u16) -> Option<Self> {
        records.as_chunks().0.get(usize::from(index)).map(Self)
    }

    /// The variant of [`Effect::Emit`].
    #[inline(always)]
    pub fn emitted(self) -> Option<u16> {
        (self.0[0] == 2).then(|| u16::from_le_bytes([self.0[2], self.0[3]]))
    }

    /// The number of [`Effect::Act`].
    #[inline(always)]
    pub fn action(self) -> Option<u16> {
        self.acts().then(|| u16::from_le_bytes([self.0[2], self.0[3]]))
    }

    #[inline(always)]
    const fn acts(self) -> bool {
        self.0[0] > 2
    }

    #[inline(always)]
    pub const fn has_command(self) -> bool {
        self.0[1] != 0
    }

    #[inline(always)]
    pub const fn pops(self) -> bool {
        self.0[1] == 1
    }

    #[inline(always)]
    pub const fn pushes(self) -> bool {
        self.0[1] == 2
    }

    /// The mode of a `push` or a `switch`.
    #[inline(always)]
    pub fn mode(self) -> ModeId {
        ModeId(u16::from_le_bytes([self.0[4], self.0[5]]))
    }

    #[inline(always)]
    pub fn decode(self) -> RuleRecord {
        let other = if self.0[0] == 0 { Effect::Skip } else { Effect::More };
        RuleRecord {
            effect: self.emitted().map(Effect::Emit).or(self.action().map(Effect::Act)).unwrap_or(other),
            command: match self.has_command() {
                false => Command::Stay,
                true if self.pops() => Command::Pop,
                true if self.pushes() => Command::Push(self.mode()),
                true => Command::Switch(self.mode()),
            },
        }
    }
}

#[inline(always)]
pub(super) fn record<const N: usize>(bytes: &[u8], index: usize) -> Option<[u8; N]> {
    bytes.as_chunks().0.get(index).copied()
}
