//! Where the lexer stood after each token, so that a cursor can take it back there.
//!
//! After most tokens it stood at their end, in the same modes as before. Only the exceptions are recorded.

use alloc::vec::Vec;

use crate::driver::{ModeStack, Position};

/// How many items of each sort have been read.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub tokens: usize,
    pub trivia: usize,
    pub errors: usize,
}

/// A place from which the lexer can go on.
#[derive(Clone)]
pub(super) struct Stop {
    /// It applies once the parser has taken this many tokens. That is fewer than were read if one action emitted
    /// several, because the lexer cannot stop between those.
    pub taken: usize,
    pub read: Counts,
    pub position: Position,
}

/// The stops in order. There is always one that applies.
pub(super) struct History {
    earlier: Vec<Stop>,
    last: Stop,
}

impl History {
    #[inline]
    pub fn new(position: Position) -> Self {
        Self { earlier: Vec::new(), last: Stop { taken: 0, read: Counts::default(), position } }
    }

    /// The last stop that applies once the parser has taken this many tokens.
    #[inline]
    pub fn latest(&self, taken: usize) -> &Stop {
        if self.last.taken <= taken { &self.last } else { &self.earlier[self.count_applying(taken) - 1] }
    }

    /// Whether the modes have changed since the last stop. Each frame holds the offset at which it was entered, so
    /// the highest one tells.
    #[inline(always)]
    pub fn is_behind(&self, modes: &ModeStack) -> bool {
        let known = &self.last.position.context.modes;
        (known.current(), known.depth()) != (modes.current(), modes.depth())
    }

    /// Adds a stop in place of all that apply no earlier.
    #[inline]
    pub fn record(&mut self, stop: Stop) {
        let replaced = core::mem::replace(&mut self.last, stop);
        if replaced.taken < self.last.taken {
            self.earlier.push(replaced);
        }
        while self.earlier.pop_if(|stop| stop.taken >= self.last.taken).is_some() {}
    }

    pub fn drop_before(&mut self, taken: usize) {
        let is_one_needed = self.last.taken > taken;
        self.earlier.drain(..self.count_applying(taken) - usize::from(is_one_needed));
    }

    #[inline]
    fn count_applying(&self, taken: usize) -> usize {
        self.earlier.partition_point(|stop| stop.taken <= taken)
    }
}
