//! Tells a keyword from a name.

use super::{Input, Match, MatchBits};
use crate::format::ModeId;

/// A match from the fused table, with the code of a keyword if it is one.
#[inline(always)]
pub(super) fn with_keyword(input: &Input<'_>, found: Match, mode: ModeId) -> MatchBits {
    if input.fast.keywords().may_hide_in(found.code, mode) {
        look_up(input, found.start, found.end, mode)
    } else {
        found.into()
    }
}

#[inline(never)]
fn look_up(input: &Input<'_>, start: usize, end: usize, mode: ModeId) -> MatchBits {
    Match { code: input.fast.keywords().look_up(input.bytes, start, end, mode), start, end }.into()
}
