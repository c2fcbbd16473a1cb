//! Decides when to fill the tape, and how far.
//!
//! A fill is a bet. The next is at most a few times as long as the part of the last that was read,
//! as TCP grows its window, and after a loss the lanes sit out for a while. So whatever a caller
//! does, work ahead is a bounded share of useful work.

use super::HEAD_START;
use super::block::MAX_BLOCK;
use super::streak::{Bettor, Streak};
use super::tape::Usage;

const FIRST_WINDOW: usize = 4096;
const GROWTH: usize = 8;

/// The unit of cost is the time that the lanes take for a byte. This is the cost of a byte that is stitched.
const COST_OF_STITCH: usize = 2;

/// What the direct scanner spends on a byte that is no part of a run.
const GAIN_OF_STEP: usize = 2;

/// Matches of a trial that are longer than this on average are none for the lanes.
const LONG_MATCH: usize = 64;

/// The cost of leaving the tape, or of trying in vain to get back on it.
const COST_OF_DETOUR: usize = 40;

/// This many detours are no reason to give up a tape, however little of it was read.
const FEW_DETOURS: usize = 24;

/// How many matches in a row must be short before the lanes start. A lexer that wanted just one long
/// token, or that jumps from place to place, never gets that far.
const TRIAL: usize = 16;

/// A lexer that is steered more often than this during a trial would not stay on the tape.
const MAX_STEERS: u32 = TRIAL as u32 / 4;

/// After each loss in a row, how many bytes to scan directly. One loss is usually just a long comment.
const PAUSES: [usize; 6] = [0, 1 << 10, 4 << 10, 16 << 10, 64 << 10, 256 << 10];

/// A lexer that turns up this far past the end of a pause has hardly scanned its way there.
const LEAP: usize = 2 * HEAD_START;

/// After this many bytes out of step, the rest of the tape is given up.
const LOST: usize = 768;

/// After this many matches out of step, not every one is looked for on the tape.
const EAGER_MISSES: usize = 6;

#[derive(Clone)]
pub(super) struct Pace {
    bettor: Bettor,
    window: usize,
    losses: usize,
    /// No fill starts before this offset, or the trial that comes before it.
    due: usize,
    /// The matches of the trial that are still to come.
    trial: usize,
    trial_start: usize,
    /// How often the lexer had been steered by then.
    trial_steers: u32,
    /// How often the lexer was off the tape since the last fill.
    detours: usize,
    /// How many of those in a row, and where they began.
    misses: usize,
    missed_since: usize,
}

impl Pace {
    /// For a lexer that has come to `at`, with `left` bytes before it.
    pub fn new(bettor: Bettor, at: usize, left: usize) -> Self {
        let Streak { losses, pause } = bettor.streak();
        bettor.leave(Streak { losses, pause: pause.saturating_sub(left) });
        let due = if losses == 0 { HEAD_START } else { HEAD_START.max(at + pause) };
        let (window, trial) = (FIRST_WINDOW, TRIAL);
        Self {
            bettor,
            window,
            losses,
            due,
            trial,
            trial_start: 0,
            trial_steers: 0,
            detours: 0,
            misses: 0,
            missed_since: 0,
        }
    }

    /// The lexer is in step with the tape again.
    #[inline]
    pub fn note_meeting(&mut self) {
        (self.detours, self.misses) = (self.detours + 1, 0);
    }

    /// The lexer is out of step at `at`. Says where to look for it on the tape again, if at all.
    #[inline]
    pub fn note_miss(&mut self, at: usize) -> Option<usize> {
        if self.misses == 0 {
            self.missed_since = at;
        }
        (self.detours, self.misses) = (self.detours + 1, self.misses + 1);
        let distance = at.abs_diff(self.missed_since);
        if self.misses <= EAGER_MISSES { Some(0) } else { (distance < LOST).then_some(at + distance / 2) }
    }

    /// Whether getting back on the tape again and again costs more than reading it saves.
    #[inline]
    pub fn is_losing(&self, usage: Usage) -> bool {
        self.detours > FEW_DETOURS
            && (self.detours - FEW_DETOURS) * COST_OF_DETOUR > usage.read * self.bettor.gain_of_match
    }

    /// That is in the nature of the grammar or of its caller, so the pause is a long one.
    pub fn give_up(&mut self, at: usize) {
        self.losses += 2;
        self.judge(at, Usage::default());
    }

    /// Settles the last bet, now that the lexer is at `at`.
    #[inline(never)]
    pub fn judge(&mut self, at: usize, Usage { bytes, entries, sample, read }: Usage) {
        let share = |whole: usize| whole * read.min(entries) / entries.max(1);
        let (used, gain) = (
            share(bytes),
            read.saturating_add(share(sample.skips)).saturating_mul(self.bettor.gain_of_match),
        );
        let gain = gain.saturating_add(share(sample.steps) * GAIN_OF_STEP);
        let has_paid =
            gain > bytes + sample.stitched * COST_OF_STITCH + self.detours.saturating_mul(COST_OF_DETOUR);
        self.window = (used * if has_paid { GROWTH } else { 1 }).clamp(FIRST_WINDOW, MAX_BLOCK);
        (self.detours, self.misses, self.due) = (0, 0, 0);
        if has_paid {
            self.losses = 0;
        } else {
            self.losses = (self.losses + 1).min(PAUSES.len() - 1);
            self.window = (self.window / 2).max(FIRST_WINDOW);
            (self.due, self.trial) = (at + PAUSES[self.losses], TRIAL);
        }
    }

    /// Leaves what will outlast this input, of `len` bytes, to the next lexer.
    pub fn bequeath(&self, len: usize) {
        self.bettor.leave(Streak { losses: self.losses, pause: self.due.saturating_sub(len) });
    }

    /// The same for a fill that reaches the end. No later call would judge it, so it is taken as read.
    pub fn bequeath_last(&self, len: usize, usage: Usage) {
        let mut settled = self.clone();
        settled.judge(len, Usage { read: usage.entries, ..usage });
        settled.bequeath(len);
    }

    /// Up to which offset to go on without the lanes, unless a fill is due at `at`.
    #[inline]
    pub fn wait(&mut self, at: usize, steers: u32) -> Option<usize> {
        if at < self.due {
            // After a jump back, the pause is no longer than it was.
            self.due = self.due.min(at + PAUSES[self.losses].max(HEAD_START));
            return Some(self.due);
        }
        if self.trial == 0 {
            return None;
        }
        if self.trial == TRIAL && self.losses > 0 && at - self.due > LEAP {
            // A jump over the pause is no work done, so the lexer starts as a new one does.
            self.due = at + HEAD_START;
            return Some(self.due);
        }
        if self.trial == TRIAL {
            (self.trial_start, self.trial_steers) = (at, steers);
        }
        self.trial -= 1;
        if self.trial == 0 && steers.wrapping_sub(self.trial_steers) > MAX_STEERS {
            self.judge(at, Usage::default());
        } else if self.trial == 0 && at.abs_diff(self.trial_start) > TRIAL * LONG_MATCH {
            self.trial = TRIAL;
        }
        Some(0)
    }

    /// How many of the bytes that are left to fill from. A short rest is not left over.
    pub fn block_len(&self, left: usize) -> usize {
        if left <= (self.window * 2).min(MAX_BLOCK) { left } else { self.window }
    }

    /// Follows a stream that dropped its first `len` bytes.
    pub fn shift(&mut self, len: usize) {
        (self.due, self.trial_start) = (self.due.saturating_sub(len), self.trial_start.saturating_sub(len));
        (self.detours, self.misses) = (0, 0);
    }
}
