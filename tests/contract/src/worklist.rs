//! The places that a walk has yet to check.

use std::collections::{HashSet, VecDeque};
use std::hash::Hash;

/// Gives out each place once, with the shortest text that was seen to lead there.
pub struct Worklist<P> {
    seen: HashSet<P>,
    waiting: VecDeque<(P, Vec<u8>)>,
}

impl<P: Copy + Eq + Hash> Worklist<P> {
    pub fn new() -> Self {
        Self { seen: HashSet::new(), waiting: VecDeque::new() }
    }

    /// The token under way there consists of `text` and then `last`.
    pub fn add(&mut self, place: P, text: &[u8], last: &[u8]) {
        if self.seen.insert(place) {
            self.waiting.push_back((place, [text, last].concat()));
        }
    }

    pub fn take(&mut self) -> Option<(P, Vec<u8>)> {
        self.waiting.pop_front()
    }
}
