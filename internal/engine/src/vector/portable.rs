//! Vectors as plain arrays, in a form in which compilers use what instructions there are.

use super::Bytes16;

impl Bytes16 for [u8; 16] {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        *bytes
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        zip(self, other, u8::wrapping_add)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        zip(self, other, |a, b| if a as i8 > b as i8 { 0xFF } else { 0 })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        zip(self, other, |a, b| a & b)
    }

    #[inline(always)]
    fn flags(self) -> u64 {
        gather_flags(&self.and([1; 16]))
    }
}

#[inline(always)]
fn zip(mut left: [u8; 16], right: [u8; 16], operation: impl Fn(u8, u8) -> u8) -> [u8; 16] {
    for at in 0..16 {
        left[at] = operation(left[at], right[at]);
    }
    left
}

/// Up to 64 bytes of 0 or 1 as bits.
#[inline(always)]
fn gather_flags(flags: &[u8]) -> u64 {
    // The product gathers the low bits of eight bytes in its top byte.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gather(eight))
}
