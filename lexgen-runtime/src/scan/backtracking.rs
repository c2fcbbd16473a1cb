//! Longest match on the fused table: it remembers the last match to fall back to, and asks forks.
//!
//! It keeps no record of failures, so it gives up on a scan that wastes more than a few steps.

use super::keyword::with_keyword;
use super::textbook::WORTH_RECORDING;
use super::{Effort, Input, Match, MatchBits, run};
use crate::format::{Code, Column, Fused, Mark, ModeId, Row, Test};

/// How many steps of probes each byte of a token pays for.
const PROBE_STEPS_PER_BYTE: usize = 8;

/// More forks in a row are left to the textbook scanner. Only forged tables have a cycle of them.
const MAX_FORKS: usize = 16;

/// The longest match at `start`, or [`Code::FAIL`]. If that cannot be told from the input before `limit`, [`Code::NONE`].
#[inline(never)]
pub(crate) fn find(
    input: &Input<'_>,
    start: usize,
    limit: usize,
    mode: ModeId,
    effort: &mut Effort,
) -> MatchBits {
    let fused = input.fast.fused();
    let mut scan = Scan { fused, input, start, limit, probe_steps: 0, reach: start };
    let Accepted { mark, end } =
        scan.walk::<false>(fused.start(mode), start).unwrap_or(Accepted { mark: Mark::UNSURE, end: start });
    effort.steps += (scan.reach - start + scan.probe_steps) as u64;
    effort.reach = effort.reach.max(scan.reach + 1);
    let wasted = scan.reach - end + scan.probe_steps.saturating_sub(PROBE_STEPS_PER_BYTE * (end - start));
    let code = match mark {
        _ if wasted >= WORTH_RECORDING || mark.is_stuck() => Code::NONE,
        _ if end == start => Code::FAIL,
        _ if mark >= Mark::SKIP => Code::SKIP,
        _ => return with_keyword(input, Match { code: fused.code(mark), start, end }, mode),
    };
    Match { code, start, end }.into()
}

struct Scan<'a> {
    fused: Fused<'a>,
    input: &'a Input<'a>,
    start: usize,
    limit: usize,
    probe_steps: usize,
    /// The furthest offset whose character was read.
    reach: usize,
}

/// The last row passed that accepts, or that is a fork and may. Without one, the mark is [`Mark::NONE`].
#[derive(Clone, Copy)]
struct Accepted {
    mark: Mark,
    end: usize,
}

impl Scan<'_> {
    #[inline(always)]
    fn walk<const IS_PROBE: bool>(&mut self, mut row: Row, mut at: usize) -> Option<Accepted> {
        let (fused, text) = (self.fused, &self.input.bytes[..self.limit]);
        let is_complete = self.input.is_complete && self.limit == self.input.bytes.len();
        let (mut best, mut forks) = (Accepted { mark: Mark::NONE, end: at }, 0);
        loop {
            self.reach = self.reach.max(at);
            let accepts = |row| Some(fused.entry(row, Column::FACTS).mark()).filter(|&it| it != Mark::NONE);
            if IS_PROBE {
                if let Some(mark) = accepts(row).filter(|mark| mark.is_match()) {
                    return Some(Accepted { mark, end: at });
                }
                self.probe_steps += 1;
            }
            let (entry, len) = match &text[at..] {
                [] => (is_complete.then(|| fused.entry(row, Column::END))?, 0),
                rest => fused.read(row, rest),
            };
            match entry.mark() {
                mark if mark.asks() && forks < MAX_FORKS => {
                    (row, forks) = (self.ask::<IS_PROBE>(row, at)?, forks + 1)
                }
                Mark::FAIL => return Some(best),
                mark if mark.is_stuck() => return None,
                mark if mark < Mark::NONE => return Some(Accepted { mark, end: at }),
                _ if len == 0 => return None,
                _ if IS_PROBE => {
                    let allowed = WORTH_RECORDING + PROBE_STEPS_PER_BYTE * (best.end - self.start);
                    (row, at, forks) = ((self.probe_steps < allowed).then_some(entry.next())?, at + len, 0);
                }
                mark => {
                    best = accepts(row).map_or(best, |mark| Accepted { mark, end: at });
                    (row, at, forks) = (entry.next(), at + len, 0);
                    let end = fused.run(mark).map_or(at, |run| run::end(run, text, at));
                    if end > at {
                        // A row that accepts is noted again as the scan leaves it, but a fork may not be.
                        best = accepts(row).map_or(best, |mark| Accepted { mark, end: at });
                        at = end;
                    }
                }
            }
        }
    }

    /// The row that follows a fork.
    #[inline(never)]
    fn ask<const IS_PROBE: bool>(&mut self, row: Row, at: usize) -> Option<Row> {
        let fork = self.fused.fork(row)?;
        let holds = match fork.test {
            Test::Look(look) => self.input.holds(look, at).ok()?,
            Test::Probe if IS_PROBE => return None,
            Test::Probe => self.walk::<true>(fork.probe, at)?.mark != Mark::NONE,
        };
        Some(if holds { fork.yes } else { fork.no })
    }
}
