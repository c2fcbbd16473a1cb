//! Format 2: a list of 32-bit numbers and a list of byte strings.
//!
//! A missing item is zero or empty, so a release may append to both lists. The places that are not named
//! here belong to code from earlier releases, which the engine's module `legacy` reads.

use crate::Code;

macro_rules! sections {
    ($($(#[$doc:meta])* $name:ident = $place:literal,)+) => {
        /// The byte strings.
        #[derive(Clone, Debug, Default)]
        pub struct Sections<B> {
            $($(#[$doc])* pub $name: B,)+
        }

        impl<B> Sections<B> {
            /// The sections in their stored order, with `None` for a place that is no longer used.
            pub fn list(&self) -> impl Iterator<Item = Option<&B>> {
                let named = [$(($place, &self.$name)),+];
                (0..=named[named.len() - 1].0).map(move |place| Some(named.iter().find(|it| it.0 == place)?.1))
            }

            /// Borrows each section.
            #[inline(always)]
            pub fn each_ref(&self) -> Sections<&B> {
                Sections { $($name: &self.$name),+ }
            }

            /// Converts each section.
            #[inline(always)]
            pub fn map<C>(self, mut convert: impl FnMut(B) -> C) -> Sections<C> {
                Sections { $($name: convert(self.$name)),+ }
            }
        }

        /// Builds [`Sections`] from an expression for the section at each `place`. Unlike a closure, that works in a `const fn`.
        #[macro_export]
        macro_rules! sections_from {
            (|$at:ident| $section:expr) => {
                $crate::Sections { $($name: { let $at: usize = $place; $section }),+ }
            };
        }
    };
}

sections! {
    /// `ModeRecord`s, with `Main` first.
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
    /// The first and last code point (32 bits each) of each range of Unicode word characters, if an assertion needs them.
    words = 7,
    /// See `CharacterMap`.
    character_index = 8,
    /// See `CharacterMap`.
    character_leaves = 9,
    /// See `CharacterMap`.
    astral_characters = 10,
    /// See `Prefilter`. Only a search has any.
    prefilters = 18,
    /// See `StepTable`.
    starts = 20,
    /// See `StepTable`.
    step_columns = 21,
    /// See `StepTable`.
    steps = 22,
    /// See `StepTable`.
    runs = 23,
    /// See `StepTable`.
    forks = 24,
    /// See `Keywords`.
    keyword_displacements = 25,
    /// See `Keywords`.
    keyword_slots = 26,
    /// See `LaneTable`. The lanes' sections come last.
    lane_columns = 27,
    /// See `LaneTable`.
    lane_entries = 28,
}

impl<B> Sections<B> {
    /// The sections that inlined code reads. Generated code gives each a `static`, so that a constant can point to it.
    pub fn hot(&self) -> [&B; 7] {
        [
            &self.rules,
            &self.starts,
            &self.step_columns,
            &self.steps,
            &self.runs,
            &self.keyword_displacements,
            &self.keyword_slots,
        ]
    }
}

/// What a grammar uses, as bits. Generated code knows them as a constant, so the rest is left out of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uses(pub u32);

impl Uses {
    /// A mode besides `Main`.
    pub const MODES: Self = Self(1);
    /// A rule with `-> switch`, `-> push` or `-> pop`.
    pub const COMMANDS: Self = Self(1 << 1);
    /// A rule with an action.
    pub const ACTIONS: Self = Self(1 << 2);
    /// An assertion or a context.
    pub const FORKS: Self = Self(1 << 3);
    /// Hashed keywords.
    pub const KEYWORDS: Self = Self(1 << 4);
    /// A hashed keyword that ignores case.
    pub const KEYWORDS_IN_ANY_CASE: Self = Self(1 << 5);
    /// The prefilter of a search.
    pub const PREFILTER: Self = Self(1 << 6);
    /// A table for the lanes.
    pub const LANES: Self = Self(1 << 7);
    /// A table for the fast scanner. Code from earlier releases has none of these bits.
    pub const STEPS: Self = Self(1 << 8);
    /// Keywords that the table of the lanes has no room for, so that they are looked up on the tape.
    pub const KEYWORDS_ON_TAPE: Self = Self(1 << 9);
    /// An `error` rule.
    pub const ERRORS: Self = Self(1 << 10);
    /// All of them.
    pub const EVERYTHING: Self = Self((1 << 11) - 1);

    /// Whether all bits of `part` are set.
    #[inline(always)]
    pub const fn has(self, part: Self) -> bool {
        self.0 & part.0 == part.0
    }
}

/// The numbers.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// The number of variants.
    pub kinds: u16,
    /// How many modes may be pushed.
    pub max_depth: u32,
    /// How many bytes a state's number takes in the packed table: 1, 2 or 4.
    pub target_width: u8,
    /// See `LaneTable`.
    pub stride: u16,
    /// The code that the dense tables give to keywords, or [`Code::NONE`].
    pub name: Code,
    /// See `Keywords`.
    pub keyword_seed: u32,
    /// Whether the packed table reads characters rather than bytes.
    pub reads_characters: bool,
    /// Whether the grammar has the option `keep_bom`.
    pub keeps_bom: bool,
    /// Whether the grammar has the option `search`.
    pub is_search: bool,
    /// Whether the grammar has the option `end_per_mode`.
    pub has_end_per_mode: bool,
    /// What the grammar uses.
    pub uses: Uses,
}

impl Header {
    /// The stored form.
    pub fn encode(self) -> [u32; 13] {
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
            0,
            0,
            self.uses.0,
            self.has_end_per_mode.into(),
        ]
    }

    /// Reads the stored form.
    pub const fn decode(numbers: &[u8]) -> Self {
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
            uses: Uses(number(numbers, 11)),
            has_end_per_mode: number(numbers, 12) != 0,
        }
    }
}
