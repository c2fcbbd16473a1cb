//! Finds matches. It knows tables and bytes, and nothing of token types.
//!
//! The [`Scanner`] asks the `cache` first, which the fused automaton fills ahead of time, in
//! `lanes` for a large input and in one lane for a small one. Wherever the cache cannot be trusted,
//! the `longest`-match scanner takes over. `pace` stops filling the cache where it does not pay.

mod automaton;
mod cache;
#[cfg(feature = "alloc")]
mod kernel;
#[cfg(feature = "alloc")]
mod lanes;
mod longest;
mod look;
#[cfg(feature = "alloc")]
mod memo;
mod modes;
mod pace;
mod quick;
mod scanner;
mod single_lane;
mod stay;

pub use automaton::{Automaton, Quick, StateId, Test};
pub(crate) use cache::Cursor;
#[cfg(feature = "alloc")]
pub(crate) use kernel::Strip;
pub use look::Look;
#[cfg(feature = "alloc")]
pub(crate) use modes::{ModeStack, Shared};
pub use quick::SHORT;
pub(crate) use quick::quick_scan;
pub use scanner::Scanner;
pub(crate) use scanner::{Event, Match, Place};
pub use stay::Stay;

use crate::source::BYTE_ORDER_MARK;
use crate::tables::Tables;

/// Which paths a lexer may take. All give the same tokens; tests and benchmarks compare them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The best that this processor has.
    #[default]
    Auto,
    /// The textbook scanner alone.
    Textbook,
    /// The plain scanner, with its quick path.
    Plain,
    /// One lane of the fused automaton, as without an allocator.
    SingleLane,
    /// Lanes with the portable kernel.
    Portable,
    /// Lanes with the AVX2 kernel.
    Avx2,
    /// Lanes with the AVX-512 kernel.
    Avx512,
}

impl Engine {
    /// The engines that this build has on this processor.
    pub fn available() -> impl Iterator<Item = Self> {
        let lanes = [Self::Portable, Self::Avx2, Self::Avx512].into_iter();
        #[cfg(feature = "alloc")]
        let lanes = lanes.filter(|&engine| kernel::Kernel::of(engine).is_some());
        #[cfg(not(feature = "alloc"))]
        let lanes = lanes.take(0);
        [Self::Auto, Self::Textbook, Self::Plain, Self::SingleLane].into_iter().chain(lanes)
    }
}

/// The tables and the text for one call of the scanner.
pub(crate) struct Input<'a> {
    pub tables: &'a Tables<'a>,
    pub bytes: &'a [u8],
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// Whether the input starts with `bytes`, which in a stream it may not.
    pub from_start: bool,
    /// Whether the input ends with `bytes`.
    pub complete: bool,
}

impl Input<'_> {
    /// Where the text starts: after a byte-order mark.
    #[inline]
    fn origin(&self) -> usize {
        let marked = self.is_text && self.from_start && self.bytes.starts_with(BYTE_ORDER_MARK);
        if marked { BYTE_ORDER_MARK.len() } else { 0 }
    }
}

/// The answer depends on input that a stream has not received yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Starved;
