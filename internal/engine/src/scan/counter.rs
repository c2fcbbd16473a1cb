//! Counts the bytes that the fast scanners read, so that tests can see one go quadratic.
//!
//! Those scanners keep no state, so the count belongs to the thread. It exists only in an optimized build with debug
//! assertions, which is how this workspace tests. No other build pays for it.

#[cfg(all(feature = "std", debug_assertions, not(unoptimized)))]
std::thread_local! {
    static WALKED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}

/// How many bytes the fast scanners have read on this thread, or 0 if this build does not count them.
/// A run inside a longer token counts twice.
pub fn walked_bytes() -> u64 {
    #[cfg(all(feature = "std", debug_assertions, not(unoptimized)))]
    return WALKED.get();
    #[cfg(not(all(feature = "std", debug_assertions, not(unoptimized))))]
    return 0;
}

#[inline(always)]
pub(crate) fn count_walk(_len: usize) {
    #[cfg(all(feature = "std", debug_assertions, not(unoptimized)))]
    WALKED.set(WALKED.get() + _len as u64);
}
