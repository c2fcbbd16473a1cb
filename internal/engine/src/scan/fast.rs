//! The fast scanner: one match at a time from the step table, with no set-up and no state.
//!
//! The first byte of a token tells its [`Shape`]. [`common_token`] handles the shapes that most tokens have, and
//! is inlined into the caller. [`scan`] handles all shapes, and walks the DFA where no shortcut applies.

use lexgen_format::{ByteFlags, Code, Column, KeywordKey, MAX_CHAR_LEN, ModeStart, Row, Shape, Step};
use lexgen_format::{ModeId, StepTable, Test, is_continuation};

use super::{MAX_WASTE, count_walk, run};
use crate::input::{BYTE_ORDER_MARK, Match, PackedMatch, Request};
use crate::tables::{Hot, Tables, TablesV2};
use crate::vector::HAS_VECTORS;

/// A probe that needs more bytes is left to the textbook scanner.
const MAX_PROBE: usize = 64;

/// So is a token with more forks for each byte. Only forged tables have a cycle of them.
const MAX_FORKS: usize = 8;

/// The next token after any blanks, if it is one byte, a word, or a run and one more step. Otherwise the
/// error says where [`scan`] should go on.
///
/// It has no loop. With one, the compiler would load every constant on entry.
#[inline(always)]
pub(crate) fn common_token(hot: &Hot<'_>, text: &[u8], at: usize, mode: ModeId) -> Result<Match, usize> {
    let (table, begin) = (&hot.steps, hot.steps.start(mode).ok_or(at)?);
    let byte = text.get(at).filter(|_| HAS_VECTORS && text.len() >= run::WIDTH).ok_or(at)?;
    let (mut start, mut first) = (at, begin.first_step(*byte));
    if first.shape == Shape::BLANK {
        start = run::near_end(begin.blanks(), text, at).ok_or(at)?;
        first = begin.first_step(*text.get(start).ok_or(at)?);
    }
    if first.shape == Shape::END {
        return Ok(Match { code: Code(first.value), start, end: start + 1 });
    }
    if first.shape == Shape::WORD {
        let end = run::near_end(begin.word(), text, start + 1).ok_or(start)?;
        text.get(end).filter(|&&next| !begin.has(next, ByteFlags::EXTENDS_WORD)).ok_or(start)?;
        return Ok(with_keyword(hot, text, mode, Match { code: Code(first.value), start, end }));
    }
    if !first.goes_on() {
        return Err(if first.shape == Shape::WALK { at } else { start });
    }
    let mut end = start + 1;
    if first.shape == Shape::RUN {
        end = table.run(first).and_then(|run| run::near_end(run, text, end)).ok_or(start)?;
    }
    let last = table.step(Row(first.value), table.columns.byte(*text.get(end).ok_or(start)?));
    if last.shape != Shape::END {
        return Err(start);
    }
    Ok(Match { code: Code(last.value), start, end: end + last.detail as usize })
}

/// The next match from `at` on, past any plain skips, in a grammar without forks.
#[inline(never)]
pub(crate) fn scan(tables: Tables<'_>, text: &[u8], at: usize, request: Request) -> PackedMatch {
    any_token::<false>(tables, text, at, request).pack()
}

/// The same in any grammar.
#[inline(never)]
pub(crate) fn scan_with_forks(tables: Tables<'_>, text: &[u8], at: usize, request: Request) -> PackedMatch {
    any_token::<true>(tables, text, at, request).pack()
}

#[inline(always)]
fn any_token<const HAS_FORKS: bool>(
    tables: Tables<'_>,
    text: &[u8],
    mut start: usize,
    request: Request,
) -> Match {
    let Tables::V2(tables) = tables else { return Match::unsure(start, start) };
    let Some(mode) = tables.step_table().start(request.mode) else { return Match::unsure(start, start) };
    // A run of blanks that must be walked may be many skips. Passing it again for each would be quadratic.
    let mut blanks_end = 0;
    loop {
        let Some(&byte) = text.get(start) else { return Match::untried(start) };
        let mut first = mode.first_step(byte);
        if first.shape == Shape::BLANK && start >= blanks_end {
            let end = run::end(mode.blanks(), text, start + 1, |byte| mode.has(byte, ByteFlags::BLANK));
            match text.get(end).map(|&byte| mode.first_step(byte)) {
                Some(next) if next.shape != Shape::WALK => (start, first) = (end, next),
                None if request.is_complete => return Match::untried(end),
                _ => blanks_end = end,
            }
        }
        if first.shape == Shape::END {
            return Match { code: Code(first.value), start, end: start + 1 };
        }
        let word = if first.shape == Shape::WORD { word_end(mode, text, start, request) } else { None };
        let mut found = match word {
            Some(end) => Match { code: Code(first.value), start, end },
            None => walk::<HAS_FORKS>(tables, text, start, mode.row(), request),
        };
        if found.code == Code::SKIP && found.end > start {
            start = found.end;
            continue;
        }
        if found.code == tables.header.name && found.code != Code::NONE {
            found = with_keyword(&tables.hot(), text, request.mode, found);
        }
        // Only forged tables match empty.
        return if found.end == start && found.code != Code::FAIL {
            Match::unsure(start, start)
        } else {
            found
        };
    }
}

/// A name's match, with the code of a keyword if it is one.
#[inline(always)]
pub(super) fn with_keyword(hot: &Hot<'_>, text: &[u8], mode: ModeId, name: Match) -> Match {
    let Some(keywords) = &hot.keywords else { return name };
    Match { code: keywords.look_up(KeywordKey::at(text, name.start, name.end), mode, name.code), ..name }
}

/// Where the word at `start` ends, if it is a whole token.
#[inline(always)]
fn word_end(mode: ModeStart<'_>, text: &[u8], start: usize, request: Request) -> Option<usize> {
    let end = run::end(mode.word(), text, start + 1, |byte| mode.has(byte, ByteFlags::WORD));
    text.get(end).map_or(request.is_complete, |&next| !mode.has(next, ByteFlags::EXTENDS_WORD)).then_some(end)
}

/// The longest match from `row`: it steps until the token ends, and remembers the last match that it left.
#[inline(always)]
fn walk<const HAS_FORKS: bool>(
    tables: &TablesV2,
    text: &[u8],
    start: usize,
    mut row: Row,
    request: Request,
) -> Match {
    let table = tables.step_table();
    let (mut at, mut forks) = (start, 0);
    let mut last = Match { code: Code::FAIL, start, end: start };
    loop {
        let (step, len) = match text.get(at) {
            Some(&byte) => step_on(&table, row, byte, text, at),
            None if request.is_complete => (table.step(row, Column::END), 0),
            None => (Step::UNSURE, 0),
        };
        if step.goes_on() && len > 0 {
            if step.detail & Step::LEAVES_MATCH != 0 {
                (last.code, last.end) = (Code(table.step(row, Column::ACCEPTS).value), at);
            }
            (row, at) = (Row(step.value), at + len);
            if step.shape == Shape::RUN
                && let Some(run) = table.run(step)
            {
                at = run::end(run, text, at, |byte| table.step(row, table.columns.byte(byte)).leads_to(row));
            }
            continue;
        }
        if HAS_FORKS && step.shape == Shape::FORK && forks < MAX_FORKS * (1 + at - start) {
            let Some(next) = answer_fork(tables, text, at, step, request) else { break };
            // The fork's row may have passed a match on its way here.
            (row, forks, last.code) = (next, forks + 1, Code::NONE);
            continue;
        }
        count_walk(at - start);
        return match step.shape {
            Shape::END | Shape::SPECIAL_END if step.value != Code::NONE.0 => {
                Match { code: Code(step.value), start, end: at + step.detail as usize }
            }
            Shape::DEAD_END if at == start => Match { code: Code::FAIL, start, end: start },
            Shape::DEAD_END if request.may_look_ahead && at - last.end < MAX_WASTE => match last.code {
                Code::FAIL => Match { end: at, ..last },
                Code::NONE => break,
                _ => last,
            },
            _ => break,
        };
    }
    Match::unsure(start, at)
}

/// The step for the byte at `at`, or for the character that it starts, and how many bytes that takes.
#[inline(always)]
fn step_on(table: &StepTable<'_>, row: Row, byte: u8, text: &[u8], at: usize) -> (Step, usize) {
    let step = table.step(row, table.columns.byte(byte));
    if step.shape != Shape::WIDE {
        return (step, 1);
    }
    let (column, len) = table.columns.character(&text[at..]);
    (table.step(row, column), len)
}

/// The row that follows a fork at `at`, if a short look is enough to tell.
#[inline(never)]
fn answer_fork(tables: &TablesV2, text: &[u8], at: usize, step: Step, request: Request) -> Option<Row> {
    let fork = tables.step_table().fork(step).filter(|_| request.may_look_ahead)?;
    let holds = match fork.test {
        Test::Look(look) => {
            let (before, after) = text.split_at(at);
            // Only the textbook scanner knows whether a byte-order mark counts, and what a stream must wait for.
            (before != BYTE_ORDER_MARK && (request.is_complete || after.len() >= MAX_CHAR_LEN))
                .then_some(())?;
            look.holds(before, after, &tables.sections.words)
        }
        Test::Probe => {
            let (text, request) = shortened(text, at + MAX_PROBE, request);
            match walk::<false>(tables, text, at, fork.probe, request).code {
                Code::NONE => return None,
                code => code != Code::FAIL,
            }
        }
    };
    Some(if holds { fork.yes } else { fork.no })
}

/// The text up to about `end`, as if the rest had yet to come. No character is cut.
#[inline]
pub(crate) fn shortened(text: &[u8], mut end: usize, request: Request) -> (&[u8], Request) {
    if end >= text.len() {
        return (text, request);
    }
    let least = end - (MAX_CHAR_LEN - 1);
    while end > least && is_continuation(text[end]) {
        end -= 1;
    }
    (&text[..end], Request { is_complete: false, ..request })
}
