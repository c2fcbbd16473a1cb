//! The few vector operations in which the kernels and the fast scanner's runs are written, for each processor.
//!
//! Values cross this layer as arrays, which leaves the bounds checks to safe code. All is inlined, so they stay in registers.

// Which parts are used depends on the target and the features.
#![allow(dead_code, unused_imports)]

// A target with soft float has no `target_feature` for its vectors, and so gets none of these. The first path counts.
#[cfg(not(feature = "forbid-unsafe"))]
#[allow(unsafe_code, unused_attributes)]
#[cfg_attr(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
    path = "x86/mod.rs"
)]
#[cfg_attr(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"), path = "neon.rs")]
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), path = "simd128.rs")]
#[path = "none.rs"]
mod native;
#[cfg(feature = "forbid-unsafe")]
#[path = "none.rs"]
mod native;
#[cfg(not(feature = "forbid-unsafe"))]
#[allow(unsafe_code)]
mod plain;
mod portable;
mod shuffles;

pub(crate) use lexgen_format::Nibbles;
pub(crate) use native::{Baseline, Detected};

/// Whether [`Baseline`] becomes vector instructions. If not, a plain loop is quicker than its operations.
pub(crate) const HAS_VECTORS: bool = cfg!(all(
    not(feature = "forbid-unsafe"),
    any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128")
));

/// Sixteen bytes, with operations that the target always has, so that they can be inlined anywhere.
pub(crate) trait Bytes16: Copy {
    /// How many bits [`Self::flags`] gives each byte.
    const BITS: u32 = 1;

    fn load(bytes: &[u8; 16]) -> Self;
    /// Wraps.
    fn add(self, other: Self) -> Self;
    /// All ones in each byte that is greater, as a signed number.
    fn greater(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// Gathers bytes of all ones or all zeros as bits, the first lowest.
    fn flags(self) -> u64;

    /// As [`Self::flags`], with one bit for each byte.
    #[inline(always)]
    fn bits(self) -> u16 {
        self.flags() as u16
    }
}

/// How many values [`Vectors`] filter at once.
pub(crate) const ROWS: usize = 32;

pub(crate) type Rows = [u16; ROWS];

/// The operations of the kernels. A value of the type is the proof that the processor has them.
pub(crate) trait Vectors: Copy {
    /// How many bytes [`Self::translate`] takes.
    const WIDTH: usize;

    /// A table of 256 bytes, arranged for these instructions.
    type Table;
    /// A mask, arranged for these instructions.
    type Selection;

    fn table(self, table: &[u8; 256]) -> Self::Table;
    /// Looks up the first [`Self::WIDTH`] bytes.
    fn translate(self, table: &Self::Table, from: &[u8], to: &mut [u16]);
    /// A bit for each value below `limit`.
    fn below(self, rows: &Rows, limit: u16) -> u32;
    fn select(self, mask: u32) -> Self::Selection;
    /// Writes the selected values to the front of `to`, and anything after them.
    fn compress(self, selection: &Self::Selection, rows: &Rows, to: &mut Rows);
    /// Adds `step` to each value, and wraps.
    fn add(self, rows: &Rows, step: u16) -> Rows;
    /// A bit for each of the first [`Self::WIDTH`] places: whether the bytes from there on, each put to its
    /// test, look up values that all have some bit in common.
    fn sift<const LEN: usize>(self, tests: &[Nibbles; LEN], from: &[u8]) -> u64;

    /// Hints that a byte will be read soon. It may be out of range.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _at: usize) {}
}

/// Code for `Detected::run`. Its `run` must be `#[inline(always)]`, to be compiled with the instructions enabled.
pub(crate) trait Job {
    type Output;

    fn run<V: Vectors>(self, vectors: V) -> Self::Output;
}

/// The size of a set of instructions' vectors.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Width {
    Bits128,
    Bits256,
    Bits512,
}

impl Detected {
    /// The largest vectors that the processor has, up to a width.
    pub fn up_to(widest: Width) -> Option<Self> {
        [Width::Bits512, Width::Bits256, Width::Bits128]
            .into_iter()
            .filter(|&it| it <= widest)
            .find_map(Self::of)
    }
}
