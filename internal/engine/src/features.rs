//! Which parts of the engine a grammar needs.
//!
//! The matcher reaches each optional part only through a pointer in [`Features`]. Generated code holds its
//! features as a constant, so the linker drops every part that no grammar of the program points to.

use lexgen_format::{Header, Look, Uses, sections_from};

use crate::input::{Input, PackedMatch, Request};
use crate::scan::fast;
use crate::tables::{HAS_LANES, Hot, Tables};
use crate::{lanes, legacy};

/// A scanner that finds one match quickly, or gives up.
pub(crate) type Scan = fn(Tables<'_>, &[u8], usize, Request) -> PackedMatch;

/// What a grammar uses, and the code for it.
#[derive(Clone, Copy)]
pub struct Features {
    /// All that the grammar may use.
    pub uses: Uses,
    /// What the inlined code reads, if it is known at compile time. Then its addresses and sizes are constants.
    hot: Option<Hot<'static>>,
    pub(crate) scan: Scan,
    pub(crate) holds: fn(&Input<'_>, Look, usize) -> Option<bool>,
    pub(crate) lanes: Option<lanes::Ask>,
    pub(crate) amend: lanes::Amend,
    #[cfg(feature = "alloc")]
    pub(crate) prefilter: Option<crate::prefilter::NextCandidate>,
}

impl Features {
    /// For tables that are built at run time.
    pub const ALL: Self = Self::of(Uses::EVERYTHING);

    /// For code that was generated before the fast scanner's table existed.
    pub const LEGACY: Self = Self {
        uses: Uses(Uses::EVERYTHING.0 & !Uses::STEPS.0),
        scan: legacy::scan,
        amend: legacy::amend,
        ..Self::ALL
    };

    /// For generated code with this header and these sections. It keeps only the sections that are in [`Hot`].
    pub const fn new(header: &[u8], list: &[&'static [u8]]) -> Self {
        let header = Header::decode(header);
        let sections = sections_from!(|place| if place < list.len() { list[place] } else { &[] as &[u8] });
        Self { hot: Some(Hot::new(&header, &sections)), ..Self::of(header.uses) }
    }

    /// What the inlined code reads, if it is known at compile time.
    #[inline(always)]
    pub const fn constants(&self) -> Option<&Hot<'static>> {
        self.hot.as_ref()
    }

    /// What the inlined code reads of the tables. Code from earlier releases has none of it.
    #[inline(always)]
    pub(crate) fn hot<'t>(&self, tables: Tables<'t>) -> Option<Hot<'t>> {
        match (self.hot, tables) {
            (None, Tables::V2(tables)) if self.uses.has(Uses::STEPS) => Some(tables.hot()),
            (hot, _) => hot,
        }
    }

    const fn of(uses: Uses) -> Self {
        Self {
            uses,
            hot: None,
            scan: if uses.has(Uses::FORKS) { fast::scan::<true> } else { fast::scan::<false> },
            holds: if uses.has(Uses::FORKS) {
                |input, look, at| input.holds(look, at)
            } else {
                |_, _, _| Some(false)
            },
            lanes: if HAS_LANES && uses.has(Uses::LANES) { Some(lanes::Lanes::ask) } else { None },
            amend: if uses.has(Uses::KEYWORDS_ON_TAPE) { lanes::find_keywords } else { |_, _, _, _| {} },
            #[cfg(feature = "alloc")]
            prefilter: if uses.has(Uses::PREFILTER) {
                Some(crate::prefilter::Candidates::next)
            } else {
                None
            },
        }
    }
}
