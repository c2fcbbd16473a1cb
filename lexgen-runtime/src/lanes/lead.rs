//! Keeps the tape ahead of a lexer, wherever the lexer goes.

use super::kernel::Kernel;
use super::pace::Pace;
use super::streak::Bettor;
pub use super::streak::forget_losses;
pub(crate) use super::tape::Cursor;
use super::tape::Tape;
use super::{Engine, Offer, Stretch};
use crate::format::{Column, Fused, ModeId, Row};
use crate::scan::{Effort, Input, Match};

/// After a jump back of more than this, the tape is filled anew rather than waited for. A parser
/// that backtracks over the start of a block must not cause a fill each time.
const FAR_BACK: usize = 1024;

/// With fewer bytes left, the seams of the lanes cost more than the lanes save.
const SHORTEST_BLOCK: usize = 384;

impl Engine {
    /// The engines that this build has on this processor.
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = [Self::Portable, Self::Vector128, Self::Avx2, Self::Avx512].into_iter();
        let others = [Self::Auto, Self::Textbook, Self::Plain, Self::Backtracking, Self::Eager];
        others.into_iter().chain(kernels.filter(|&engine| Kernel::of(engine).is_some()))
    }
}

pub(crate) struct Lanes {
    tape: Tape,
    pace: Option<Pace>,
    /// How often a caller or an action has changed the mode or moved the lexer. It wraps.
    steers: u32,
}

impl Lanes {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { tape: Tape::new(), pace: None, steers: 0 }
    }

    /// The next entry, if the tape is open. It is a match in this mode only if its code is one of the grammar's.
    #[inline(always)]
    pub fn waiting(&self, mode: ModeId, stride: Option<u16>) -> Option<Match> {
        self.tape.waiting(mode, stride)
    }

    #[inline(always)]
    pub fn cursor(&self) -> Cursor {
        self.tape.cursor()
    }

    /// Stores the cursor that is there already. After a call, that lets the caller's loop keep it in a register.
    #[inline(always)]
    pub fn restate(&mut self, cursor: Cursor) {
        self.tape.restate(cursor);
    }

    /// Goes on to the entry after the waiting one.
    #[inline(always)]
    pub fn pass(&mut self) {
        self.tape.pass();
    }

    /// Says that the lexer may no longer stand at the end of the entry passed last.
    #[inline(always)]
    pub fn close(&mut self) {
        self.tape.close();
    }

    /// Says that something has happened which no table foresees.
    #[inline(always)]
    pub fn note_steer(&mut self) {
        self.steers = self.steers.wrapping_add(1);
    }

    #[inline(always)]
    pub fn pause(&mut self) {
        self.tape.pause();
    }

    #[inline(always)]
    pub fn resume(&mut self) {
        self.tape.resume();
    }

    /// Passes the next entries while their codes are below `kinds` and they end by `until`.
    pub fn take_stretch(&mut self, mode: ModeId, kinds: u16, until: usize) -> Stretch<'_> {
        self.tape.take_stretch(mode, kinds, until)
    }

    /// Finds the offset on the tape, or fills the tape from there if that is due.
    #[inline]
    pub fn offer(
        &mut self,
        fused: Fused<'_>,
        input: &Input<'_>,
        at: usize,
        mode: ModeId,
        engine: Engine,
        effort: &mut Effort,
    ) -> Offer {
        let is_eager = engine == Engine::Eager;
        let kernel = || Kernel::of(if is_eager { Engine::Auto } else { engine });
        let left = input.bytes.len() - at;
        let pace = self.pace.get_or_insert_with(|| {
            let gain_of_match = kernel().map_or(0, Kernel::bytes_per_match);
            Pace::new(Bettor { tables: core::ptr::from_ref(fused.tables).addr(), gain_of_match }, at, left)
        });
        let tape = &mut self.tape;
        if tape.usage().entries > 0 {
            if tape.covers(at) && !is_eager && pace.is_losing(tape.usage()) {
                pace.give_up(at);
                tape.clear();
                return Offer::NotUntil(0);
            } else if tape.covers(at) {
                if let Some(found) = tape.open(at, mode) {
                    pace.note_meeting();
                    return Offer::Match(found);
                }
                if let Some(until) = pace.note_miss(at) {
                    return Offer::NotUntil(until);
                }
            } else if tape.base().wrapping_sub(at).wrapping_sub(1) < FAR_BACK {
                return Offer::NotUntil(tape.base());
            } else if is_eager && at.wrapping_sub(tape.base()) < tape.usage().bytes / 2 {
                // Only skips are left, and this engine never pauses: each of them would cause a fill.
                return Offer::NotUntil(0);
            }
            pace.judge(at, tape.usage());
            pace.bequeath(input.bytes.len());
            tape.clear();
        }
        let start = fused.start(mode);
        if left < SHORTEST_BLOCK && !is_eager {
            return Offer::NotUntil(input.bytes.len());
        }
        if fused.entry(start, Column::END).next() == Row::VOID {
            return Offer::NotUntil(at + SHORTEST_BLOCK);
        }
        if let Some(until) = pace.wait(at, self.steers).filter(|_| !is_eager) {
            return Offer::NotUntil(until);
        }
        let Some(kernel) = kernel() else {
            return Offer::NotUntil(usize::MAX);
        };
        let len = pace.block_len(left);
        effort.steps += tape.fill(kernel, fused, input, at, start, len) as u64;
        if len == left && input.is_complete {
            pace.bequeath_last(input.bytes.len(), tape.usage());
        }
        tape.open(at, mode).map_or(Offer::NotUntil(0), Offer::Match)
    }

    /// Follows a stream that dropped its first `len` bytes.
    pub fn shift(&mut self, len: usize) {
        self.tape.clear();
        if let Some(pace) = &mut self.pace {
            pace.shift(len);
        }
    }
}
