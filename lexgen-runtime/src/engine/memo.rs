//! The record of long scans that keeps longest match linear (Reps, "Maximal-munch tokenization in
//! linear time", TOPLAS 1998).
//!
//! A DFA's future depends only on its state and the offset, so a scan that reaches a recorded pair
//! can stop. Pairs are kept only at every [`STRIDE`]th offset.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};

use super::{Automaton, StateId};

const STRIDE: usize = 16;

#[derive(Default)]
pub(super) struct Memo {
    slots: VecDeque<Slot>,
    /// The offset of the first slot.
    base: usize,
}

/// For one offset, whether the scan from each recorded state accepts anything.
#[derive(Default)]
struct Slot {
    first: Option<(u32, bool)>,
    /// Boxed, since it is almost always absent and there is a slot for every few bytes.
    #[allow(clippy::box_collection)]
    others: Option<Box<BTreeMap<u32, bool>>>,
}

impl Memo {
    /// Nothing is recorded at or after this offset.
    #[inline]
    pub fn horizon(&self) -> usize {
        self.base + self.slots.len() * STRIDE
    }

    #[inline]
    fn slot_index(&self, at: usize) -> Option<usize> {
        let distance = at.checked_sub(self.base)?;
        distance.is_multiple_of(STRIDE).then_some(distance / STRIDE)
    }

    #[inline]
    pub fn get<A: Automaton + ?Sized>(&self, dfa: &A, state: StateId, at: usize) -> Option<bool> {
        let slot = self.slots.get(self.slot_index(at)?)?;
        let (first, accepts) = slot.first?;
        let key = dfa.find_key(state)?;
        if key == first { Some(accepts) } else { slot.others.as_ref()?.get(&key).copied() }
    }

    pub fn insert<A: Automaton + ?Sized>(&mut self, dfa: &mut A, state: StateId, at: usize, accepts: bool) {
        let Some(index) = self.slot_index(at) else { return };
        if index >= self.slots.len() {
            self.slots.resize_with(index + 1, Slot::default);
        }
        let (slot, key) = (&mut self.slots[index], dfa.make_key(state));
        if slot.first.is_none() {
            slot.first = Some((key, accepts));
        } else {
            slot.others.get_or_insert_default().insert(key, accepts);
        }
    }

    /// Makes room for offsets from `start` on, and frees what lies before it.
    pub fn open_at<A: Automaton + ?Sized>(&mut self, dfa: &mut A, start: usize) {
        self.drop_before(start);
        if self.slots.is_empty() {
            dfa.forget_keys();
            self.base = start;
        }
        while self.base >= start + STRIDE {
            self.slots.push_front(Slot::default());
            self.base -= STRIDE;
        }
    }

    /// Follows a stream that dropped its first `len` bytes.
    pub fn shift(&mut self, len: usize) {
        self.drop_before(len);
        self.base = self.base.saturating_sub(len);
    }

    fn drop_before(&mut self, offset: usize) {
        let count = offset.saturating_sub(self.base).div_ceil(STRIDE).min(self.slots.len());
        self.slots.drain(..count);
        self.base += count * STRIDE;
    }
}
