//! Format 2: a list of 32-bit numbers and a list of byte strings. Missing items are zero or empty, so a
//! later release can append to both.

use core::sync::atomic::AtomicBool;

use super::{CharacterMap, Code, Fused, KeywordHash, ModeId, Row, Rules};
#[cfg(feature = "alloc")]
use crate::prefilter::{Leap, leap_for};

#[cfg(feature = "alloc")]
type Bytes = alloc::borrow::Cow<'static, [u8]>;
#[cfg(not(feature = "alloc"))]
type Bytes = &'static [u8];

const fn section(list: &[&'static [u8]], index: usize) -> &'static [u8] {
    if index < list.len() { list[index] } else { &[] }
}

const fn borrowed(bytes: &'static [u8]) -> Bytes {
    #[cfg(feature = "alloc")]
    return Bytes::Borrowed(bytes);
    #[cfg(not(feature = "alloc"))]
    return bytes;
}

macro_rules! sections {
    ($($(#[$doc:meta])* $name:ident = $index:literal,)+) => {
        /// The byte strings of format 2.
        #[derive(Clone, Debug, Default)]
        pub struct Sections<B> {
            $($(#[$doc])* pub $name: B,)+
        }

        impl<B> Sections<B> {
            /// In their stored order.
            pub fn list(&self) -> impl Iterator<Item = &B> {
                [$(&self.$name),+].into_iter()
            }

            /// Converts each.
            pub fn map<C>(self, mut convert: impl FnMut(B) -> C) -> Sections<C> {
                Sections { $($name: convert(self.$name)),+ }
            }
        }

        impl Sections<Bytes> {
            const fn from_list(list: &[&'static [u8]]) -> Self {
                Self { $($name: borrowed(section(list, $index))),+ }
            }
        }
    };
}

sections! {
    /// The fused table's column for each byte.
    columns = 0,
    /// `ModeRecord`s, `Main` first.
    modes = 1,
    /// `RuleRecord`s.
    rules = 2,
    /// See `Packed`.
    classes = 3,
    /// See `Packed`.
    states = 4,
    /// See `Packed`.
    choices = 5,
    /// See `Packed`.
    targets = 6,
    /// See `Tables::words`.
    words = 7,
    /// See `CharacterMap`.
    character_index = 8,
    /// See `CharacterMap`.
    character_leaves = 9,
    /// See `CharacterMap`.
    astral_characters = 10,
    /// The fused table's column for each class of the `CharacterMap`.
    wide_columns = 11,
    /// The fused table's rows, and its padding.
    entries = 12,
    /// `Run`s.
    runs = 13,
    /// `ForkRecord`s.
    forks = 14,
    /// For each bucket of keywords, 16 bits that move its words to free slots.
    keyword_displacements = 15,
    /// `KeywordSlot`s.
    keyword_slots = 16,
    /// What long keywords have after their first 16 bytes.
    keyword_tails = 17,
    /// See `Prefilter`. Only a search has any.
    prefilters = 18,
    /// See `Singles`.
    singles = 19,
}

/// The numbers of format 2.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// The number of variants.
    pub kinds: u16,
    /// How many modes may be pushed.
    pub max_depth: u32,
    /// The bytes of a state's number: 1, 2 or 4.
    pub target_width: u8,
    /// See `Fused::stride`.
    pub stride: u16,
    /// The code whose matches may be keywords, or [`Code::NONE`].
    pub name: Code,
    /// The seed of the keywords' hash.
    pub keyword_seed: u32,
    /// Whether the packed DFA reads characters rather than bytes.
    pub reads_characters: bool,
    /// `#[lexer(keep_bom)]`
    pub keeps_bom: bool,
    /// `#[lexer(search)]`
    pub is_search: bool,
    /// See `Fused::codes`.
    pub codes: Code,
    /// The modes before this one have their keywords in the fused table.
    pub first_hashed_mode: ModeId,
}

impl Header {
    /// The stored form.
    pub fn encode(self) -> [u32; 11] {
        [
            self.kinds.into(),
            self.max_depth,
            self.target_width.into(),
            self.stride.into(),
            self.name.0.into(),
            self.keyword_seed,
            self.reads_characters.into(),
            self.keeps_bom.into(),
            self.is_search.into(),
            self.codes.0.into(),
            self.first_hashed_mode.0.into(),
        ]
    }

    pub(super) const fn decode(numbers: &[u8]) -> Self {
        const fn number(list: &[u8], index: usize) -> u32 {
            if index < list.len() / 4 { u32::from_le_bytes(list.as_chunks().0[index]) } else { 0 }
        }
        Self {
            kinds: number(numbers, 0) as u16,
            max_depth: number(numbers, 1),
            target_width: number(numbers, 2) as u8,
            stride: number(numbers, 3) as u16,
            name: Code(number(numbers, 4) as u16),
            keyword_seed: number(numbers, 5),
            reads_characters: number(numbers, 6) != 0,
            keeps_bom: number(numbers, 7) != 0,
            is_search: number(numbers, 8) != 0,
            codes: Code(number(numbers, 9) as u16),
            first_hashed_mode: ModeId(number(numbers, 10) as u16),
        }
    }
}

/// A lexer's tables in format 2. The fields are private, so that nobody can forge the verdict on
/// the fused table, or change its bytes afterwards.
#[derive(Debug)]
pub struct TablesV2 {
    pub(super) header: Header,
    pub(super) sections: Sections<Bytes>,
    /// A copy of the section, which saves a load for each token.
    pub(super) columns: [u8; 256],
    /// So is this, of where the first modes start.
    pub(super) starts: [Row; NEAR_MODES],
    /// What the seed stands for.
    pub(super) keyword_factor: u64,
    pub(super) mode_names: &'static [&'static str],
    /// See `Closed`.
    pub(super) is_closed: AtomicBool,
    #[cfg(feature = "alloc")]
    leap: Option<Leap>,
}

/// Stands in for the tables of format 2 beside those of format 1. No quick path finds anything in it.
pub(crate) static NO_TABLES: TablesV2 = TablesV2::new(&[], &[], &[]);

impl TablesV2 {
    /// The tables of generated code.
    pub const fn new(header: &[u8], sections: &[&'static [u8]], mode_names: &'static [&'static str]) -> Self {
        Self {
            header: Header::decode(header),
            sections: Sections::from_list(sections),
            columns: all_columns(section(sections, 0)),
            starts: first_starts(section(sections, 1)),
            keyword_factor: KeywordHash::factor(Header::decode(header).keyword_seed),
            mode_names,
            is_closed: AtomicBool::new(false),
            #[cfg(feature = "alloc")]
            leap: leap_for(section(sections, 18)),
        }
    }

    /// Tables that own their bytes.
    #[cfg(feature = "alloc")]
    pub fn owned(
        header: Header,
        sections: Sections<alloc::vec::Vec<u8>>,
        mode_names: &'static [&'static str],
    ) -> Self {
        let (columns, starts) = (all_columns(&sections.columns), first_starts(&sections.modes));
        Self {
            header,
            leap: leap_for(&sections.prefilters),
            sections: sections.map(Bytes::Owned),
            columns,
            starts,
            keyword_factor: KeywordHash::factor(header.keyword_seed),
            mode_names,
            is_closed: false.into(),
        }
    }

    /// The numbers and the byte strings.
    pub fn parts(&self) -> (Header, &Sections<Bytes>) {
        (self.header, &self.sections)
    }

    /// The table of the fast paths.
    #[inline(always)]
    pub fn fused(&self) -> Fused<'_> {
        Fused { tables: self, entries: self.sections.entries.as_chunks().0 }
    }

    #[inline(always)]
    pub(super) fn characters(&self) -> CharacterMap<'_> {
        let Sections { character_index, character_leaves, astral_characters, .. } = &self.sections;
        CharacterMap { index: character_index, leaves: character_leaves, astral: astral_characters }
    }

    /// What the quick ways read.
    #[inline(always)]
    pub fn rules(&self) -> Rules<'_> {
        Rules::any(&self.header, &self.sections.rules, &self.sections.singles)
    }

    /// The code that runs the prefilters of a search, and their section.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn prefilters(&self) -> Option<(Leap, &[u8])> {
        Some((self.leap?, &self.sections.prefilters))
    }
}

const NEAR_MODES: usize = 16;

const fn first_starts(modes: &[u8]) -> [Row; NEAR_MODES] {
    let (records, mut starts, mut mode) = (modes.as_chunks().0, [Row::VOID; NEAR_MODES], 0);
    while mode < NEAR_MODES && mode < records.len() {
        starts[mode] = super::ModeRecord::decode(records[mode]).row;
        mode += 1;
    }
    starts
}

const fn all_columns(section: &[u8]) -> [u8; 256] {
    if let Some(columns) = section.first_chunk() { *columns } else { [0; 256] }
}
