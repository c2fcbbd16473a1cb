//! The layout of the stored tables, which the compiler writes and the engine reads.
//!
//! A grammar's DFA is stored in three forms, one for each way to find a match:
//!
//! | module | read by | holds |
//! |---|---|---|
//! | `packed` | the textbook scanner | the whole DFA, in little space |
//! | `steps` | the fast scanner | dense rows without the `keywords`, and a shortcut for each first byte |
//! | `lanes` | the lanes | dense rows in which the end of a token is also the first step of the next |
//!
//! Numbers are little-endian, so the bytes are the same on every target. Safe code can forge tables, so
//! a read that is out of range finds a dead end or panics, and is never undefined.

#![no_std]
#![forbid(unsafe_code)]

mod characters;
mod groups;
mod keywords;
mod lanes;
mod look;
mod packed;
mod prefilter;
mod rules;
mod sections;
mod steps;
mod utf8;

pub use characters::{CharacterMap, Column, Columns};
pub use groups::{Edge, Instruction, Tagger};
pub use keywords::{KeywordHash, KeywordKey, KeywordSlot, Keywords};
pub use lanes::{Entry, LaneTable, Mark};
pub use look::Look;
pub use packed::{Packed, StateRecord, Test};
pub use prefilter::{Nibbles, Prefilter, Sieve, Transitions};
pub use rules::{Code, Command, Effect, ModeId, ModeRecord, Row, RuleRecord, StateId, StoredRule};
pub use sections::{Header, Sections, Uses};
pub use steps::{ForkRecord, ModeStart, Run, Shape, Step, StepTable};
pub use utf8::{MAX_CHAR_LEN, char_len, is_continuation};

/// The record at `index` in a section whose records have `N` bytes each.
#[inline(always)]
pub fn record<const N: usize>(section: &[u8], index: usize) -> Option<&[u8; N]> {
    section.as_chunks().0.get(index)
}
