//! What a stream keeps between two of its iterators.

use alloc::vec::Vec;

use lexgen_engine::{Match, Span};

use crate::driver::{Context, Driver, Position};

pub(super) struct Progress<State> {
    pub driver: Driver,
    pub state: State,
    /// How things stood before the last action. It is kept to be written over.
    pub before_action: Option<Snapshot<State>>,
    /// Whether that action was undone, because it ran out of input.
    pub is_undone: bool,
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
    pub fn new(state: State) -> Self {
        Self {
            // The input may start with a byte-order mark.
            driver: Driver::new(lexgen_engine::BYTE_ORDER_MARK, Position::default()),
            state,
            before_action: None,
            is_undone: false,
            replay: None,
            wanted: 0,
            searches: Vec::new(),
            is_drained: true,
        }
    }

    /// Where the text starts that tokens may still need.
    pub fn needed_from(&self) -> usize {
        let start =
            |token, context: &Context| context.kept.get().unwrap_or(usize::MAX).min(context.offset(token));
        let replayed = self.before_action.as_ref().filter(|_| self.replay.is_some());
        let replayed = replayed.map_or(usize::MAX, |it| start(it.position.token, &it.position.context));
        start(self.driver.token(), self.driver.context()).min(replayed)
    }

    /// Follows a buffer that has dropped its first `len` bytes.
    pub fn shift(&mut self, len: usize) {
        self.driver.matcher.shift(len);
        self.driver.matcher.context.shift(len);
        self.is_undone = false;
        if let Some(Snapshot { position, found, .. }) =
            self.before_action.as_mut().filter(|_| self.replay.is_some())
        {
            let Span { start, end } = position.token;
            position.token = Span { start: start.wrapping_sub(len), end: end.wrapping_sub(len) };
            position.context.shift(len);
            (found.start, found.end) = (found.start - len, found.end - len);
        }
    }

    /// The caller has changed the mode or the state, so a waiting action may now do something else.
    pub fn note_change(&mut self) {
        (self.wanted, self.is_drained) = (0, false);
        self.searches.clear();
    }
}
