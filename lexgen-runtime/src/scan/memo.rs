//! The record of long scans that keeps longest match linear (Reps, "Maximal-munch tokenization in
//! linear time", TOPLAS 1998).
//!
//! A DFA's future depends only on its state and the offset, so a scan that reaches a recorded pair
//! can stop. Pairs are kept only where a step enters a new stretch of [`STRIDE`] bytes.
//!
//! The record belongs to the text and not to a position, so the clones of a lexer share it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::sharing::Holder;

const STRIDE: usize = 16;

pub(super) struct Memo<Key> {
    slots: Holder<Slots<Key>>,
    /// A copy of the slots' own, which clones may have moved on since.
    horizon: usize,
    /// How many bytes a stream has dropped, less whole strides.
    phase: usize,
}

struct Slots<Key> {
    /// The number of the first one's stretch.
    first: usize,
    slots: Vec<Slot<Key>>,
    /// The furthest reach of a recorded scan, which a scan that stops at a record inherits.
    reach: usize,
}

/// For one offset, whether the scan from each recorded state accepts anything.
enum Slot<Key> {
    Empty,
    One((Key, bool)),
    /// In order. Boxed, since it is rare and there is a slot for every few bytes.
    #[allow(clippy::box_collection)]
    Many(Box<Vec<(Key, bool)>>),
}

impl<Key> Default for Slots<Key> {
    fn default() -> Self {
        Self { first: 0, slots: Vec::new(), reach: 0 }
    }
}

impl<Key> Slot<Key> {
    fn pairs(&self) -> &[(Key, bool)] {
        match self {
            Self::Empty => &[],
            Self::One(pair) => core::slice::from_ref(pair),
            Self::Many(pairs) => pairs,
        }
    }
}

impl<Key> Slots<Key> {
    /// Frees the slots before a stretch, once they are half of all: that keeps the moving linear.
    fn drop_before(&mut self, stretch: usize) {
        let count = stretch.saturating_sub(self.first).min(self.slots.len());
        if count * 2 >= self.slots.len() {
            self.slots.drain(..count);
            self.first = if self.slots.is_empty() { stretch } else { self.first + count };
        }
    }
}

impl<Key: Ord + Clone> Memo<Key> {
    pub const IS_KEPT: bool = true;

    #[inline(always)]
    pub const fn new() -> Self {
        Self { slots: Holder::new(), horizon: 0, phase: 0 }
    }

    /// The same record, for a clone of the lexer.
    #[inline]
    pub fn share(&self, text: &[u8]) -> Self {
        let mut slots = self.slots.share(text);
        let horizon = slots.read(|it| (it.first + it.slots.len()) * STRIDE).unwrap_or(0);
        Self { slots, horizon, phase: self.phase }
    }

    /// Nothing that this lexer knows of is recorded at or after this offset.
    #[inline]
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    #[inline(always)]
    pub fn is_shared(&self, text: &[u8]) -> bool {
        self.slots.is_shared(text)
    }

    #[inline]
    pub fn exists(&self) -> bool {
        self.slots.exists()
    }

    pub fn reach(&mut self) -> usize {
        self.slots.read(|it| it.reach).unwrap_or(0)
    }

    /// The number of the stretch that an offset is in.
    #[inline]
    pub fn stretch(&self, at: usize) -> usize {
        (at + self.phase) / STRIDE
    }

    pub fn get(&mut self, key: &Key, stretch: usize) -> Option<bool> {
        self.slots.read(|it| {
            let pairs = it.slots.get(stretch.checked_sub(it.first)?)?.pairs();
            pairs.binary_search_by(|pair| pair.0.cmp(key)).ok().map(|index| pairs[index].1)
        })?
    }

    /// Makes room for the offsets in `range`, and frees what lies before them.
    #[inline(never)]
    pub fn open(&mut self, text: &[u8], range: Range<usize>, reach: usize) {
        let (first, last) = (self.stretch(range.start), self.stretch(range.end));
        self.horizon = self.horizon.max(range.end);
        self.slots.write(text, |it| {
            it.drop_before(first);
            // Growing by at least the length keeps a walk backwards linear.
            let missing =
                if first < it.first { (it.first - first).max(it.slots.len()).min(it.first) } else { 0 };
            it.first -= missing;
            let len = it.slots.len().max((last + 1 - it.first).saturating_sub(missing));
            it.slots.resize_with(len + missing, || Slot::Empty);
            (0..len * usize::from(missing > 0)).rev().for_each(|at| it.slots.swap(at, at + missing));
            it.reach = it.reach.max(reach);
        });
    }

    pub fn insert(&mut self, key: Key, stretch: usize, accepts: bool) {
        self.slots.read(|it| {
            let slot = it.slots.get_mut(stretch.checked_sub(it.first)?)?;
            let mut pairs = match core::mem::replace(slot, Slot::One((key.clone(), accepts))) {
                Slot::Empty => return None,
                Slot::One(pair) => Box::new(vec![pair]),
                Slot::Many(pairs) => pairs,
            };
            pairs.insert(pairs.partition_point(|pair| pair.0 < key), (key, accepts));
            *slot = Slot::Many(pairs);
            Some(())
        });
    }

    /// Follows a stream that dropped its first `len` bytes.
    pub fn shift(&mut self, len: usize) {
        let dropped = self.stretch(len);
        self.slots.read(|it| {
            let count = dropped.saturating_sub(it.first).min(it.slots.len());
            it.slots.drain(..count);
            (it.first, it.reach) = ((it.first + count).saturating_sub(dropped), it.reach.saturating_sub(len));
        });
        (self.horizon, self.phase) = (self.horizon.saturating_sub(len), (self.phase + len) % STRIDE);
    }
}
