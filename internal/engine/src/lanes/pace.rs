//! Decides whether to fill the tape again, and how far.
//!
//! A block is at most a few times as long as the part of the last one that was read, much as TCP grows its
//! window. After a block that did not pay, the lanes pause. So whatever a caller does, the work ahead is a bounded
//! multiple of the useful work. Costs count in the time that the lanes take for one byte.

use super::block::{MAX_BLOCK, Work};

const FIRST_WINDOW: usize = 3072;
const GROWTH: usize = 8;

/// What the fast scanner spends on a token or a skip, beyond what reading it from the tape costs.
const GAIN_OF_MATCH: usize = 14;

/// What it spends on a byte that is no part of a run.
const GAIN_OF_STEP: usize = 2;

/// The cost of a byte that is stepped over a second time, where a lane began with a wrong guess.
const COST_OF_STITCH: usize = 2;

/// The cost of an entry that is left to the fast scanner, whose gain was counted with the others.
const COST_OF_MISS: usize = GAIN_OF_MATCH + 4;

/// The cost of looking for the lexer's place on the tape.
const COST_OF_SEEK: usize = 100;

/// This many seeks are no reason to give up a block, however little of it was read.
const FEW_SEEKS: usize = 24;

/// A greater loss makes the pause no longer, since the block after a loss is a short one.
const MAX_LOSS: usize = 2 * FIRST_WINDOW;

/// With this, the lanes cost a few percent where they keep losing.
const MAX_CAUTION: usize = 32;

/// What a block has cost, and how much of it was used.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub work: Work,
    pub entries_read: usize,
    pub misses: usize,
    pub seeks: usize,
}

impl Usage {
    /// Whether getting back on the tape again and again costs more than reading it saves.
    pub fn is_losing(self) -> bool {
        let hits = self.entries_read.saturating_sub(self.misses);
        self.seeks.saturating_sub(FEW_SEEKS) * COST_OF_SEEK > hits.saturating_mul(GAIN_OF_MATCH)
    }

    /// The share of `whole` that falls to the entries that were read.
    fn share_read(self, whole: usize) -> usize {
        let (read, all) = (self.entries_read.min(self.work.entries), self.work.entries.max(1));
        // The product may not fit in 32 bits.
        (whole as u64 * read as u64 / all as u64) as usize
    }

    /// By how much the block has cost more than it saved.
    fn loss(self) -> usize {
        let Work { bytes, stitched_bytes, single_steps, matches, .. } = self.work;
        let detours =
            self.misses.saturating_mul(COST_OF_MISS).saturating_add(self.seeks.saturating_mul(COST_OF_SEEK));
        let gain = self.share_read(matches * GAIN_OF_MATCH + single_steps * GAIN_OF_STEP);
        (bytes + stitched_bytes * COST_OF_STITCH).saturating_add(detours).saturating_sub(gain)
    }
}

pub(super) struct Pace {
    window: usize,
    /// How many times its loss the next pause lasts. It is 0 after a win, since one loss is then usually just a long comment.
    caution: usize,
    /// For how many more bytes the lanes pause.
    pause: usize,
}

impl Pace {
    pub const FIRST: Self = Self { window: FIRST_WINDOW, caution: 3, pause: 0 };

    /// Learns from a block.
    pub fn judge(&mut self, usage: Usage) {
        let (read, loss) = (usage.share_read(usage.work.bytes), usage.loss());
        self.pause = loss.min(MAX_LOSS) * self.caution;
        self.window = if loss == 0 { read * GROWTH } else { read / 4 }.clamp(FIRST_WINDOW, MAX_BLOCK);
        self.caution = if loss == 0 { 0 } else { (2 * self.caution + 1).min(MAX_CAUTION) };
    }

    /// For how many of the bytes that are left the lanes pause.
    pub fn take_pause(&mut self, left: usize) -> usize {
        let pause = self.pause.min(left);
        self.pause -= pause;
        pause
    }

    /// The next lexer starts with a short block. It keeps the rest of the pause, so that a folder of short files
    /// learns as one long file does.
    pub fn hand_over(&mut self) {
        self.window = FIRST_WINDOW;
    }

    /// How many of the bytes that are left go into the next block. A short rest is not left over.
    pub fn block_len(&self, left: usize) -> usize {
        if left <= (self.window * 3 / 2).min(MAX_BLOCK) { left } else { self.window }
    }
}
