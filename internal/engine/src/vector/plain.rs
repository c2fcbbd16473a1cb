//! Changes between vectors and arrays.

/// A type that has no padding, and of which any bits are a value.
///
/// # Safety
/// That must be so.
pub(super) unsafe trait Plain: Copy {}

// SAFETY: these are integers.
unsafe impl Plain for u8 {}
// SAFETY: as above.
unsafe impl Plain for u16 {}
// SAFETY: an array has nothing between its elements.
unsafe impl<T: Plain, const LEN: usize> Plain for [T; LEN] {}

/// The same bits as another type of the same size.
#[inline(always)]
pub(super) fn cast<A: Plain, B: Plain>(value: A) -> B {
    const { assert!(size_of::<A>() == size_of::<B>()) };
    // SAFETY: the sizes are equal, and both types are plain.
    unsafe { core::mem::transmute_copy(&value) }
}

/// The first `LEN` values as a vector.
#[inline(always)]
pub(super) fn load<const LEN: usize, V: Plain>(from: &[u8]) -> V {
    cast(*from.first_chunk::<LEN>().expect("there is a whole vector"))
}

/// Writes a vector over the first `LEN` values.
#[inline(always)]
pub(super) fn store<const LEN: usize>(vector: impl Plain, to: &mut [u16]) {
    *to.first_chunk_mut::<LEN>().expect("there is a whole vector") = cast(vector);
}
