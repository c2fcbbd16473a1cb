//! The record of failed scans, which keeps longest match linear (Reps, "Maximal-munch tokenization in linear
//! time", TOPLAS 1998).
//!
//! A DFA's future depends only on its state and the offset, so a scan that reaches a recorded pair can stop.
//! The record belongs to the text and not to a position. So the clones of a lexer share it, and nothing is
//! dropped while a lexer can still go back there. All offsets count from the start of the whole input.

use alloc::vec::Vec;

/// How many bytes of the text one page covers.
const PAGE: u64 = 1024;

#[cfg(feature = "std")]
type Shared<T> = alloc::sync::Arc<std::sync::Mutex<T>>;
/// Without `std` there is no lock, so a clone starts a record of its own.
#[cfg(not(feature = "std"))]
type Shared<T> = T;

pub(super) struct Failures<Key>(Shared<Record<Key>>);

pub(super) struct Record<Key> {
    /// The number of the first page.
    first: u64,
    /// Each page is sorted by place and key.
    pages: Vec<Vec<Entry<Key>>>,
    /// Nothing is recorded from this offset on.
    pub horizon: u64,
    /// The furthest that a recorded scan has read. A scan that stops at an entry depends on all of that.
    pub reach: usize,
}

struct Entry<Key> {
    place: u16,
    key: Key,
    /// Whether the scan accepts anything from here on. Only a probe records that it does.
    accepts: bool,
}

impl<Key> Failures<Key> {
    pub fn new() -> Self {
        let record = Record { first: 0, pages: Vec::new(), horizon: 0, reach: 0 };
        #[cfg(feature = "std")]
        let record = Shared::new(record.into());
        Self(record)
    }

    /// The same record, for a clone of the lexer.
    pub fn share(&self) -> Self {
        #[cfg(feature = "std")]
        return Self(self.0.clone());
        #[cfg(not(feature = "std"))]
        return Self::new();
    }

    /// Uses the record, if there is one.
    #[inline]
    pub fn with<R>(&mut self, task: impl FnOnce(&mut Record<Key>) -> R) -> Option<R> {
        #[cfg(feature = "std")]
        return Some(task(&mut *self.0.lock().ok()?));
        #[cfg(not(feature = "std"))]
        return Some(task(&mut self.0));
    }
}

impl<Key: Ord> Record<Key> {
    /// Makes room up to `end`, and frees what lies before `base`, which a stream has dropped.
    pub fn cover(&mut self, base: u64, end: u64) {
        let dropped = (base / PAGE).saturating_sub(self.first);
        self.pages.drain(..(dropped as usize).min(self.pages.len()));
        (self.first, self.horizon) = (self.first + dropped, self.horizon.max(end));
        self.pages.resize_with((self.horizon / PAGE + 1 - self.first) as usize, Vec::new);
    }

    /// Whether a scan from this state and offset accepts, if that is on record. If not, it records `learned`.
    pub fn look_up(&mut self, key: Key, at: u64, learned: Option<bool>) -> Option<bool> {
        let (page, place) =
            (self.pages.get_mut((at / PAGE).checked_sub(self.first)? as usize)?, (at % PAGE) as u16);
        match page.binary_search_by(|entry| (entry.place, &entry.key).cmp(&(place, &key))) {
            Ok(index) => return Some(page[index].accepts),
            Err(index) => page.insert(index, Entry { place, key, accepts: learned? }),
        }
        None
    }
}
