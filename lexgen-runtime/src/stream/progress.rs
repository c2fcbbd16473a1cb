//! What a stream keeps between two of its iterators.

use alloc::vec::Vec;

use crate::driver::{Driver, Matcher, Position};
use crate::scan::Match;

pub(super) struct Progress<State> {
    pub driver: Driver,
    pub state: State,
    /// How things stood before the last action. It is kept to be written over.
    pub before_action: Option<Snapshot<State>>,
    /// Set if that action has items that the caller has not taken.
    pub replay: Option<Replay>,
    /// The next action waits for the input up to this offset, or else for its end.
    pub wanted: u64,
    /// How far the searches of that action have got.
    pub searches: Vec<usize>,
    /// Whether all tokens that are certain have been taken.
    pub is_drained: bool,
}

pub(super) struct Snapshot<State> {
    pub position: Position,
    pub state: State,
    pub found: Match,
}

/// Waiting items may borrow from the buffer, so the next iterator runs their action again, on a copy.
#[derive(Clone, Copy)]
pub(super) struct Replay {
    /// How many of them the caller has had.
    pub delivered: usize,
    /// Whether an item that the action peeked at is still among them.
    pub has_peek: bool,
}

impl<State> Progress<State> {
    pub fn new(matcher: Matcher, state: State) -> Self {
        let (driver, searches) = (Driver::new(Position::default(), matcher), Vec::new());
        Self { driver, state, before_action: None, replay: None, wanted: 0, searches, is_drained: true }
    }

    /// Where the text starts that tokens may still need.
    pub fn needed_from(&self) -> usize {
        let replayed = self.before_action.as_ref().filter(|_| self.replay.is_some()).map(|it| &it.position);
        let start = |position: &Position| position.kept.unwrap_or(usize::MAX).min(position.offset());
        start(self.driver.position()).min(replayed.map_or(usize::MAX, start))
    }

    /// Follows a buffer that dropped its first `len` bytes.
    pub fn shift(&mut self, len: usize) {
        self.driver.shift(len);
        if let Some(Snapshot { position, found, .. }) =
            self.before_action.as_mut().filter(|_| self.replay.is_some())
        {
            position.shift(len);
            (found.start, found.end) = (found.start - len, found.end - len);
        }
    }

    /// The caller has changed the mode or the state, so a waiting action may now do something else.
    pub fn note_change(&mut self) {
        (self.wanted, self.is_drained) = (0, false);
        self.searches.clear();
    }
}
