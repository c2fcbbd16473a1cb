//! WebAssembly's simd128. A module cannot ask whether it has that, so it is used if the compiler was told so.

use core::arch::wasm32::*;

use super::plain::{Plain, cast, load, store};
use super::{Bytes16, Job, Nibbles, Rows, Vectors, Width, shuffles};

// SAFETY: it is a vector of integers.
unsafe impl Plain for v128 {}

pub(crate) type Baseline = v128;

impl Bytes16 for Baseline {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        cast(*bytes)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        u8x16_add(self, other)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        i8x16_gt(self, other)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        v128_and(self, other)
    }

    #[inline(always)]
    fn flags(self) -> u64 {
        u8x16_bitmask(self).into()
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

    /// ASCII and the rest, each in parts of 16 entries.
    type Table = [[v128; 8]; 2];
    type Selection = shuffles::Selection;

    #[inline(always)]
    fn table(self, table: &[u8; 256]) -> Self::Table {
        cast(*table)
    }

    #[inline(always)]
    fn translate(self, [low, high]: &Self::Table, from: &[u8], to: &mut [u16]) {
        let look_up = |parts: &[v128; 8], mut indices| {
            let mut values = u8x16_splat(0);
            for &part in parts {
                // An index of 16 or more gives zero.
                values = v128_or(values, u8x16_swizzle(part, indices));
                indices = u8x16_sub(indices, u8x16_splat(16));
            }
            values
        };
        let bytes = load::<16, v128>(from);
        let mut values = look_up(low, bytes);
        if u8x16_bitmask(bytes) != 0 {
            values = v128_or(values, look_up(high, v128_xor(bytes, u8x16_splat(128))));
        }
        store::<16>([u16x8_extend_low_u8x16(values), u16x8_extend_high_u8x16(values)], to);
    }

    #[inline(always)]
    fn below(self, rows: &Rows, limit: u16) -> u32 {
        let [a, b, c, d] = cast(*rows);
        let test = |values| u16x8_lt(values, u16x8_splat(limit));
        let bits = |low, high| u32::from(u8x16_bitmask(i8x16_narrow_i16x8(test(low), test(high))));
        bits(a, b) | bits(c, d) << 16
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
        let add = |values| u16x8_add(values, u16x8_splat(step));
        cast([add(a), add(b), add(c), add(d)])
    }

    #[inline(always)]
    fn sift<const LEN: usize>(self, tests: &[Nibbles; LEN], from: &[u8]) -> u64 {
        let mut common = u8x16_splat(u8::MAX);
        for (at, &[low, high]) in tests.iter().enumerate() {
            let bytes = load::<16, v128>(&from[at..]);
            let low = u8x16_swizzle(cast(low), v128_and(bytes, u8x16_splat(15)));
            let high = u8x16_swizzle(cast(high), u8x16_shr(bytes, 4));
            common = v128_and(common, v128_and(low, high));
        }
        u8x16_bitmask(u8x16_ne(common, u8x16_splat(0))).into()
    }
}

impl shuffles::Shuffle for Detected {
    #[inline(always)]
    fn shuffle(self, values: [u16; 8], order: [u16; 8]) -> [u16; 8] {
        cast(u8x16_swizzle(cast(values), cast(order)))
    }
}
