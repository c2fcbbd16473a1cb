//! Answers the fork that a mark names, if a short look ahead is enough.

use super::Input;
use crate::format::{Column, Fused, Mark, Row, Test};

/// A longer probe is left to the scanners that count their steps.
const MAX_STEPS: usize = 24;

/// The row that follows the fork at `at`, if that can be told, and how many steps it took.
#[inline(always)]
pub(crate) fn answer(input: &Input<'_>, mark: Mark, at: usize) -> (Option<Row>, usize) {
    let fused = input.fast.fused();
    let Some(fork) = fused.fork_named_by(mark).filter(|_| !input.is_reach_tracked) else { return (None, 0) };
    let (holds, steps) = match fork.test {
        Test::Look(look) => (input.holds(look, at).ok(), 1),
        Test::Probe => probe(fused, fork.probe, input.bytes.get(at..).unwrap_or_default()),
    };
    (holds.map(|holds| if holds { fork.yes } else { fork.no }), steps)
}

/// Whether a run from `row` finds a match at the start of `text`.
#[inline(always)]
fn probe(fused: Fused<'_>, mut row: Row, text: &[u8]) -> (Option<bool>, usize) {
    let mut at = 0;
    while at < text.len().min(MAX_STEPS) {
        let (entry, len) = fused.read(row, &text[at..]);
        if entry.mark() < Mark::NONE {
            let is_told = entry.mark().is_match() || entry.mark() == Mark::FAIL;
            return (is_told.then_some(entry.mark() != Mark::FAIL), at + 1);
        }
        (row, at) = (entry.next(), at + len);
    }
    (fused.entry(row, Column::FACTS).mark().is_match().then_some(true), at)
}
