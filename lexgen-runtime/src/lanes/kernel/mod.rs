//! The two steps around the lanes that vectors speed up: bytes to columns, and marks to entries.

mod portable;
mod vectorized;

use super::Engine;
use crate::vector::{Baseline, Bytes16, Detected, Width};

/// A kernel may read and write this many places past those that count.
pub(super) const SLACK: usize = 64;

/// The most marks that one call extracts.
pub(super) const MAX_MARKS: usize = 3328;

#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    Vectorized(Detected),
}

/// A stretch of tape. For each byte, it has the mark of the match that ends before it.
pub(super) struct Marks<'a> {
    /// Has [`SLACK`] places more than `len`.
    pub tape: &'a [u16],
    pub len: usize,
    /// The offset of the first byte.
    pub start: u16,
    /// Input that will be needed soon. A kernel may fetch `len` bytes of it into the processor's cache.
    pub ahead: &'a [u8],
}

/// Where matches go.
pub(super) struct Entries<'a> {
    /// The marks, the starts and the ends, each with [`SLACK`] places to spare.
    pub columns: [&'a mut [u16]; 3],
    /// The offset of the last boundary, which is where the next match starts.
    pub boundary: &'a mut u16,
    pub scratch: &'a mut Scratch,
}

/// The marks and the offsets of all boundaries, skips included.
pub(super) type Scratch = [Strip; 2];

/// A value for each byte of a lane, aligned so that no vector straddles two cache lines. Its size is
/// no multiple of 4 KiB, or the lanes would share cache sets.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Strip(pub [u16; Strip::LEN]);

impl Strip {
    pub const LEN: usize = MAX_MARKS + SLACK;
    pub const ZEROS: Self = Self([0; Self::LEN]);
}

impl Kernel {
    /// The kernel of an engine, if it has lanes and this processor runs it.
    pub fn of(engine: Engine) -> Option<Self> {
        let of = |width| Detected::of(width).map(Self::Vectorized);
        match engine {
            Engine::Auto => [Width::Bits512, Width::Bits256, Width::Bits128]
                .into_iter()
                .find_map(of)
                .or(Some(Self::Portable)),
            Engine::Portable => Some(Self::Portable),
            Engine::Vector128 => of(Width::Bits128),
            Engine::Avx2 => of(Width::Bits256),
            Engine::Avx512 => of(Width::Bits512),
            _ => None,
        }
    }

    /// How many bytes the lanes pass with this kernel while the direct scanner finds one match.
    pub fn bytes_per_match(self) -> usize {
        match self {
            Self::Portable => 6,
            Self::Vectorized(_) if Detected::of(Width::Bits512).is_some() => 11,
            Self::Vectorized(_) => 8,
        }
    }

    /// Whether [`Self::translate`] is quicker than a look-up within each step of the lanes.
    #[inline]
    pub fn translates_quickly(self) -> bool {
        !matches!(self, Self::Portable)
    }

    /// Copies `from` through `table`, and says whether it is all ASCII.
    #[inline]
    pub fn translate(self, table: &[u8; 256], from: &[u8], to: &mut [u16]) -> bool {
        match self {
            Self::Portable => portable::translate(table, from, to),
            Self::Vectorized(detected) => vectorized::translate(detected, table, from, to),
        }
    }

    /// Writes the matches other than plain skips, and counts them.
    #[inline]
    pub fn extract(self, marks: &Marks<'_>, entries: Entries<'_>) -> usize {
        match self {
            Self::Portable => portable::extract(marks, entries),
            Self::Vectorized(detected) => vectorized::extract(detected, marks, entries),
        }
    }
}

#[inline(always)]
pub(super) fn widen(from: &[u8], to: &mut [u16]) {
    for (to, &byte) in to.iter_mut().zip(from) {
        *to = byte as u16;
    }
}

/// A bit for each value that passes a test, which should be simple enough for a compiler to vectorize.
#[inline(always)]
pub(super) fn mask(chunk: &[u16; 64], test: impl Fn(u16) -> bool) -> u64 {
    let mut flags = [0_u8; 64];
    for (flag, &value) in flags.iter_mut().zip(chunk) {
        *flag = if test(value) { 0xFF } else { 0 };
    }
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |bits, flags| bits << 16 | u64::from(Baseline::load(flags).bits()))
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use super::*;
    use crate::format::Mark;

    fn generator() -> impl FnMut() -> u16 {
        let mut seed = 0x9E37_79B9_u32;
        move || {
            seed ^= seed << 13;
            seed ^= seed >> 17;
            seed ^= seed << 5;
            (seed >> 8) as u16
        }
    }

    fn kernels() -> impl Iterator<Item = Kernel> {
        Engine::available().filter_map(Kernel::of)
    }

    /// Otherwise the tests below would pass on the portable kernel alone.
    #[test]
    fn a_target_with_vectors_has_a_kernel_for_them() {
        let has_vectors = cfg!(any(
            target_feature = "ssse3",
            target_feature = "simd128",
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
        ));
        assert!(!has_vectors || cfg!(feature = "forbid-unsafe") || Kernel::of(Engine::Vector128).is_some());
    }

    #[test]
    fn a_mask_has_a_bit_for_each_value_that_passes() {
        let mut random = generator();
        for _ in 0..200 {
            let (chunk, limit) = ([(); 64].map(|()| random()), random());
            let expected = (0..64).filter(|&at| chunk[at] < limit).fold(0, |bits, at| bits | 1 << at);
            assert_eq!(mask(&chunk, |value| value < limit), expected);
        }
    }

    #[test]
    fn every_kernel_extracts_what_a_plain_loop_does() {
        let mut random = generator();
        for len in (0..300).chain([MAX_MARKS - 1, MAX_MARKS]) {
            let (start, spread) = (random() / 2 + 9, [3, 4, 9, 200][len % 4]);
            let mut mark = || {
                *[Mark::SKIP.0 + random() % 2, Mark::FAIL.0, random() >> 1]
                    .get(usize::from(random() % spread))
                    .unwrap_or(&Mark::NONE.0)
            };
            let tape: Vec<u16> = (0..len + SLACK).map(|_| mark()).collect();
            let (mut expected, mut last) = (Vec::new(), start - 9);
            for (offset, &mark) in (start..).zip(&tape[..len]).filter(|&(_, &mark)| mark < Mark::NONE.0) {
                expected.extend((mark < Mark::SKIP.0).then_some([mark, last, offset]));
                last = offset;
            }
            for kernel in kernels() {
                let (mut columns, mut boundary) = ([(); 3].map(|()| vec![0; len + SLACK]), start - 9);
                let entries = Entries {
                    columns: columns.each_mut().map(|column| &mut column[..]),
                    boundary: &mut boundary,
                    scratch: &mut [Strip::ZEROS; 2],
                };
                let count = kernel.extract(&Marks { tape: &tape, len, start, ahead: &[] }, entries);
                let found =
                    Vec::from_iter((0..count).map(|index| columns.each_ref().map(|column| column[index])));
                assert_eq!((&found, boundary), (&expected, last), "{kernel:?} on {len} marks");
            }
        }
    }

    #[test]
    fn every_kernel_translates_each_byte() {
        let mut random = generator();
        let table = [(); 256].map(|()| random() as u8);
        for (len, kernel) in (0..200).flat_map(|len| kernels().map(move |kernel| (len, kernel))) {
            let top = [0x7F, 0xFF][len % 2];
            let (from, mut to) = (Vec::from_iter((0..len).map(|_| random() as u8 & top)), vec![0; len]);
            assert_eq!(kernel.translate(&table, &from, &mut to), from.is_ascii(), "{kernel:?}");
            let expected = from.iter().map(|&byte| table[usize::from(byte)]);
            assert_eq!(to, Vec::from_iter(expected.map(u16::from)), "{kernel:?}");
        }
    }
}
