//! x86 and x86-64: SSE2 always, and SSSE3, AVX2 or AVX-512 where the processor has them.

mod avx512;
mod pshufb;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

use arch::*;
use avx512::Avx512;
use pshufb::{Avx2, Ssse3};

use super::plain::{Plain, cast};
use super::{Bytes16, Job, Width};

// SAFETY: these are vectors of integers.
unsafe impl Plain for __m128i {}
// SAFETY: as above.
unsafe impl Plain for __m256i {}
// SAFETY: as above.
unsafe impl Plain for __m512i {}

pub(crate) type Baseline = __m128i;

impl Bytes16 for Baseline {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        cast(*bytes)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: the target has SSE2.
        unsafe { _mm_add_epi8(self, other) }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        // SAFETY: the target has SSE2.
        unsafe { _mm_cmpgt_epi8(self, other) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: the target has SSE2.
        unsafe { _mm_and_si128(self, other) }
    }

    #[inline(always)]
    fn flags(self) -> u64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_movemask_epi8(self) as u32 as u64 }
    }
}

/// Proof that the processor has the instructions of a width: only [`Detected::of`] makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detected(Width);

/// Without `std` there is no detection, and the compiler's target decides.
macro_rules! has {
    ($($feature:tt),+) => {{
        #[cfg(feature = "std")]
        let found = $(std::arch::is_x86_feature_detected!($feature))&&+;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),+));
        found
    }};
}

impl Detected {
    pub fn of(width: Width) -> Option<Self> {
        let is_there = match width {
            Width::Bits128 => has!("ssse3", "popcnt"),
            Width::Bits256 => has!("avx2", "popcnt"),
            Width::Bits512 => has!("avx512bw", "avx512vbmi", "avx512vbmi2", "popcnt"),
        };
        is_there.then_some(Self(width))
    }

    #[inline]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        // SAFETY: `of` found the features that the function for this width enables.
        unsafe {
            match self.0 {
                Width::Bits128 => Ssse3::run(job),
                Width::Bits256 => Avx2::run(job),
                Width::Bits512 => Avx512::run(job),
            }
        }
    }
}

#[inline(always)]
#[allow(unused_unsafe, reason = "older compilers that we support need the block")]
fn prefetch(bytes: &[u8], at: usize) {
    // SAFETY: the target has SSE, and the instruction ignores a bad address.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(bytes.as_ptr().wrapping_add(at).cast()) }
}
