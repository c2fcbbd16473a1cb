//! Sets of bytes, and a guess at how common they are in text.

use std::collections::HashSet;
use std::ops::{BitOr, RangeInclusive};

use lexgen_compiler::automata::classes::ByteClasses;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const NONE: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);

    pub fn of(range: RangeInclusive<u8>) -> Self {
        let (start, end) = (u32::from(*range.start()), u32::from(*range.end()) + 1);
        let bits_from = |bit: u32, base| u64::MAX.checked_shl(bit.saturating_sub(base)).unwrap_or(0);
        Self([0, 64, 128, 192].map(|base| bits_from(start, base) & !bits_from(end, base)))
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn ranges(self) -> impl Iterator<Item = RangeInclusive<u8>> {
        let mut next = Some(0);
        std::iter::from_fn(move || {
            let first = (next?..=u8::MAX).find(|&byte| self.contains(byte))?;
            next = (first..=u8::MAX).find(|&byte| !self.contains(byte));
            Some(first..=next.map_or(u8::MAX, |after| after - 1))
        })
    }

    /// The share of the bytes of ordinary text that are in the set. A wrong guess costs time, and changes no match.
    pub fn odds(&self) -> f64 {
        let mut weight = 0;
        for (base, mut bits) in [0, 64, 128, 192].into_iter().zip(self.0) {
            while bits != 0 {
                weight += WEIGHTS[base + bits.trailing_zeros() as usize];
                bits &= bits - 1;
            }
        }
        f64::from(weight) / f64::from(TOTAL_WEIGHT)
    }
}

/// The classes of the bytes that none of these sets tells apart.
pub fn classes_of(sets: impl Iterator<Item = ByteSet>) -> ByteClasses {
    let sets: HashSet<_> = sets.collect();
    ByteClasses::by_key(|byte| Vec::from_iter(sets.iter().map(|set| set.contains(byte))))
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([0, 1, 2, 3].map(|word| self.0[word] | other.0[word]))
    }
}

/// Roughly how often each byte occurs in a few thousand bytes of source code, logs and prose.
const WEIGHTS: [u32; 256] = {
    let (mut weights, mut byte) = ([0; 256], 0);
    while byte < 256 {
        weights[byte] = match byte as u8 {
            b' ' => 500,
            b'e' | b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' => 150,
            b'\n' => 80,
            b'j' | b'k' | b'q' | b'x' | b'z' => 15,
            b'a'..=b'z' => 50,
            b'0'..=b'9' | b'.' | b',' | b'_' | b'-' | b'/' | b':' | b'"' | b'(' | b')' | b'=' => 30,
            b'!'..=b'~' | b'\t' | b'\r' | 0 => 10,
            _ => 1,
        };
        byte += 1;
    }
    weights
};

const TOTAL_WEIGHT: u32 = {
    let (mut total, mut byte) = (0, 0);
    while byte < 256 {
        total += WEIGHTS[byte];
        byte += 1;
    }
    total
};
