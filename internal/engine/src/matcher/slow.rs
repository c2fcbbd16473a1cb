//! What the textbook scanner and a search keep from match to match, and how the clones of a lexer share it.
//!
//! Most lexers never need it, so it is made on first use, and costs a new lexer or a clone nothing.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
#[cfg(feature = "std")]
use core::mem::ManuallyDrop;
#[cfg(feature = "std")]
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::Heap;
use crate::scan::{Effort, StateKey, Textbook};

/// What only the slow ways need. It is made on first use.
#[derive(Default)]
pub(super) struct Slow {
    pub textbook: Textbook<StateKey>,
    pub effort: Effort,
    /// The offset in the whole input of the text that the last scan saw.
    pub base: u64,
    #[cfg(feature = "alloc")]
    pub lazy: Option<Box<dyn crate::Scanner>>,
    #[cfg(feature = "alloc")]
    pub candidates: crate::prefilter::Candidates,
}

/// The place of [`Slow`]. With `std` a clone can fill it in its original, so that the two share one record.
#[derive(Default)]
pub(super) struct Slot(
    #[cfg(feature = "std")] ManuallyDrop<std::sync::OnceLock<Heap<Slow>>>,
    #[cfg(not(feature = "std"))] Option<Heap<Slow>>,
);

/// How many more clones, of any lexer, share a record of failed scans that may still be empty.
///
/// A clone that fails a scan is often dropped before its original ever fails one, so the two must share a
/// record from the start. Doing that for every clone would cost two allocations. So a failed scan asks it of a number
/// of clones that grows with its length, and those clones pay for the next one that has to repeat the scan.
/// A count that two threads have garbled changes no result.
#[cfg(feature = "std")]
static CLONES_TO_SHARE: AtomicUsize = AtomicUsize::new(0);

/// A failed scan makes one clone share for this many of its bytes.
#[cfg(feature = "std")]
const BYTES_PER_CLONE: u64 = 16;

/// This keeps the code that drops a lexer small enough to be inlined.
#[cfg(feature = "alloc")]
impl Drop for Slot {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Heap<Slow>) {}
        if let Some(slow) = self.0.take() {
            free(slow);
        }
    }
}

impl Slot {
    #[inline(always)]
    pub fn get(&self) -> Option<&Slow> {
        #[cfg(feature = "std")]
        return self.0.get().map(|slow| &**slow);
        #[cfg(not(feature = "std"))]
        return self.0.as_deref();
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut Slow> {
        #[cfg(feature = "std")]
        return self.0.get_mut().map(|slow| &mut **slow);
        #[cfg(not(feature = "std"))]
        return self.0.as_deref_mut();
    }

    pub fn get_or_default(&mut self) -> &mut Slow {
        if self.get().is_none() {
            #[cfg(feature = "std")]
            self.0.get_or_init(Heap::default);
            #[cfg(not(feature = "std"))]
            self.0.get_or_insert_default();
        }
        self.get_mut().expect("it has just been filled")
    }

    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    pub fn note_failure(len: u64) {
        #[cfg(feature = "std")]
        if (len / BYTES_PER_CLONE) as usize > CLONES_TO_SHARE.load(Relaxed) {
            CLONES_TO_SHARE.store((len / BYTES_PER_CLONE) as usize, Relaxed);
        }
    }

    #[inline(always)]
    pub fn is_worth_sharing(&self) -> bool {
        #[cfg(feature = "std")]
        if CLONES_TO_SHARE.load(Relaxed) > 0 {
            return true;
        }
        self.get().is_some_and(|slow| slow.textbook.may_repeat(slow.base))
    }

    #[inline(never)]
    pub fn share(&self) -> Self {
        #[cfg(feature = "std")]
        if let Some(left) = CLONES_TO_SHARE.load(Relaxed).checked_sub(1) {
            CLONES_TO_SHARE.store(left, Relaxed);
            self.0.get_or_init(Heap::default);
        }
        let mut copy = Self::default();
        if let Some(slow) = self.get() {
            let shared = copy.get_or_default();
            (shared.textbook, shared.base) = (slow.textbook.share(), slow.base);
            #[cfg(feature = "alloc")]
            (shared.lazy = slow.lazy.as_ref().map(|lazy| lazy.duplicate()));
        }
        copy
    }
}
