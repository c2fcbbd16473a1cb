//! The direct scanner: one token from the fused table, with no buffer, no guess and no memory of
//! earlier matches. It is what every lexer starts on and falls back to, so nothing is counted here.

use core::hint::select_unpredictable;

use super::{Input, Match, run};
use crate::format::{Code, Column, Entry, Fused, Mark, ModeId, Row};

/// The next match from `offset` on, past any plain skips. Without one, the start is where the skips end,
/// and the code is [`Code::FAIL`] if no match starts with that character, or else [`Code::NONE`].
#[inline(always)]
pub(crate) fn find(fused: Fused<'_>, input: &Input<'_>, offset: usize, mode: ModeId) -> Match {
    let (text, columns) = (input.bytes, fused.columns());
    let (mut start, mut at, mut last) = (offset, offset, Entry::new(Mark::NONE, fused.start(mode)));
    let mark = loop {
        if at >= text.len() {
            let mark =
                if input.is_complete { fused.entry(last.next(), Column::END).mark() } else { Mark::UNSURE };
            start = if mark == Mark::SKIP { at } else { start };
            break mark;
        }
        let (mut entry, mut len) = (fused.entry_at(last.next_index(), Column(columns[text[at] as usize])), 1);
        if entry.mark().0 < Mark::SKIP.0 {
            if entry.mark().0 != Mark::WIDE.0 {
                break entry.mark();
            }
            (entry, len) = wide_entry(fused, last.next(), &text[at..]);
            if entry.mark().0 < Mark::SKIP.0 {
                break entry.mark();
            }
        }
        // A skip does not leave the loop, which saves a mispredicted branch.
        start = select_unpredictable(entry.mark().0 < Mark::NONE.0, at, start);
        (at, last) = (at + len, entry);
        if let Some(run) = fused.run(entry.mark()) {
            at = run::end(run, text, at);
        }
    };
    // Only forged tables match empty.
    if !mark.is_match() || at == start {
        return Match {
            code: if mark == Mark::FAIL && at == start { Code::FAIL } else { Code::NONE },
            start,
            end: start,
        };
    }
    Match { code: code_of(fused, mark, text, start..at, mode), start, end: at }
}

#[inline(always)]
fn wide_entry(fused: Fused<'_>, row: Row, text: &[u8]) -> (Entry, usize) {
    let (column, len) = fused.wide_column(text);
    (fused.entry(row, column), len)
}

/// What a match with this mark means, keywords included.
#[inline(always)]
pub(super) fn code_of(
    fused: Fused<'_>,
    mark: Mark,
    text: &[u8],
    span: core::ops::Range<usize>,
    mode: ModeId,
) -> Code {
    let code = fused.code(mark);
    if code.0 == fused.tables.keywords().name.0 { look_up(fused, text, span, mode) } else { code }
}

#[inline(never)]
fn look_up(fused: Fused<'_>, text: &[u8], span: core::ops::Range<usize>, mode: ModeId) -> Code {
    fused.tables.keywords().look_up(text, span.start, span.end, mode)
}
