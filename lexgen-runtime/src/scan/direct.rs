//! The direct scanner: one token from the fused table, with no buffer, no guess and no memory of
//! earlier matches. It is what every lexer starts on and falls back to, so nothing is counted here.

use core::hint::select_unpredictable;

use super::keyword::with_keyword;
use super::{Effort, Input, Match, MatchBits, backtracking, fork, run};
use crate::format::{ClosedRow, Code, Column, Mark, ModeId};
use crate::vector::HAS_VECTORS;

/// The next match from `offset` on, past any plain skips. Without one, the start is where the skips end,
/// and the code is [`Code::FAIL`] if no match starts with that character, or else [`Code::NONE`].
#[inline(never)]
pub(crate) fn find(input: &Input<'_>, offset: usize, mode: ModeId) -> MatchBits {
    scan::<false>(input, offset, mode)
}

/// A copy that can look characters up. The first has all it needs in registers because it cannot.
#[inline(never)]
fn find_wide(input: &Input<'_>, offset: usize, mode: ModeId) -> MatchBits {
    scan::<true>(input, offset, mode)
}

/// As [`find`], for a caller that inlines it. It makes no call, and so gives up wherever that would take one.
#[inline(always)]
pub(crate) fn find_inline(input: &Input<'_>, offset: usize, mode: ModeId) -> Match {
    let (mark, start, end) = walk::<false>(input, offset, mode);
    if !mark.is_match() || end == start {
        return Match { code: code_of_miss(mark, start, end), start, end: start };
    }
    let (code, keywords) = (input.fast.fused().code(mark), input.fast.keywords());
    let code =
        if keywords.may_hide_in(code, mode) { keywords.look_up(input.bytes, start, end, mode) } else { code };
    Match { code, start, end }
}

#[inline(always)]
fn scan<const IS_WIDE: bool>(input: &Input<'_>, offset: usize, mode: ModeId) -> MatchBits {
    let (mark, start, at) = walk::<IS_WIDE>(input, offset, mode);
    // Only forged tables match empty.
    if !mark.is_match() || at == start {
        if !IS_WIDE && mark == Mark::WIDE {
            return find_wide(input, start, mode);
        }
        if mark.asks() {
            return pass_forks(input, start, mode, mark, at);
        }
        if mark == Mark::FAIL && at > start {
            return fall_back(input, start, mode);
        }
        return MatchBits::empty(code_of_miss(mark, start, at), start);
    }
    with_keyword(input, Match { code: input.fast.fused().code(mark), start, end: at }, mode)
}

#[inline(always)]
fn code_of_miss(mark: Mark, start: usize, at: usize) -> Code {
    if mark == Mark::FAIL && at == start { Code::FAIL } else { Code::NONE }
}

/// The mark at which a scan stops, where its skips end, and where it stops.
#[inline(always)]
fn walk<const IS_WIDE: bool>(input: &Input<'_>, offset: usize, mode: ModeId) -> (Mark, usize, usize) {
    let Some(closed) = input.fast.closed() else { return (Mark::UNSURE, offset, offset) };
    walk_on::<IS_WIDE>(input, closed.start(mode), offset, offset)
}

/// The same, for a scan that is under way.
#[inline(always)]
fn walk_on<const IS_WIDE: bool>(
    input: &Input<'_>,
    mut row: ClosedRow<'_>,
    mut start: usize,
    mut at: usize,
) -> (Mark, usize, usize) {
    let (text, fused) = (input.bytes, input.fast.fused());
    let mark = loop {
        if at >= text.len() {
            let mark = if input.is_complete { row.step(Column::END).0 } else { Mark::UNSURE };
            start = if mark == Mark::SKIP { at } else { start };
            break mark;
        }
        let ((mut mark, mut next), mut len) = (row.step(Column(fused.columns()[text[at] as usize])), 1);
        if IS_WIDE && mark.0 == Mark::WIDE.0 {
            let column;
            (column, len) = fused.wide_column(&text[at..]);
            (mark, next) = row.step(column);
        }
        if mark.0 < Mark::SKIP.0 {
            break mark;
        }
        // A skip does not leave the loop, which saves a mispredicted branch.
        start = select_unpredictable(mark.0 < Mark::NONE.0, at, start);
        (at, row) = (at + len, next);
        if mark.0 & Mark::MAX_RUN != 0 && !HAS_VECTORS {
            // No load in this loop waits for the one before.
            while at < text.len() && row.stays(Column(fused.columns()[text[at] as usize])) {
                at += 1;
            }
        } else if mark.0 & Mark::MAX_RUN != 0
            && let Some(run) = fused.run(mark)
        {
            at = run::end(run, text, at);
        }
    };
    (mark, start, at)
}

/// Goes on with a scan that has stopped at a fork.
#[inline(never)]
fn pass_forks(input: &Input<'_>, mut start: usize, mode: ModeId, mut mark: Mark, mut at: usize) -> MatchBits {
    while let Some(row) = fork::answer(input, mark, at).0.and_then(|row| input.fast.closed()?.row(row)) {
        let asked_at = at;
        (mark, start, at) = walk_on::<true>(input, row, start, at);
        if mark.is_match() && at > start {
            return with_keyword(input, Match { code: input.fast.fused().code(mark), start, end: at }, mode);
        }
        if at == asked_at {
            break;
        }
    }
    if start < input.bytes.len() {
        fall_back(input, start, mode)
    } else {
        MatchBits::empty(Code::NONE, start)
    }
}

/// Saves the way through the driver. A scan that wastes much gives up, and is then repeated and counted there.
#[inline(never)]
fn fall_back(input: &Input<'_>, start: usize, mode: ModeId) -> MatchBits {
    if input.is_reach_tracked {
        return MatchBits::empty(Code::NONE, start);
    }
    let found = backtracking::find(input, start, input.bytes.len(), mode, &mut Effort::default());
    match found.get() {
        // This scan failed after its first character.
        Match { code: Code::SKIP | Code::FAIL, end, .. } => MatchBits::empty(Code::NONE, end),
        _ => found,
    }
}
