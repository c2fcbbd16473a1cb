//! The table format. Numbers are little-endian, so the bytes are the same on every target.
//!
//! Tables may be hand-made, so every read is checked: a read out of range finds a dead end.

use crate::engine::{Automaton, Look, Quick, StateId, Test};
use crate::hot::{Hot, HotTable};

/// The layout that the engine runs today.
pub type Tables<'t> = TablesV1<'t>;

/// A lexer's tables in format 1.
///
/// `states`, `choices` and `targets` hold the whole minimal DFA. `hot` repeats its busiest part in the form
/// that the fast paths read, and only ever saves time.
#[derive(Clone, Copy, Debug)]
pub struct TablesV1<'t> {
    /// The number of variants.
    pub kinds: u16,
    /// How many modes may be pushed.
    pub max_depth: u32,
    /// [`ModeRecord`]s, `Main` first.
    pub modes: &'t [u8],
    /// [`RuleRecord`]s.
    pub rules: &'t [u8],
    /// The class of each byte in `states`.
    pub classes: &'t [u8; 256],
    /// [`StateRecord`]s, the dead state first.
    pub states: &'t [u8],
    /// For each class of a state, which of its targets it leads to.
    pub choices: &'t [u8],
    /// State numbers, `target_width` bytes each.
    pub targets: &'t [u8],
    /// 1, 2 or 4.
    pub target_width: u8,
    /// The column of each byte in `hot`. Column 0 is the end of input, and the marks of 1 and 2 hold a `Stay`.
    pub hot_classes: &'t [u8; 256],
    /// The fused automaton.
    pub hot: &'t HotTable<'t>,
    /// The first and last code point (32 bits each) of each range of Unicode word characters, in
    /// order. Empty unless the grammar needs them.
    pub words: &'t [u8],
}

/// What a match means: a variant below `kinds`, from there on a [`RuleRecord`], or a constant.
///
/// It has 15 bits, so that one shift turns a [`HotEntry`] into the index of its next row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(pub u16);

impl Mark {
    /// Nothing ends here.
    pub const NONE: Self = Self(0x7FFF);
    /// A `skip` rule with no command or action.
    pub const SKIP: Self = Self(0x7FFE);
    /// In `hot`: the token that is under way is unknown, and the next one starts from a guess.
    pub const STUCK: Self = Self(0x7FFD);
    /// In `states`: the state makes a test instead of reading a byte.
    pub const FORK: Self = Self(0x7FFC);
    /// In `states`: a context matched.
    pub const FOUND: Self = Self(0x7FFB);
}

/// The number of a mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub u16);

impl ModeId {
    /// The top-level rules.
    pub const MAIN: Self = Self(0);
}

/// Where a row of `hot` starts, in pairs of entries: x86 scales an index by 8 bytes for free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row(pub u16);

impl Row {
    /// The row of a mode that has none.
    pub const NONE: Self = Self(0xFFFF);
}

/// One step of the fused automaton, which starts the next token as soon as one ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HotEntry {
    /// The row for the next byte.
    pub next: Row,
    /// The match that ended just before this byte.
    pub mark: Mark,
}

impl HotEntry {
    /// The stored form.
    pub fn encode(self) -> [u8; 4] {
        (u32::from(self.mark.0) | u32::from(self.next.0) << 16).to_le_bytes()
    }
}

/// Where a mode starts.
#[derive(Clone, Copy, Debug)]
pub struct ModeRecord {
    /// Its start in `states`.
    pub start: StateId,
    /// Its start in `hot`.
    pub row: Row,
    /// Its `end` rule.
    pub end: Mark,
}

impl ModeRecord {
    /// The stored form.
    pub fn encode(self) -> [u8; 8] {
        let [a, b, c, d] = self.start.0.to_le_bytes();
        let ([e, f], [g, h]) = (self.row.0.to_le_bytes(), self.end.0.to_le_bytes());
        [a, b, c, d, e, f, g, h]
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
    /// Gives this variant.
    Emit(u16),
    /// Drops it.
    Skip,
    /// Keeps it for the next match.
    More,
    /// Runs the action with this number.
    Act(u16),
}

/// What a rule does to the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Command {
    /// Nothing.
    Stay,
    /// `-> push(M)`
    Push(ModeId),
    /// `-> pop`
    Pop,
    /// `-> switch(M)`
    Switch(ModeId),
}

impl RuleRecord {
    /// The stored form.
    pub fn encode(self) -> [u8; 6] {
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

/// A state of the DFA.
///
/// The classes `first..=last` have consecutive choices from `choices` on, which count targets from
/// `base`. Any other class leads where it does from `fallback`, which has no fallback itself.
///
/// In a fork, `first` is the number of a [`Look`] or [`Self::PROBE`], and `base` locates the state
/// for "yes", the state for "no" and the start of the probe.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct StateRecord {
    pub mark: Mark,
    pub first: u8,
    pub last: u8,
    pub choices: u32,
    pub base: u32,
    pub fallback: StateId,
}

impl StateRecord {
    /// The test of a fork that runs the automaton ahead.
    pub const PROBE: u8 = 0xFF;

    /// A state with no way out.
    pub const DEAD: Self =
        Self { mark: Mark::NONE, first: 1, last: 0, choices: 0, base: 0, fallback: StateId::DEAD };

    /// The stored form.
    pub fn encode(self) -> [u8; 16] {
        let [a, b] = self.mark.0.to_le_bytes();
        let words =
            [u32::from_le_bytes([a, b, self.first, self.last]), self.choices, self.base, self.fallback.0];
        words.into_iter().rev().fold(0, |all, word| all << 32 | u128::from(word)).to_le_bytes()
    }
}

#[inline(always)]
fn record<const N: usize>(bytes: &[u8], index: usize) -> Option<[u8; N]> {
    bytes.as_chunks().0.get(index).copied()
}

impl<'t> Tables<'t> {
    #[inline]
    pub(crate) fn hot(&self) -> Hot<'t> {
        Hot::new(self.hot, self.hot_classes)
    }

    #[inline]
    pub(crate) fn mode(&self, mode: ModeId) -> ModeRecord {
        let Some([a, b, c, d, e, f, g, h]) = record(self.modes, usize::from(mode.0)) else {
            return ModeRecord { start: StateId::DEAD, row: Row::NONE, end: Mark::NONE };
        };
        ModeRecord {
            start: StateId(u32::from_le_bytes([a, b, c, d])),
            row: Row(u16::from_le_bytes([e, f])),
            end: Mark(u16::from_le_bytes([g, h])),
        }
    }

    /// What a match with this mark does.
    #[inline]
    pub(crate) fn rule(&self, mark: Mark) -> RuleRecord {
        let Some(index) = mark.0.checked_sub(self.kinds) else {
            return RuleRecord { effect: Effect::Emit(mark.0), command: Command::Stay };
        };
        let [effect, command, a, b, c, d] = record(self.rules, usize::from(index)).unwrap_or([0; 6]);
        let (index, mode) = (u16::from_le_bytes([a, b]), ModeId(u16::from_le_bytes([c, d])));
        RuleRecord {
            effect: match effect {
                0 => Effect::Skip,
                1 => Effect::More,
                2 => Effect::Emit(index),
                _ => Effect::Act(index),
            },
            command: match command {
                0 => Command::Stay,
                1 => Command::Pop,
                2 => Command::Push(mode),
                _ => Command::Switch(mode),
            },
        }
    }

    #[cfg(feature = "rayon")]
    pub(crate) fn has_actions(&self) -> bool {
        let marks = (self.kinds..Mark::FOUND.0).take(self.rules.len() / 6);
        marks.map(|mark| self.rule(Mark(mark)).effect).any(|it| matches!(it, Effect::Act(_)))
    }

    #[inline]
    fn state(&self, state: StateId) -> StateRecord {
        let Some(record) = record(self.states, state.0 as usize).map(u128::from_le_bytes) else {
            return StateRecord::DEAD;
        };
        StateRecord {
            mark: Mark(record as u16),
            first: (record >> 16) as u8,
            last: (record >> 24) as u8,
            choices: (record >> 32) as u32,
            base: (record >> 64) as u32,
            fallback: StateId((record >> 96) as u32),
        }
    }

    #[inline]
    fn target(&self, base: u32, offset: u8) -> StateId {
        let index = base.wrapping_add(u32::from(offset)) as usize;
        let target = match self.target_width {
            1 => self.targets.get(index).copied().map(u32::from),
            2 => record(self.targets, index).map(u16::from_le_bytes).map(u32::from),
            _ => record(self.targets, index).map(u32::from_le_bytes),
        };
        target.map_or(StateId::DEAD, StateId)
    }
}

impl Automaton for &Tables<'_> {
    #[inline]
    fn start(&mut self, mode: ModeId) -> StateId {
        self.mode(mode).start
    }

    #[inline]
    fn mark(&self, state: StateId) -> Mark {
        self.state(state).mark
    }

    #[inline]
    fn step(&mut self, state: StateId, byte: u8) -> StateId {
        let class = self.classes[usize::from(byte)];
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

    fn is_last(&self, state: StateId) -> bool {
        let record = self.state(state);
        record.first > record.last && record.fallback == StateId::DEAD
    }

    fn test(&self, fork: StateId) -> Test {
        Look::ALL.get(usize::from(self.state(fork).first)).map_or(Test::Probe, |&look| Test::Look(look))
    }

    fn max_forks(&self) -> usize {
        self.states.len() / StateRecord::DEAD.encode().len()
    }

    fn probe(&mut self, fork: StateId) -> StateId {
        self.target(self.state(fork).base, 2)
    }

    fn branch(&mut self, fork: StateId, holds: bool) -> StateId {
        self.target(self.state(fork).base, u8::from(!holds))
    }

    #[inline]
    fn quick(&mut self, mode: ModeId, text: &[u8], complete: bool) -> Quick {
        crate::engine::quick_scan(self.hot(), self.mode(mode).row, text, complete)
    }
}
