//! Lets tests and benchmarks choose among the ways to find a match.

use crate::vector::{Detected, Width};

/// Which ways a lexer may take. All give the same tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The best that this build and this processor have.
    #[default]
    Auto,
    /// The textbook scanner alone.
    Textbook,
    /// No lanes and no prefilter, as without an allocator.
    Plain,
    /// No vectors: the loop that an unoptimized build scans with.
    Portable,
    /// Lanes from the first byte on, whether they pay or not.
    Eager,
    /// Vectors of 128 bits: SSSE3, NEON or simd128.
    Vector128,
    /// AVX2.
    Avx2,
    /// AVX-512.
    Avx512,
}

impl Engine {
    /// The engines that this processor has.
    pub fn available() -> impl Iterator<Item = Self> {
        let vectors = [Self::Vector128, Self::Avx2, Self::Avx512].into_iter();
        let others = [Self::Auto, Self::Textbook, Self::Plain, Self::Portable, Self::Eager];
        others.into_iter().chain(vectors.filter(|engine| engine.widest().and_then(Detected::of).is_some()))
    }

    /// The largest vectors that the lanes and the prefilter may use.
    pub(crate) fn widest(self) -> Option<Width> {
        match self {
            Self::Auto if cfg!(unoptimized) => None,
            Self::Textbook | Self::Plain | Self::Portable => None,
            Self::Vector128 => Some(Width::Bits128),
            Self::Avx2 => Some(Width::Bits256),
            Self::Auto | Self::Eager | Self::Avx512 => Some(Width::Bits512),
        }
    }
}
