//! Decides when to fill the cache. A fill is a bet, and after losing we sit out for a while.

use super::cache::Filled;
use crate::tables::ModeId;

/// Leaving the cache for the plain scanner costs about as much as scanning this many bytes.
const COST_OF_REPAIR: usize = 12;

/// After each loss in a row, how many times the lost length to scan plainly. One loss is usually
/// just a long comment.
const PAUSES: [usize; 5] = [0, 1, 8, 32, 64];

/// Where tokens are longer than lanes, how many to scan plainly. Counting tokens and not bytes makes
/// the pause end soon if they turn short again.
const AFTER_LONG_TOKENS: usize = 128;

/// A mode other than `Main` must last this many bytes to earn a fill: most are short visits.
const SETTLED: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// No fill starts before this offset.
    pub due: usize,
    /// The length of the last fill, until it is judged.
    filled: usize,
    /// The work of the plain scanner since then, in bytes.
    repaired: usize,
    losses: usize,
    tokens_to_wait: usize,
    mode_since: usize,
}

impl Pace {
    #[inline]
    pub fn note_repair(&mut self, len: usize) {
        self.repaired += len + COST_OF_REPAIR;
    }

    #[inline]
    pub fn note_mode_change(&mut self, at: usize) {
        self.mode_since = at;
    }

    #[inline]
    pub fn note_fill(&mut self, start: usize, filled: &Filled) {
        (self.due, self.filled, self.repaired) = (start + filled.bytes, filled.bytes, 0);
        self.tokens_to_wait = if filled.in_loops > filled.bytes / 4 * 3 { AFTER_LONG_TOKENS } else { 0 };
    }

    /// Whether to fill at `at`, which is at or past `due`.
    #[inline]
    pub fn should_fill(&mut self, at: usize, mode: ModeId) -> bool {
        let filled = core::mem::take(&mut self.filled);
        if filled > 0 {
            if self.repaired > filled / 4 * 3 {
                self.due = at.saturating_add(filled * PAUSES[self.losses]);
                self.losses = (self.losses + 1).min(PAUSES.len() - 1);
            } else {
                self.losses = 0;
            }
        }
        if self.tokens_to_wait > 0 {
            self.tokens_to_wait -= 1;
            return false;
        }
        at >= self.due && (mode == ModeId::MAIN || at.saturating_sub(self.mode_since) >= SETTLED)
    }

    /// Follows a stream that dropped its first `len` bytes, and the cache with them.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, len: usize) {
        self.due = if self.filled > 0 { 0 } else { self.due.saturating_sub(len) };
        self.mode_since = self.mode_since.saturating_sub(len);
    }
}
