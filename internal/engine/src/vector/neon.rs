//! NEON. The target has it, or this file is not compiled.

use core::arch::aarch64::*;

use super::plain::{Plain, cast, load, store};
use super::{Bytes16, Job, Nibbles, Rows, Vectors, Width, shuffles};

// SAFETY: these are vectors of integers, or four in a row.
unsafe impl Plain for uint8x16_t {}
// SAFETY: as above.
unsafe impl Plain for int8x16_t {}
// SAFETY: as above.
unsafe impl Plain for uint16x8_t {}
// SAFETY: as above.
unsafe impl Plain for uint8x16x4_t {}

/// The bit that each byte stands for, among eight.
const WEIGHTS: [[u8; 8]; 2] = [[1, 2, 4, 8, 16, 32, 64, 128]; 2];

pub(crate) type Baseline = uint8x16_t;

impl Bytes16 for Baseline {
    const BITS: u32 = 4;

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        cast(*bytes)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: the target has NEON.
        unsafe { vaddq_u8(self, other) }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        // SAFETY: the target has NEON.
        unsafe { vcgtq_s8(cast(self), cast(other)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(self, other) }
    }

    /// No instruction gathers one bit of each byte, but a narrowing shift keeps four.
    #[inline(always)]
    fn flags(self) -> u64 {
        // SAFETY: the target has NEON.
        unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(cast(self)))) }
    }

    #[inline(always)]
    fn bits(self) -> u16 {
        // SAFETY: the target has NEON.
        unsafe {
            let bits = vandq_u8(self, cast(WEIGHTS));
            u16::from_le_bytes([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))])
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Detected;

impl Detected {
    pub fn of(width: Width) -> Option<Self> {
        (width == Width::Bits128).then_some(Self)
    }

    #[inline]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }
}

impl Vectors for Detected {
    const WIDTH: usize = 16;

    type Table = [uint8x16x4_t; 4];
    type Selection = shuffles::Selection;

    #[inline(always)]
    fn table(self, table: &[u8; 256]) -> Self::Table {
        cast(*table)
    }

    /// A look-up covers 64 entries. `tbl` gives zero for a greater index, and `tbx` what was there.
    #[inline(always)]
    fn translate(self, table: &Self::Table, from: &[u8], to: &mut [u16]) {
        let bytes = load::<16, uint8x16_t>(from);
        // SAFETY: the target has NEON.
        unsafe {
            let quarter =
                |values, at: usize| vqtbx4q_u8(values, table[at], vsubq_u8(bytes, vdupq_n_u8(64 * at as u8)));
            let mut values = quarter(vqtbl4q_u8(table[0], bytes), 1);
            if vmaxvq_u8(bytes) >= 128 {
                values = quarter(quarter(values, 2), 3);
            }
            store::<16>([vmovl_u8(vget_low_u8(values)), vmovl_high_u8(values)], to);
        }
    }

    #[inline(always)]
    fn below(self, rows: &Rows, limit: u16) -> u32 {
        let [a, b, c, d]: [uint16x8_t; 4] = cast(*rows);
        let weights = cast(WEIGHTS);
        // SAFETY: the target has NEON.
        unsafe {
            let test = |values| cast(vcltq_u16(values, vdupq_n_u16(limit)));
            let bits = |low, high| vandq_u8(vuzp1q_u8(test(low), test(high)), weights);
            // Three rounds of adding neighbours make a byte of every eight.
            let pairs = vpaddq_u8(bits(a, b), bits(c, d));
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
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
        // SAFETY: the target has NEON.
        let add = |values| unsafe { vaddq_u16(values, vdupq_n_u16(step)) };
        cast([add(a), add(b), add(c), add(d)])
    }

    #[inline(always)]
    fn sift<const LEN: usize>(self, tests: &[Nibbles; LEN], from: &[u8]) -> u64 {
        // SAFETY: the target has NEON.
        unsafe {
            let mut common = vdupq_n_u8(u8::MAX);
            for (at, &[low, high]) in tests.iter().enumerate() {
                let bytes = load::<16, uint8x16_t>(&from[at..]);
                let low = vqtbl1q_u8(cast(low), vandq_u8(bytes, vdupq_n_u8(15)));
                let high = vqtbl1q_u8(cast(high), vshrq_n_u8::<4>(bytes));
                common = vandq_u8(common, vandq_u8(low, high));
            }
            vtstq_u8(common, common).bits().into()
        }
    }
}

impl shuffles::Shuffle for Detected {
    #[inline(always)]
    fn shuffle(self, values: [u16; 8], order: [u16; 8]) -> [u16; 8] {
        // SAFETY: the target has NEON.
        cast(unsafe { vqtbl1q_u8(cast(values), cast(order)) })
    }
}
