//! Stands in for the lanes in a build that has none.

use lexgen_format::ModeId;

use crate::Engine;
use crate::input::{Input, Match};
use crate::tables::{Hot, TablesV2};

pub(crate) type Ask = fn(&mut Lanes, &mut Cursor, &Input<'_>, usize, ModeId, Engine, Amend) -> Answer;
pub(crate) type Amend = fn(&TablesV2, &[u8], [&mut [u16]; 3], usize);

pub(crate) fn find_keywords(_: &TablesV2, _: &[u8], _: [&mut [u16]; 3], _: usize) {}

pub(crate) enum Answer {
    #[allow(dead_code, reason = "only real lanes find a match")]
    Match(Match),
    NotBefore(usize),
}

/// It is always empty.
#[cfg(feature = "alloc")]
#[derive(Default)]
#[allow(missing_docs)]
pub struct Stretch<'a> {
    pub base: usize,
    pub mode_bits: u16,
    pub marks: &'a [u16],
    pub starts: &'a [u16],
    pub ends: &'a [u16],
}

pub(crate) struct Cursor;

impl Cursor {
    pub const NOWHERE: Self = Self;
}

#[allow(dead_code, reason = "only real lanes are ever in step")]
pub(crate) enum Reading {
    Match(Match),
    Scan,
    OutOfStep,
}

pub(crate) struct Lanes;

impl Lanes {
    pub const fn new() -> Self {
        Self
    }

    pub fn next(&mut self, _: &mut Cursor, _: usize, _: ModeId, _: Option<&Hot<'_>>) -> Reading {
        Reading::OutOfStep
    }

    #[cfg(feature = "alloc")]
    pub fn next_stretch(&self, _: &mut Cursor, _: usize, _: ModeId, _: u16, _: usize) -> Stretch<'_> {
        Stretch::default()
    }

    pub fn ask(&mut self, _: &mut Cursor, _: &Input<'_>, _: usize, _: ModeId, _: Engine, _: Amend) -> Answer {
        Answer::NotBefore(usize::MAX)
    }

    pub fn leave(&mut self, _: &mut Cursor) {}

    #[cfg(feature = "alloc")]
    pub fn release(&mut self, _: &mut Cursor) -> u64 {
        0
    }

    pub fn steps(&self) -> u64 {
        0
    }
}
