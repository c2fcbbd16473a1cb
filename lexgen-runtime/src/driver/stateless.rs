//! The one way to match that needs no [`Matcher`].

use super::Matcher;
use crate::format::ModeId;
use crate::scan::{Input, Match, direct};

impl Matcher {
    /// As [`Self::find_quickly`] on a new matcher, for a caller that has none yet. A byte-order mark is
    /// ordinary input. Lexing stays linear only if the caller keeps each matcher that [has a record](Self::has_record).
    #[inline(always)]
    pub fn find_directly(input: &Input<'_>, offset: usize, mode: ModeId) -> Match {
        direct::find(input, offset, mode).get()
    }
}
