//! The choice among the ways to scan.

#[cfg(feature = "alloc")]
use crate::vector::Width;

/// Which paths a lexer may take. All give the same tokens; tests and benchmarks compare them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The best that this processor has.
    #[default]
    Auto,
    /// The textbook scanner alone.
    Textbook,
    /// No lanes, as without an allocator.
    Plain,
    /// No direct scanner, so that the backtracking one takes every token that it can.
    Backtracking,
    /// Lanes from the first byte on, whether they pay or not.
    Eager,
    /// Lanes with the portable kernel.
    Portable,
    /// Lanes with the kernel of 128 bits: SSSE3, NEON or simd128.
    Vector128,
    /// Lanes with the AVX2 kernel.
    Avx2,
    /// Lanes with the AVX-512 kernel.
    Avx512,
}

impl Engine {
    /// Whether a new lexer starts on the direct scanner.
    #[inline(always)]
    pub(crate) fn may_scan_directly(self) -> bool {
        !matches!(self, Self::Textbook | Self::Backtracking | Self::Eager)
    }

    /// The largest vectors that a search may use.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn widest(self) -> Option<Width> {
        match self {
            Self::Portable => None,
            Self::Vector128 => Some(Width::Bits128),
            Self::Avx2 => Some(Width::Bits256),
            _ => Some(Width::Bits512),
        }
    }
}
