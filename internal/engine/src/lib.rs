//! Finds the matches in a text. It knows no token type, no action and no error type.
//!
//! Everything goes through the [`Matcher`], which owns a lexer's position and its caches. For each match it
//! asks the lanes, the fast scanner and the textbook scanner, and the first that knows the answer gives it.
//! A match depends only on the tables, the text, the offset and the mode, so no cache can change a token.
//!
//! This crate is internal to lexgen, and may change in any release.

#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid-unsafe", forbid(unsafe_code))]
// With an allocator a section is a `Cow`, and needs the borrow.
#![cfg_attr(not(feature = "alloc"), allow(clippy::needless_borrow))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod engine;
mod features;
mod heap;
mod input;
#[cfg_attr(
    any(not(feature = "alloc"), feature = "no-lanes", feature = "forbid-unsafe"),
    path = "no_lanes.rs"
)]
mod lanes;
mod legacy;
mod matcher;
#[cfg(feature = "alloc")]
mod prefilter;
mod scan;
mod tables;
mod vector;

pub use engine::Engine;
pub use features::Features;
pub use heap::Heap;
pub use input::{BYTE_ORDER_MARK, Input, Match, PackedMatch, Span};
#[cfg(feature = "alloc")]
pub use lanes::Stretch;
pub use legacy::Rules;
pub use lexgen_format as format;
pub use matcher::{Context, Matcher, Position};
#[cfg(feature = "alloc")]
pub use scan::Scanner;
pub use scan::{Automaton, Effort, Textbook, walked_bytes};
pub use tables::{Aligned, Hot, HotTable, Tables, TablesV1, TablesV2, Texts};

/// Whether this crate is compiled with optimization. Without it, every small function is a call.
pub const IS_OPTIMIZED: bool = !cfg!(unoptimized);

/// Tells the compiler that the branch which calls it is seldom taken, so that the common way has no jumps.
#[cold]
#[inline(always)]
pub fn seldom() {}
