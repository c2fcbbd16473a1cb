//! SSSE3 and AVX2, in which both look-ups and compression are byte shuffles of 128 bits.
//!
//! Only intrinsics of SSE2 are in closures: a closure does not have the other features, and might not be inlined.

use super::arch::*;
use crate::vector::plain::{cast, load, store};
use crate::vector::{Job, Nibbles, Rows, Vectors, shuffles};

/// What the two have in common, over the names of their intrinsics.
macro_rules! vectors {
    ($Name:ident, $features:literal, $Vector:ty, $width:literal,
     $splat:ident, $xor:ident, $add:ident, $shuffle:ident, $tops:ident,
     $and:ident, $shift:ident, $equal:ident) => {
        /// Only [`Self::run`] makes one.
        #[derive(Clone, Copy)]
        pub(super) struct $Name(());

        impl $Name {
            #[target_feature(enable = $features)]
            pub fn run<J: Job>(job: J) -> J::Output {
                job.run(Self(()))
            }

            /// Looks up 128 entries. A greater index gives zero.
            #[inline(always)]
            fn look_up(self, parts: &[$Vector; 8], mut indices: $Vector) -> $Vector {
                // SAFETY: `self` proves the features.
                unsafe {
                    let mut values = $splat(0);
                    for &part in parts.iter().rev() {
                        // A shuffle reads the low four bits of an index, and gives zero from 128 on.
                        values = $xor(values, $shuffle(part, indices));
                        indices = $add(indices, $splat(16));
                    }
                    values
                }
            }
        }

        impl Vectors for $Name {
            const WIDTH: usize = $width;

            /// ASCII and the rest, each in parts of 16 entries. A part is stored as its difference from the
            /// next, and a byte takes all parts from its own on.
            type Table = [[$Vector; 8]; 2];
            type Selection = shuffles::Selection;

            #[inline(always)]
            fn table(self, table: &[u8; 256]) -> Self::Table {
                let (halves, mut parts): ([[__m128i; 8]; 2], Self::Table) = (cast(*table), cast([0_u8; 16 * $width]));
                for (half, parts) in halves.iter().zip(&mut parts) {
                    for at in 0..8 {
                        let next = half.get(at + 1).copied().unwrap_or(cast([0_u8; 16]));
                        // SAFETY: the target has SSE2.
                        parts[at] = cast([unsafe { _mm_xor_si128(half[at], next) }; $width / 16]);
                    }
                }
                parts
            }

            #[inline(always)]
            fn translate(self, [low, high]: &Self::Table, from: &[u8], to: &mut [u16]) {
                let bytes = load::<$width, $Vector>(from);
                let mut values = self.look_up(low, bytes);
                // SAFETY: `self` proves the features.
                unsafe {
                    if $tops(bytes) != 0 {
                        values = $xor(values, self.look_up(high, $xor(bytes, $splat(-128))));
                    }
                }
                self.widen(values, to);
            }

            #[inline(always)]
            fn below(self, rows: &Rows, limit: u16) -> u32 {
                !self.at_least(rows, limit)
            }

            #[inline(always)]
            fn select(self, mask: u32) -> Self::Selection {
                shuffles::Selection::new(mask)
            }

            #[inline(always)]
            fn compress(self, selection: &Self::Selection, rows: &Rows, to: &mut Rows) {
                selection.compress(rows, to, self);
            }

            #[inline(always)]
            fn add(self, rows: &Rows, step: u16) -> Rows {
                let [a, b, c, d] = cast(*rows);
                // SAFETY: the target has SSE2.
                let add = |values| unsafe { _mm_add_epi16(values, _mm_set1_epi16(step as i16)) };
                cast([add(a), add(b), add(c), add(d)])
            }

            #[inline(always)]
            fn sift<const LEN: usize>(self, tests: &[Nibbles; LEN], from: &[u8]) -> u64 {
                // SAFETY: `self` proves the features.
                unsafe {
                    let (mut common, nibble) = ($splat(-1), $splat(15));
                    for (at, &[low, high]) in tests.iter().enumerate() {
                        let bytes = load::<$width, $Vector>(&from[at..]);
                        let low = $shuffle(cast([low; $width / 16]), $and(bytes, nibble));
                        let high = $shuffle(cast([high; $width / 16]), $and($shift::<4>(bytes), nibble));
                        common = $and(common, $and(low, high));
                    }
                    u64::from($tops($equal(common, $splat(0))) as u32 ^ u32::MAX >> (32 - $width))
                }
            }

            #[inline(always)]
            fn prefetch(self, bytes: &[u8], at: usize) {
                super::prefetch(bytes, at);
            }
        }

        impl shuffles::Shuffle for $Name {
            #[inline(always)]
            fn shuffle(self, values: [u16; 8], order: [u16; 8]) -> [u16; 8] {
                // SAFETY: `self` proves the features.
                cast(unsafe { _mm_shuffle_epi8(cast(values), cast(order)) })
            }
        }
    };
}

vectors! {
    Ssse3, "ssse3,popcnt", __m128i, 16,
    _mm_set1_epi8, _mm_xor_si128, _mm_adds_epu8, _mm_shuffle_epi8, _mm_movemask_epi8,
    _mm_and_si128, _mm_srli_epi16, _mm_cmpeq_epi8
}
vectors! {
    Avx2, "avx2,popcnt", __m256i, 32,
    _mm256_set1_epi8, _mm256_xor_si256, _mm256_adds_epu8, _mm256_shuffle_epi8, _mm256_movemask_epi8,
    _mm256_and_si256, _mm256_srli_epi16, _mm256_cmpeq_epi8
}

impl Ssse3 {
    #[inline(always)]
    fn widen(self, bytes: __m128i, to: &mut [u16]) {
        let zeros = cast([0_u8; 16]);
        // SAFETY: the target has SSE2.
        store::<16>(unsafe { [_mm_unpacklo_epi8(bytes, zeros), _mm_unpackhi_epi8(bytes, zeros)] }, to);
    }

    #[inline(always)]
    fn at_least(self, rows: &Rows, limit: u16) -> u32 {
        let [a, b, c, d] = cast(*rows);
        // SAFETY: the target has SSE2.
        unsafe {
            let limit = _mm_set1_epi16(limit as i16);
            let test = |values| _mm_cmpeq_epi16(_mm_subs_epu16(limit, values), _mm_setzero_si128());
            let bits = |low, high| _mm_movemask_epi8(_mm_packs_epi16(test(low), test(high))) as u32;
            bits(a, b) | bits(c, d) << 16
        }
    }
}

impl Avx2 {
    #[inline(always)]
    fn widen(self, bytes: __m256i, to: &mut [u16]) {
        let [low, high] = cast(bytes);
        // SAFETY: `self` proves the features.
        store::<32>(unsafe { [_mm256_cvtepu8_epi16(low), _mm256_cvtepu8_epi16(high)] }, to);
    }

    #[inline(always)]
    fn at_least(self, rows: &Rows, limit: u16) -> u32 {
        let [a, b] = cast(*rows);
        // SAFETY: `self` proves the features.
        unsafe {
            let limit = _mm256_set1_epi16(limit as i16);
            let low = _mm256_cmpeq_epi16(_mm256_max_epu16(a, limit), a);
            let high = _mm256_cmpeq_epi16(_mm256_max_epu16(b, limit), b);
            // Packing works within 128-bit halves; the permutation puts the rows back in order.
            _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high))) as u32
        }
    }
}
