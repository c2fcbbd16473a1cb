//! The fast scanner: one match at a time from the step table, with no set-up and no state.
//!
//! The first byte of a token tells its [`Shape`]. [`common_token`] handles the shapes that most tokens have, and
//! is inlined into the caller. [`scan`] walks the DFA for all others.

use lexgen_format::{Code, Column, KeywordKey, MAX_CHAR_LEN, Row, Shape, Step};
use lexgen_format::{Look, ModeId, Test, is_continuation};

use super::{MAX_WASTE, count_walk, run};
use crate::input::{BYTE_ORDER_MARK, Match, PackedMatch, Request};
use crate::tables::{Hot, Tables, TablesV2};
use crate::vector::HAS_VECTORS;

/// A probe that needs more bytes is left to the textbook scanner.
const MAX_PROBE: usize = 64;

/// Vectors pass a run so quickly that a scan may waste this many bytes of one, besides [`MAX_WASTE`].
const MAX_WASTED_RUN: usize = 16 * MAX_WASTE;

/// A token with more forks than this for each of its bytes is left to the textbook scanner. Only forged tables have a cycle of them.
const MAX_FORKS: usize = 8;

/// A token that [`common_token`] leaves to [`scan`]. Its first `taken` bytes lead to `row`, and the scan
/// will not have to fall back to any of them but the last.
#[derive(Clone, Copy)]
pub(crate) struct Begun {
    pub start: usize,
    pub row: Row,
    pub taken: u8,
}

impl Begun {
    #[inline(always)]
    pub fn at(start: usize) -> Self {
        Self { start, row: Row::VOID, taken: 0 }
    }
}

/// The next token after any blanks, if it is one byte, a word, or a run and one more step.
///
/// It has no loop. With one, the compiler would load every constant on entry.
#[inline(always)]
pub(crate) fn common_token(hot: &Hot<'_>, text: &[u8], at: usize, mode: ModeId) -> Result<Match, Begun> {
    let (table, begin) = (&hot.steps, hot.steps.start(mode).ok_or(Begun::at(at))?);
    let mut byte = *text.get(at).ok_or(Begun::at(at))?;
    let mut start = at;
    if begin.first_step(byte).shape == Shape::BLANK {
        start = run::near_end(begin.blanks(), text, at).ok_or(Begun::at(at))?;
        byte = *text.get(start).ok_or(Begun::at(at))?;
    }
    let first = begin.first_step(byte);
    if first.shape == Shape::END {
        return Ok(Match { code: Code(first.value), start, end: start + 1 });
    }
    if first.shape == Shape::WORD {
        let end = run::near_end(begin.word(), text, start + 1).ok_or(Begun::at(start))?;
        text.get(end).filter(|&&next| !begin.extends_word(next)).ok_or(Begun::at(start))?;
        let found = with_keyword(hot, text, mode, Match { code: Code(first.value), start, end });
        return if hot.keywords.is_some() && found.code == Code::NONE {
            Err(Begun::at(start))
        } else {
            Ok(found)
        };
    }
    if !first.goes_on() {
        return Err(Begun::at(if first.shape == Shape::WALK { at } else { start }));
    }
    let (row, mut end) = (Row(first.value), start + 1);
    if first.shape == Shape::RUN {
        end = table.run(first).and_then(|run| run::near_end(run, text, end)).ok_or(Begun {
            start,
            row,
            taken: 1,
        })?;
    }
    let begun = Begun { start, row, taken: (end - start) as u8 };
    let last = table.step(row, table.columns.byte(*text.get(end).ok_or(begun)?));
    if last.shape != Shape::END {
        return Err(begun);
    }
    Ok(Match { code: Code(last.value), start, end: end + last.detail as usize })
}

/// The next match from `at` on, past any plain skips, in any tables. A grammar without forks needs no code for them.
#[inline(never)]
pub(crate) fn scan<const HAS_FORKS: bool>(
    tables: Tables<'_>,
    text: &[u8],
    at: usize,
    request: Request,
) -> PackedMatch {
    let Tables::V2(tables) = tables else { return Match::unsure(at, at).pack() };
    Walker { hot: &tables.hot(), tables, has_forks: HAS_FORKS }.any_token(text, at, request).pack()
}

/// The tables of a walk. Where `hot` is a constant, so are the addresses and sizes of all that most steps read.
#[derive(Clone, Copy)]
pub(crate) struct Walker<'t> {
    pub hot: &'t Hot<'t>,
    pub tables: &'t TablesV2,
    pub has_forks: bool,
}

impl Walker<'_> {
    /// The next match from `start` on, past any plain skips.
    #[inline(always)]
    pub fn any_token(self, text: &[u8], mut start: usize, request: Request) -> Match {
        let Some(mode) = self.hot.steps.start(request.mode) else { return Match::unsure(start, start) };
        let (mut at, mut row) = (start + request.taken as usize, request.row);
        while start < text.len() {
            row = if at == start { mode.row() } else { row };
            let found = self.walk(
                text,
                start,
                at,
                row,
                request,
                #[inline(always)]
                |at, step| self.answer_fork(text, at, step, request),
            );
            if found.end == start && found.code != Code::FAIL {
                // Only forged tables match empty.
                return Match::unsure(start, start);
            }
            if found.code != Code::SKIP {
                let is_name = found.code == self.hot.header.name && found.code != Code::NONE;
                return if is_name { with_keyword(self.hot, text, request.mode, found) } else { found };
            }
            (start, at) = (found.end, found.end);
        }
        Match::untried(start)
    }

    /// The longest match at `start`, going on from `row` at `at`. It steps until the token ends, and remembers
    /// the last match that it left.
    #[inline(always)]
    fn walk(
        self,
        text: &[u8],
        start: usize,
        mut at: usize,
        mut row: Row,
        request: Request,
        answer_fork: impl Fn(usize, Step) -> Option<Row>,
    ) -> Match {
        let (table, mut forks, mut last_run) = (&self.hot.steps, 0, 0);
        let mut last = Match { code: Code::FAIL, start, end: start };
        loop {
            let (column, len) = match text.get(at).map(|&byte| table.columns.byte(byte)) {
                Some(Column::WIDE) => character(self.tables, &text[at..]),
                Some(column) => (column, 1),
                None if request.is_complete && at == text.len() => (Column::END, 1),
                None => break,
            };
            let step = table.step(row, column);
            if step.goes_on() {
                if step.detail & Step::LEAVES_MATCH != 0 {
                    (last.code, last.end) = (Code(table.step(row, Column::ACCEPTS).value), at);
                }
                (row, at) = (Row(step.value), at + len);
                if step.shape == Shape::RUN
                    && let Some(run) = table.run(step).filter(|_| at < text.len())
                {
                    let stays = |byte| table.step(row, table.columns.byte(byte)).leads_to(row);
                    let end = run::end(run, text, at, stays);
                    (last_run, at) = (if HAS_VECTORS { end - at } else { 0 }, end);
                }
                continue;
            }
            if self.has_forks && step.shape == Shape::FORK && forks < MAX_FORKS * (1 + at - start) {
                let Some(next) = answer_fork(at, step) else { break };
                // The fork's row may have passed a match on its way here.
                (row, forks, last.code) = (next, forks + 1, Code::NONE);
                continue;
            }
            count_walk(at + 1 - start);
            return match step.shape {
                Shape::END | Shape::SPECIAL_END if step.value != Code::NONE.0 => {
                    Match { code: Code(step.value), start, end: at + step.detail as usize }
                }
                Shape::DEAD_END if at == start => Match { code: Code::FAIL, start, end: start },
                Shape::DEAD_END
                    if request.may_look_ahead && at - last.end < MAX_WASTE + last_run.min(MAX_WASTED_RUN) =>
                {
                    match last.code {
                        Code::FAIL => Match { end: at, ..last },
                        Code::NONE => break,
                        _ => last,
                    }
                }
                _ => break,
            };
        }
        count_walk(at + 1 - start);
        Match::unsure(start, at)
    }

    /// The row that follows a fork at `at`, if a short look is enough to tell.
    #[inline(always)]
    fn answer_fork(self, text: &[u8], at: usize, step: Step, request: Request) -> Option<Row> {
        let fork = self.tables.step_table().fork(step).filter(|_| request.may_look_ahead)?;
        let holds = match fork.test {
            Test::Look(look) => look_holds(self.tables, text, at, look, request.is_complete)?,
            Test::Probe => {
                let (text, request) = shortened(text, at + MAX_PROBE, request);
                match self.walk(text, at, at, fork.probe, request, |_, _| None).code {
                    Code::NONE => return None,
                    code => code != Code::FAIL,
                }
            }
        };
        Some(if holds { fork.yes } else { fork.no })
    }
}

/// The column and the length of a character beyond ASCII. Inlined, it would load its tables for every scan.
#[inline(never)]
fn character(tables: &TablesV2, text: &[u8]) -> (Column, usize) {
    tables.step_table().columns.character(text)
}

/// Only the textbook scanner knows whether a byte-order mark counts, and what a stream must wait for.
#[inline(never)]
fn look_holds(tables: &TablesV2, text: &[u8], at: usize, look: Look, is_complete: bool) -> Option<bool> {
    let (before, after) = text.split_at(at);
    (before != BYTE_ORDER_MARK && (is_complete || after.len() >= MAX_CHAR_LEN))
        .then(|| look.holds(before, after, &tables.sections.words))
}

/// A name's match, with the code of a keyword if it is one. That is [`Code::NONE`] for a keyword that is too long to tell.
#[inline(always)]
pub(super) fn with_keyword(hot: &Hot<'_>, text: &[u8], mode: ModeId, name: Match) -> Match {
    let Some(keywords) = &hot.keywords else { return name };
    Match { code: keywords.look_up(KeywordKey::at(text, name.start, name.end), mode, name.code), ..name }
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
