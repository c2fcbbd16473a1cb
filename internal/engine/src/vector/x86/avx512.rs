//! AVX-512, which has an instruction or two for each operation.

use super::arch::*;
use crate::vector::plain::{cast, load, store};
use crate::vector::{Job, Nibbles, Rows, Vectors};

/// Only [`Self::run`] makes one.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    #[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
    pub fn run<J: Job>(job: J) -> J::Output {
        job.run(Self(()))
    }
}

impl Vectors for Avx512 {
    const WIDTH: usize = 64;

    type Table = [__m512i; 4];
    type Selection = u32;

    #[inline(always)]
    fn table(self, table: &[u8; 256]) -> Self::Table {
        cast(*table)
    }

    #[inline(always)]
    fn translate(self, &[a, b, c, d]: &Self::Table, from: &[u8], to: &mut [u16]) {
        let bytes = load::<64, __m512i>(from);
        // SAFETY: `self` proves the features.
        unsafe {
            let (low, high) = (_mm512_permutex2var_epi8(a, bytes, b), _mm512_permutex2var_epi8(c, bytes, d));
            let values = _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high);
            store::<32>(_mm512_cvtepu8_epi16(_mm512_castsi512_si256(values)), to);
            store::<32>(_mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(values)), &mut to[32..]);
        }
    }

    #[inline(always)]
    fn below(self, rows: &Rows, limit: u16) -> u32 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_cmplt_epu16_mask(cast(*rows), _mm512_set1_epi16(limit as i16)) }
    }

    #[inline(always)]
    fn select(self, mask: u32) -> Self::Selection {
        mask
    }

    #[inline(always)]
    fn compress(self, &mask: &Self::Selection, rows: &Rows, to: &mut Rows) {
        // SAFETY: `self` proves the features.
        *to = cast(unsafe { _mm512_maskz_compress_epi16(mask, cast(*rows)) });
    }

    #[inline(always)]
    fn add(self, rows: &Rows, step: u16) -> Rows {
        // SAFETY: `self` proves the features.
        cast(unsafe { _mm512_add_epi16(cast(*rows), _mm512_set1_epi16(step as i16)) })
    }

    #[inline(always)]
    fn sift<const LEN: usize>(self, tests: &[Nibbles; LEN], from: &[u8]) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe {
            let (mut common, nibble) = (_mm512_set1_epi8(-1), _mm512_set1_epi8(15));
            for (at, &[low, high]) in tests.iter().enumerate() {
                let bytes = load::<64, __m512i>(&from[at..]);
                let tops = _mm512_srli_epi16::<4>(bytes);
                let low = _mm512_shuffle_epi8(cast([low; 4]), _mm512_and_si512(bytes, nibble));
                let high = _mm512_shuffle_epi8(cast([high; 4]), _mm512_and_si512(tops, nibble));
                common = _mm512_and_si512(common, _mm512_and_si512(low, high));
            }
            _mm512_test_epi8_mask(common, common)
        }
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], at: usize) {
        super::prefetch(bytes, at);
    }
}
