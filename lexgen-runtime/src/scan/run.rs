//! Passing over a run of bytes sixteen at a time.

use crate::format::Run;

const WIDTH: usize = 16;

/// Where the run that goes on at `at` ends. In a text shorter than a vector, that is `at`.
#[inline(always)]
pub(crate) fn end(run: Run<'_>, text: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = text.get(at..at.wrapping_add(WIDTH)).and_then(<[u8]>::first_chunk) {
        let outside = outside(run, chunk);
        if outside != 0 {
            return at + outside.trailing_zeros() as usize;
        }
        at += WIDTH;
    }
    let Some(last) = text.last_chunk() else { return at };
    let passed = (at + WIDTH - text.len()) as u32;
    at + (outside(run, last) | 1 << WIDTH).wrapping_shr(passed).trailing_zeros() as usize
}

/// A bit for each byte that is in none of the ranges.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
#[inline(always)]
fn outside(Run(ranges): Run<'_>, chunk: &[u8; WIDTH]) -> u32 {
    use core::arch::x86_64::*;
    // SAFETY: the target has SSE2, and both types are plain bits of the same size.
    unsafe {
        let load = |bytes: &[u8; WIDTH]| core::mem::transmute::<[u8; WIDTH], __m128i>(*bytes);
        let bytes = load(chunk);
        let of = |at: usize| _mm_cmpgt_epi8(_mm_add_epi8(bytes, load(&ranges[at])), load(&ranges[at + 1]));
        _mm_movemask_epi8(_mm_and_si128(_mm_and_si128(of(0), of(2)), _mm_and_si128(of(4), of(6)))) as u32
    }
}

/// A bit for each byte that is in none of the ranges. In this form, compilers use what vectors there are.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe"))))]
#[inline(always)]
fn outside(Run(ranges): Run<'_>, chunk: &[u8; WIDTH]) -> u32 {
    let mut flags = [1_u8; WIDTH];
    for [add, limit] in ranges.as_chunks().0 {
        for at in 0..WIDTH {
            flags[at] &= (chunk[at].wrapping_add(add[at]) as i8 > limit[at] as i8) as u8;
        }
    }
    flags.as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | u32::from(gather_flags(flags)))
}

/// Eight bytes of 0 or 1 as bits. The product gathers them in its top byte.
#[allow(dead_code)]
#[inline(always)]
pub(crate) fn gather_flags(flags: &[u8; 8]) -> u8 {
    (u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}
