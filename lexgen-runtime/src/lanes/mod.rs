//! Matches ahead of time.
//!
//! `block` runs the fused table over many lanes at once and leaves their matches on a `tape`. `pace`
//! decides when that pays, and how far ahead to go. Without an allocator, or with `no-lanes`, there are no lanes.

#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod amend;
#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod block;
mod engine;
#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod kernel;
#[cfg_attr(any(not(feature = "alloc"), feature = "no-lanes"), path = "no_lanes.rs")]
mod lead;
#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod pace;
#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod step;
#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod streak;
#[cfg(all(feature = "alloc", not(feature = "no-lanes")))]
mod tape;

pub use engine::Engine;
pub use lead::forget_losses;
pub(crate) use lead::{Cursor, Lanes};

use crate::scan::Match;

/// A new lexer scans this many bytes directly. Most that end sooner would never repay the lanes.
pub(crate) const HEAD_START: usize = 512;

/// What the lanes have to offer at an offset.
pub(crate) enum Offer {
    /// The next match. The tape goes on after it.
    #[cfg_attr(any(not(feature = "alloc"), feature = "no-lanes"), allow(dead_code))]
    Match(Match),
    /// Nothing before this offset.
    NotUntil(usize),
}

/// Consecutive matches that each give a variant and do nothing else.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Stretch<'a> {
    /// What the offsets count from.
    pub base: usize,
    /// What the mode adds to each mark.
    pub mode_bits: u16,
    pub marks: &'a [u16],
    pub starts: &'a [u16],
    pub ends: &'a [u16],
}
