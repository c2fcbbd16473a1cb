//! A lexer's tables in memory, and views of their parts.

use core::sync::atomic::AtomicBool;

use lexgen_format::{CharacterMap, Code, Columns, Command, Effect, Header, Keywords, LaneTable, ModeId};
use lexgen_format::{ModeRecord, Packed, RuleRecord, Sections, StepTable, StoredRule, Uses, sections_from};

use crate::vector::HAS_VECTORS;

#[cfg(feature = "alloc")]
type Bytes = alloc::borrow::Cow<'static, [u8]>;
#[cfg(not(feature = "alloc"))]
type Bytes = &'static [u8];

/// Whether this build has lanes. If not, generated code drops their table.
pub(crate) const HAS_LANES: bool = HAS_VECTORS && cfg!(all(feature = "alloc", not(feature = "no-lanes")));

/// A lexer's tables.
#[derive(Clone, Copy, Debug)]
pub enum Tables<'t> {
    /// From code that the first release generated.
    V1(&'t TablesV1<'t>),
    /// From all later code.
    V2(&'t TablesV2),
}

/// The tables of format 1. Their DFA, rules and modes are laid out as in format 2, and the DFA reads bytes.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct TablesV1<'t> {
    pub kinds: u16,
    pub max_depth: u32,
    pub modes: &'t [u8],
    pub rules: &'t [u8],
    pub classes: &'t [u8; 256],
    pub states: &'t [u8],
    pub choices: &'t [u8],
    pub targets: &'t [u8],
    pub target_width: u8,
    /// The column of each byte in `hot`.
    pub hot_classes: &'t [u8; 256],
    pub hot: &'t HotTable<'t>,
    pub words: &'t [u8],
}

/// The dense rows of format 1, which the module `legacy` reads.
#[derive(Debug)]
pub struct HotTable<'t>(pub(crate) &'t [u8]);

impl<'t> HotTable<'t> {
    /// A table in these bytes.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes)
    }
}

/// The names of the modes, and then the messages of the `error` rules. An error borrows nothing, so a text that
/// is given out must last for good.
#[derive(Debug)]
pub enum Texts {
    /// Those of generated code.
    Static(&'static [&'static str]),
    /// Those of a lexer that is built at run time, with the labels of its variants last, and a function that makes a lasting copy of one.
    #[cfg(feature = "alloc")]
    Owned(alloc::vec::Vec<alloc::string::String>, fn(&str) -> &'static &'static str),
}

/// The tables of format 2. The fields are private, so that nobody can change the bytes after they are checked.
#[derive(Debug)]
pub struct TablesV2 {
    pub(crate) header: Header,
    pub(crate) sections: Sections<Bytes>,
    /// All sections, if the code is from a release before the fast scanner's table.
    pub(crate) legacy_sections: &'static [&'static [u8]],
    texts: Texts,
    /// Whether the lanes have checked their table.
    #[allow(dead_code, reason = "not every build has lanes")]
    pub(crate) is_checked: AtomicBool,
}

impl TablesV2 {
    /// The tables of generated code.
    pub const fn new(header: &[u8], list: &'static [&'static [u8]], names: &'static [&'static str]) -> Self {
        const PLACES: Sections<usize> = sections_from!(|place| place);
        let header = Header::decode(header);
        let sections = sections_from!(|place| {
            let is_wanted = place < list.len()
                && (HAS_LANES || place < PLACES.lane_columns || place > PLACES.lane_entries);
            let bytes = if is_wanted { list[place] } else { &[] };
            #[cfg(feature = "alloc")]
            let bytes = Bytes::Borrowed(bytes);
            bytes
        });
        let legacy_sections = if header.uses.has(Uses::STEPS) { &[] } else { list };
        let (texts, is_checked) = (Texts::Static(names), AtomicBool::new(false));
        Self { header, sections, legacy_sections, texts, is_checked }
    }

    /// Tables that own their bytes.
    #[cfg(feature = "alloc")]
    pub fn owned(header: Header, sections: Sections<alloc::vec::Vec<u8>>, texts: Texts) -> Self {
        let sections = sections.map(Bytes::Owned);
        Self { header, sections, legacy_sections: &[], texts, is_checked: AtomicBool::new(false) }
    }

    /// The numbers and the byte strings.
    pub fn parts(&self) -> (Header, &Sections<Bytes>) {
        (self.header, &self.sections)
    }

    /// What the fast scanner reads, but for the characters beyond ASCII.
    #[inline(always)]
    pub fn hot(&self) -> Hot<'_> {
        Hot::new(&self.header, &self.sections.each_ref().map(|bytes| &bytes[..]))
    }

    /// The table of the fast scanner.
    #[inline(always)]
    pub fn step_table(&self) -> StepTable<'_> {
        let table = self.hot().steps;
        StepTable {
            columns: Columns { characters: self.characters(), ..table.columns },
            forks: &self.sections.forks,
            ..table
        }
    }

    /// The table of the lanes.
    #[inline(always)]
    pub fn lane_table(&self) -> LaneTable<'_> {
        let (characters, stride) = (self.characters(), self.header.stride);
        // The first release of format 2 has the same table in other places.
        if let [of_byte, _, _, _, _, _, _, _, _, _, _, of_class, entries, ..] = *self.legacy_sections {
            return LaneTable {
                columns: Columns { of_class, ..Columns::new(of_byte, characters) },
                entries,
                stride,
            };
        }
        let columns = Columns::new(&self.sections.lane_columns, characters);
        LaneTable { columns, entries: &self.sections.lane_entries, stride }
    }

    #[inline(always)]
    pub(crate) fn characters(&self) -> CharacterMap<'_> {
        let Sections { character_index, character_leaves, astral_characters, .. } = &self.sections;
        CharacterMap { index: character_index, leaves: character_leaves, astral: astral_characters }
    }
}

/// The parts of the tables that most tokens need.
#[derive(Clone, Copy)]
pub struct Hot<'t> {
    /// The fast scanner's table, without its forks and its character map.
    pub steps: StepTable<'t>,
    /// The keywords, if the grammar has any.
    pub keywords: Option<Keywords<'t>>,
    /// The stored `RuleRecord`s.
    pub rules: &'t [u8],
    /// The numbers.
    pub header: Header,
}

impl<'t> Hot<'t> {
    #[inline(always)]
    pub(crate) const fn new(header: &Header, sections: &Sections<&'t [u8]>) -> Self {
        let Sections { starts, steps, runs, rules, .. } = *sections;
        let columns =
            Columns::new(sections.step_columns, CharacterMap { index: &[], leaves: &[], astral: &[] });
        let keywords = Keywords {
            seed: header.keyword_seed,
            ignore_case: header.uses.has(Uses::KEYWORDS_IN_ANY_CASE),
            have_modes: header.uses.has(Uses::MODES),
            displacements: sections.keyword_displacements.as_chunks().0,
            slots: sections.keyword_slots.as_chunks().0.as_chunks().0,
        };
        let keywords = if header.uses.has(Uses::KEYWORDS) { Some(keywords) } else { None };
        Self {
            steps: StepTable { starts, columns, steps: steps.as_chunks().0, runs, forks: &[] },
            keywords,
            rules,
            header: *header,
        }
    }

    /// How many variants and records there are.
    #[inline(always)]
    #[allow(dead_code, reason = "not every build has lanes")]
    pub(crate) fn codes(&self) -> u16 {
        self.header.kinds + (self.rules.len() / RuleRecord::LEN) as u16
    }
}

/// A section that generated code aligns, so that the processor can read its vectors at once.
#[repr(align(64))]
pub struct Aligned<const LEN: usize>(pub [u8; LEN]);

/// A section or a number that both formats have.
macro_rules! either {
    ($tables:expr, $part:ident.$name:ident $($slice:tt)?) => {
        match $tables {
            Tables::V1(tables) => &tables.$name$($slice)?,
            Tables::V2(tables) => &tables.$part.$name$($slice)?,
        }
    };
}

impl<'t> Tables<'t> {
    /// The number of variants.
    #[inline(always)]
    pub fn kinds(self) -> u16 {
        *either!(self, header.kinds)
    }

    /// How many modes may be pushed.
    #[inline(always)]
    pub fn max_depth(self) -> u32 {
        *either!(self, header.max_depth)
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

    /// Whether only the current mode's `end` rule matches, and nothing left open is an error.
    #[inline]
    pub fn has_end_per_mode(self) -> bool {
        matches!(self, Self::V2(tables) if tables.header.has_end_per_mode)
    }

    /// The name of a mode. Format 1 stores none.
    #[inline]
    pub fn mode_name(self, mode: ModeId) -> Option<&'static &'static str> {
        self.text(mode.0)
    }

    /// The name of a mode, or the message of an [`Effect::Fail`].
    #[inline]
    pub fn text(self, index: u16) -> Option<&'static &'static str> {
        let Self::V2(tables) = self else { return None };
        match &tables.texts {
            Texts::Static(names) => names.get(usize::from(index)),
            #[cfg(feature = "alloc")]
            Texts::Owned(names, make_lasting) => names.get(usize::from(index)).map(|it| make_lasting(it)),
        }
    }

    /// What messages call a variant of a lexer that is built at run time. Generated code has its own list.
    #[cfg(feature = "alloc")]
    pub fn label(self, kind: u16) -> Option<&'t str> {
        let Self::V2(TablesV2 { texts: Texts::Owned(texts, _), .. }) = self else { return None };
        Some(texts.get(texts.len().checked_sub(self.kinds().into())? + usize::from(kind))?)
    }

    /// Where a mode starts, and its rule for the end of input.
    #[inline(always)]
    pub fn mode(self, mode: ModeId) -> ModeRecord {
        ModeRecord::read(either!(self, sections.modes[..]), mode)
    }

    /// The record of a code, unless the code is a variant, a plain skip or a constant.
    #[inline(always)]
    pub fn record(self, code: Code) -> Option<StoredRule<'t>> {
        StoredRule::at(either!(self, sections.rules[..]), code.0.wrapping_sub(self.kinds()))
    }

    /// What a match with this code does. A code past the last record is a plain skip.
    #[inline(always)]
    pub fn rule(self, code: Code) -> RuleRecord {
        let effect = if code.0 < self.kinds() { Effect::Emit(code.0) } else { Effect::Skip };
        let plain = RuleRecord { effect, command: Command::Stay };
        self.record(code).map_or(plain, |rule| RuleRecord { effect: rule.effect(), command: rule.command() })
    }

    /// Whether any rule has an action.
    pub fn has_actions(self) -> bool {
        (self.kinds()..Code::FOUND.0)
            .map_while(|code| self.record(Code(code)))
            .any(|it| it.action().is_some())
    }

    /// The ranges of Unicode word characters, if an assertion needs them.
    #[inline]
    pub fn words(self) -> &'t [u8] {
        either!(self, sections.words[..])
    }

    /// The table of the textbook scanner.
    #[inline]
    pub fn packed(self) -> Packed<'t> {
        Packed {
            modes: either!(self, sections.modes[..]),
            classes: either!(self, sections.classes[..]),
            states: either!(self, sections.states[..]),
            choices: either!(self, sections.choices[..]),
            targets: either!(self, sections.targets[..]),
            target_width: *either!(self, header.target_width),
            characters: match self {
                Self::V2(tables) if tables.header.reads_characters => Some(tables.characters()),
                _ => None,
            },
        }
    }

    /// A number that no other tables have while these exist.
    pub(crate) fn identity(self) -> usize {
        match self {
            Self::V1(tables) => core::ptr::from_ref(tables).addr(),
            Self::V2(tables) => core::ptr::from_ref(tables).addr(),
        }
    }
}
