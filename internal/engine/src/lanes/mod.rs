//! Finds many matches ahead of time.
//!
//! The lanes answer one question: have you the match that starts at this offset, in this mode? `block` steps
//! ten lanes over a block of text, and leaves their matches on the `tape`. `pace` decides whether another block is
//! worth it. All of that lies behind one pointer, which is null until the input has proved long.

mod block;
mod kernel;
mod keywords;
mod pace;
mod step;
mod tape;

use alloc::boxed::Box;

use lexgen_format::{ModeId, Row, Uses};

pub(crate) use self::keywords::find_keywords;
pub use self::tape::Stretch;
pub(crate) use self::tape::{Amend, Cursor, Reading};
use self::tape::{Tape, Wanted};
use crate::Engine;
use crate::input::{Input, Match};
use crate::tables::{Hot, Tables};
use crate::vector::Detected;

/// With fewer bytes left, the seams between the lanes cost more than the lanes save.
const SHORTEST_BLOCK: usize = 512;

/// A first block also finds the table and the buffers out of the processor's caches, and must be longer to pay.
const SHORTEST_FIRST_BLOCK: usize = 1536;

/// A lexer that goes back to less than this before the tape scans its way to it. A parser that backtracks
/// over the start of a block must not cause a fill each time.
const NEAR: usize = 1024;

/// The type of [`Lanes::ask`].
pub(crate) type Ask = fn(&mut Lanes, &mut Cursor, &Input<'_>, usize, ModeId, Engine, Amend) -> Answer;

pub(crate) enum Answer {
    /// The next match that is no plain skip.
    Match(Match),
    /// The lanes do not have it, and need not be asked again before this offset.
    NotBefore(usize),
}

impl Answer {
    /// The lanes do not have this match, and may have the next.
    const NOT_THIS_ONE: Self = Self::NotBefore(0);
}

pub(crate) struct Lanes(Option<Box<Tape>>);

#[cfg(feature = "std")]
std::thread_local! {
    /// The tape of the thread's last lexer. Zeroing new buffers takes as long as lexing a small file.
    static SPARE: core::cell::Cell<Option<Box<Tape>>> = const { core::cell::Cell::new(None) };
}

impl Lanes {
    #[inline(always)]
    pub const fn new() -> Self {
        Self(None)
    }

    /// What the tape has after the cursor, for a lexer that stands at `at`.
    #[inline(always)]
    pub fn next(&mut self, cursor: &mut Cursor, at: usize, mode: ModeId, hot: Option<&Hot<'_>>) -> Reading {
        let Some(last) = cursor.index() else { return Reading::OutOfStep };
        let tape = self.0.as_mut().expect("the cursor is on a tape");
        let wanted = match hot {
            Some(hot) if !hot.header.uses.has(Uses::MODES) => Wanted::CodeBelow(hot.codes()),
            _ => Wanted::Mode { mode, stride: hot.map_or(tape.stride, |hot| hot.header.stride) },
        };
        tape.next(last, cursor, at, wanted)
    }

    /// As [`Self::next`], for as long as the matches are variants below `kinds` and end by `until`.
    pub fn next_stretch(
        &self,
        cursor: &mut Cursor,
        at: usize,
        mode: ModeId,
        kinds: u16,
        until: usize,
    ) -> Stretch<'_> {
        self.0.as_ref().map(|tape| tape.next_stretch(cursor, at, mode, kinds, until)).unwrap_or_default()
    }

    /// Looks for the match at `at` on the tape, or fills the tape from there if that is likely to pay.
    pub fn ask(
        &mut self,
        cursor: &mut Cursor,
        input: &Input<'_>,
        at: usize,
        mode: ModeId,
        engine: Engine,
        amend: Amend,
    ) -> Answer {
        let (is_eager, left) = (engine == Engine::Eager, input.bytes.len() - at);
        self.leave(cursor);
        if let Some(tape) = self.0.as_mut().filter(|tape| tape.is_filled() && tape.is_for(input.tables)) {
            if tape.covers(at) && (is_eager || !tape.usage().is_losing()) {
                return tape.seek(cursor, at, mode).map_or(Answer::NOT_THIS_ONE, Answer::Match);
            }
            if (tape.base().saturating_sub(NEAR)..tape.base()).contains(&at) {
                return Answer::NotBefore(tape.base());
            }
            // This engine never pauses, so each skip after the last entry would cause a fill.
            if is_eager && at.wrapping_sub(tape.base()) < tape.usage().work.bytes / 2 {
                return Answer::NOT_THIS_ONE;
            }
        }
        let (Tables::V2(tables), Some(kernel)) = (input.tables, engine.widest().and_then(Detected::up_to))
        else {
            return Answer::NotBefore(usize::MAX);
        };
        let row = input.tables.mode(mode).row;
        if row == Row::VOID || tables.lane_table().home(row) == Row::VOID {
            return Answer::NotBefore(at + SHORTEST_BLOCK);
        }
        let shortest = if self.0.is_some() { SHORTEST_BLOCK } else { SHORTEST_FIRST_BLOCK };
        if left < shortest && !is_eager {
            self.0.iter_mut().for_each(|tape| tape.finish());
            return Answer::NotBefore(at + left.max(SHORTEST_BLOCK));
        }
        let tape = self.0.get_or_insert_with(Self::fresh_tape);
        tape.finish();
        tape.turn_to(input.tables);
        let pause = tape.pace.take_pause(left);
        if pause > 0 && !is_eager {
            return Answer::NotBefore(at + pause);
        }
        tape.fill(kernel, tables, input, at, row, amend);
        tape.seek(cursor, at, mode).map_or(Answer::NOT_THIS_ONE, Answer::Match)
    }

    /// Takes the cursor off the tape, so that nothing is read before the next [`Self::ask`].
    #[inline(always)]
    pub fn leave(&mut self, cursor: &mut Cursor) {
        self.0.iter_mut().for_each(|tape| tape.leave(cursor));
    }

    /// Starts anew, and says how many steps have been taken so far. With `std`, the buffers go back to the thread.
    pub fn release(&mut self, cursor: &mut Cursor) -> u64 {
        *cursor = Cursor::NOWHERE;
        let steps = self.steps();
        match self.0.take_if(|_| cfg!(feature = "std")) {
            Some(tape) => Self::recycle(tape),
            None => self.0.iter_mut().for_each(|tape| tape.reset()),
        }
        steps
    }

    #[inline(never)]
    #[cfg_attr(not(feature = "std"), allow(clippy::boxed_local))]
    fn recycle(mut tape: Box<Tape>) {
        tape.reset();
        // This fails only while the thread ends, and then nobody needs the buffers.
        #[cfg(feature = "std")]
        let _ = SPARE.try_with(|spare| spare.set(Some(tape)));
    }

    pub fn steps(&self) -> u64 {
        self.0.as_ref().map_or(0, |tape| tape.steps)
    }

    fn fresh_tape() -> Box<Tape> {
        #[cfg(feature = "std")]
        if let Ok(Some(spare)) = SPARE.try_with(core::cell::Cell::take) {
            return spare;
        }
        Box::new(Tape::new())
    }
}

impl Drop for Lanes {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(tape) = self.0.take() {
            Self::recycle(tape);
        }
    }
}
