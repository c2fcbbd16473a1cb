//! The stored tables, of every version. Numbers are little-endian, so the bytes are the same on every target.
//!
//! Safe code can forge tables, so a read out of range must find a dead end.

// With an allocator a section is a `Cow`, and needs the borrow.
#![cfg_attr(not(feature = "alloc"), allow(clippy::needless_borrow))]

mod characters;
mod closed;
mod fused;
mod keywords;
mod look;
mod packed;
mod rules;
mod v1;
mod v2;

pub use characters::CharacterMap;
pub(crate) use closed::ClosedRow;
pub use fused::{Column, Entry, ForkRecord, Fused, Mark, Row, Run};
pub use keywords::{KeywordHash, KeywordSlot, Keywords};
pub use look::Look;
pub use packed::{Packed, StateId, StateRecord, Test};
pub(crate) use rules::StoredRule;
pub use rules::{Code, Command, Effect, ModeId, ModeRecord, RuleRecord, Rules, Singles};
pub use v1::{HotTable, TablesV1};
pub use v2::{Header, Sections, TablesV2};

/// A lexer's tables.
#[derive(Clone, Copy, Debug)]
pub enum Tables<'t> {
    /// From code that an earlier release generated.
    V1(&'t TablesV1<'t>),
    /// What the generator writes today.
    V2(&'t TablesV2),
}

/// A part that all formats have.
macro_rules! shared {
    ($tables:expr, $part:ident) => {
        match $tables {
            Tables::V1(tables) => tables.$part,
            Tables::V2(tables) => &tables.sections.$part[..],
        }
    };
}

impl<'t> Tables<'t> {
    /// The number of variants.
    #[inline(always)]
    pub fn kinds(self) -> u16 {
        match self {
            Self::V1(tables) => tables.kinds,
            Self::V2(tables) => tables.header.kinds,
        }
    }

    /// How many modes may be pushed.
    #[inline(always)]
    pub fn max_depth(self) -> u32 {
        match self {
            Self::V1(tables) => tables.max_depth,
            Self::V2(tables) => tables.header.max_depth,
        }
    }

    /// Whether a leading byte-order mark is ordinary text.
    #[inline]
    pub fn keeps_bom(self) -> bool {
        matches!(self, Self::V2(tables) if tables.header.keeps_bom)
    }

    /// Whether text that no rule matches is passed over without an error.
    #[inline]
    pub fn is_search(self) -> bool {
        matches!(self, Self::V2(tables) if tables.header.is_search)
    }

    /// Format 1 stores no names of modes.
    pub fn mode_name(self, mode: ModeId) -> Option<&'static &'static str> {
        let Self::V2(tables) = self else { return None };
        tables.mode_names.get(usize::from(mode.0))
    }

    /// Where a mode starts, and how it ends.
    #[inline(always)]
    pub fn mode(self, mode: ModeId) -> ModeRecord {
        ModeRecord::read(shared!(self, modes), mode)
    }

    /// What a match with this code does. Past the last record, as for [`Code::SKIP`], it is a plain skip.
    #[inline(always)]
    pub fn rule(self, code: Code) -> RuleRecord {
        match code.0.checked_sub(self.kinds()) {
            Some(index) => StoredRule::at(shared!(self, rules), index)
                .map_or(RuleRecord { effect: Effect::Skip, command: Command::Stay }, StoredRule::decode),
            None => RuleRecord { effect: Effect::Emit(code.0), command: Command::Stay },
        }
    }

    /// Whether any rule has an action.
    pub fn has_actions(self) -> bool {
        let codes = (self.kinds()..Code::FOUND.0).take(shared!(self, rules).len() / RuleRecord::LEN);
        codes.map(|code| self.rule(Code(code)).effect).any(|effect| matches!(effect, Effect::Act(_)))
    }

    /// The first and last code point (32 bits each) of each range of Unicode word characters, in
    /// order. Empty unless the grammar needs them.
    #[inline]
    pub fn words(self) -> &'t [u8] {
        shared!(self, words)
    }

    /// The whole DFA.
    #[inline]
    pub fn packed(self) -> Packed<'t> {
        let (target_width, characters) = match self {
            Self::V1(tables) => (tables.target_width, None),
            Self::V2(tables) => {
                (tables.header.target_width, tables.header.reads_characters.then(|| tables.characters()))
            }
        };
        Packed {
            modes: shared!(self, modes),
            classes: shared!(self, classes),
            states: shared!(self, states),
            choices: shared!(self, choices),
            targets: shared!(self, targets),
            target_width,
            characters,
        }
    }

    /// What the quick paths read. Format 1 has a table that only its own scanner reads.
    #[inline(always)]
    pub fn fast(self) -> &'t TablesV2 {
        if let Self::V2(tables) = self { tables } else { &v2::NO_TABLES }
    }
}
