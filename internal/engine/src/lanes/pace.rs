//! Decides whether to fill the tape again, and how far.
//!
//! A block is at most a few times as long as the part of the last one that was read, much as TCP grows its
//! window. After a block that did not pay, the lanes pause. So whatever a caller does, the work ahead is a bounded
//! multiple of the useful work. Costs count in the time that the lanes take for one byte.

use super::block::{MAX_BLOCK, Usage};

const FIRST_WINDOW: usize = 3072;
const GROWTH: usize = 8;

/// What the fast scanner spends on a token, beyond what reading it from the tape costs.
const GAIN_OF_MATCH: usize = 12;

/// What it spends on a byte that is no part of a run.
const GAIN_OF_STEP: usize = 2;

/// The cost of a byte that is stepped over a second time, where a lane began with a wrong guess.
const COST_OF_STITCH: usize = 2;

/// The cost of looking for the lexer's place on the tape.
const COST_OF_SEEK: usize = 40;

/// This many seeks are no reason to give up a block, however little of it was read.
const FEW_SEEKS: usize = 24;

/// How many bytes to pause for, after each number of losses in a row. One loss after a win is usually just a long
/// comment. A lexer that has never won starts as if it had lost once.
const PAUSES: [usize; 6] = [0, 1 << 10, 8 << 10, 32 << 10, 128 << 10, 256 << 10];

impl Usage {
    /// Whether getting back on the tape again and again costs more than reading it saves.
    pub fn is_losing(self) -> bool {
        self.seeks.saturating_sub(FEW_SEEKS) * COST_OF_SEEK > self.entries_read.saturating_mul(GAIN_OF_MATCH)
    }

    /// The share of `whole` that falls to the entries that were read.
    fn share_read(self, whole: usize) -> usize {
        whole * self.entries_read.min(self.entries) / self.entries.max(1)
    }

    fn has_paid(self) -> bool {
        let gain = self.share_read(self.entries * GAIN_OF_MATCH + self.single_steps * GAIN_OF_STEP);
        gain > self.bytes + self.stitched_bytes * COST_OF_STITCH + self.seeks.saturating_mul(COST_OF_SEEK)
    }
}

pub(super) struct Pace {
    window: usize,
    losses: usize,
}

impl Pace {
    pub const FIRST: Self = Self { window: FIRST_WINDOW, losses: 1 };

    /// Learns from a block, and says for how many bytes to pause before the next.
    pub fn judge(&mut self, usage: Usage) -> usize {
        let (growth, losses) = if usage.has_paid() { (GROWTH, 0) } else { (0, self.losses + 1) };
        self.window = (usage.share_read(usage.bytes) * growth).clamp(FIRST_WINDOW, MAX_BLOCK);
        self.losses = losses.min(PAUSES.len() - 1);
        PAUSES[self.losses]
    }

    /// How many of the bytes that are left go into the next block. A short rest is not left over.
    pub fn block_len(&self, left: usize) -> usize {
        if left <= (self.window * 3 / 2).min(MAX_BLOCK) { left } else { self.window }
    }
}
