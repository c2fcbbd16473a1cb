//! Stands in for the lanes in a build that has none.

use lexgen_format::{ModeId, Uses};

use crate::Engine;
use crate::input::{Input, Match};

pub(crate) type Ask = fn(&mut Lanes, &Input<'_>, usize, ModeId, Engine) -> Answer;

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

pub(crate) struct Lanes;

impl Lanes {
    pub const fn new() -> Self {
        Self
    }

    pub fn next(&mut self, _: usize, _: ModeId, _: Uses) -> Option<Match> {
        None
    }

    #[cfg(feature = "alloc")]
    pub fn next_stretch(&mut self, _: usize, _: ModeId, _: u16, _: usize) -> Stretch<'_> {
        Stretch::default()
    }

    pub fn ask(&mut self, _: &Input<'_>, _: usize, _: ModeId, _: Engine) -> Answer {
        Answer::NotBefore(usize::MAX)
    }

    pub fn clear(&mut self) {}

    #[cfg(feature = "alloc")]
    pub fn release(&mut self) -> u64 {
        0
    }

    pub fn steps(&self) -> u64 {
        0
    }
}
