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
pub(super) struct History(Vec<Stop>);

impl History {
    pub fn new(position: Position) -> Self {
        Self(alloc::vec![Stop { taken: 0, read: Counts::default(), position }])
    }

    /// The last stop that applies once the parser has taken this many tokens.
    #[inline]
    pub fn latest(&self, taken: usize) -> &Stop {
        &self.0[self.index(taken)]
    }

    /// Whether the modes have changed since the last stop. Each frame holds the offset at which it was entered, so
    /// the highest one tells.
    #[inline(always)]
    pub fn is_behind(&self, modes: &ModeStack) -> bool {
        let known = &self.0[self.0.len() - 1].position.context.modes;
        (known.current(), known.depth()) != (modes.current(), modes.depth())
    }

    /// Adds a stop in place of all that apply no earlier.
    #[inline]
    pub fn record(&mut self, stop: Stop) {
        while self.0.pop_if(|last| last.taken >= stop.taken).is_some() {}
        self.0.push(stop);
    }

    pub fn drop_before(&mut self, taken: usize) {
        self.0.drain(..self.index(taken));
    }

    #[inline]
    fn index(&self, taken: usize) -> usize {
        self.0.partition_point(|stop| stop.taken <= taken) - 1
    }
}
