//! Fills the cache from one lane of the fused automaton. It needs no set-up and no allocator, and
//! no branch in it depends on the text.

use super::cache::{Columns, Filled, end_lane};
use crate::tables::{Hot, Mark, Row};

/// The entries that a lexer holds in itself.
pub(super) const CAPACITY: usize = 32;

/// A longer token is better left to the plain scanner, which runs faster through loops.
const MAX_BYTES: usize = 1024;

pub(super) fn fill<const N: usize>(
    hot: Hot<'_>,
    mut row: Row,
    text: &[u8],
    complete: bool,
    columns: &mut Columns<N>,
) -> Filled {
    let [marks, starts, ends] = &mut *columns;
    let stretch = &text[..text.len().min(MAX_BYTES)];
    let (mut count, mut start, mut at) = (0, 0, 0);
    // Two places stay free: for the token that the end of input closes, and for the stuck entry.
    while at < stretch.len() && count < N - 2 {
        let Some(entry) = hot.step(row, stretch[at]) else { break };
        (marks[count], starts[count], ends[count]) = (entry.mark.0, start, at as u16);
        count += (entry.mark.0 < Mark::SKIP.0) as usize;
        start = core::hint::select_unpredictable(entry.mark.0 == Mark::NONE.0, start, at as u16);
        row = entry.next;
        at += 1;
    }
    if complete && at == text.len() {
        let mark = hot.mark_at_end(row);
        (marks[count], starts[count], ends[count]) = (mark.0, start, at as u16);
        count += usize::from(mark < Mark::SKIP);
        start = at as u16;
    }
    end_lane(columns, count, start);
    // With the columns full, the next fill starts at the last boundary rather than a token later.
    let bytes = if count >= N - 2 { usize::from(start) } else { at };
    Filled { entries: count + 1, bytes: bytes.max(1) }
}
