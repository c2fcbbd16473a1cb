//! The plain scanner's fast path: one token from the hot table, with no record of earlier accepts.

use super::{Quick, Stay};
use crate::hot::Hot;
use crate::tables::{HotEntry, Mark, Row};

/// Most tokens end within this many bytes, and testing for a loop would only add a mispredicted branch.
pub const SHORT: usize = 12;

#[inline]
pub(crate) fn quick_scan(hot: Hot<'_>, mut row: Row, text: &[u8], complete: bool) -> Quick {
    let mut len = 0;
    while len < text.len() {
        let Some(entry) = hot.step(row, text[len]) else {
            return Quick { mark: Mark::STUCK, len };
        };
        if entry.mark != Mark::NONE {
            return Quick { mark: entry.mark, len };
        }
        len += 1;
        if len >= SHORT && entry.next == row {
            len += loop_len(hot, row, &text[len..]);
        }
        row = entry.next;
    }
    Quick { mark: if complete { hot.mark_at_end(row) } else { Mark::STUCK }, len }
}

/// How many bytes at the start of `text` lead from `row` to itself within one token.
#[inline]
pub(super) fn loop_len(hot: Hot<'_>, row: Row, text: &[u8]) -> usize {
    let (stay, same) = (hot.stay(row), Some(HotEntry { next: row, mark: Mark::NONE }));
    let mut len = if stay == Stay::NEVER { 0 } else { stay.run_len(text) };
    // While the row stays the same, no load waits for the one before.
    while len < text.len() && hot.step(row, text[len]) == same {
        len += 1;
    }
    len
}
