//! Stands in for the lanes where there are none.

use super::{Engine, Offer};
use crate::format::{Fused, ModeId};
use crate::scan::{Effort, Input, Match};

impl Engine {
    /// The engines that this build has.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Auto, Self::Textbook, Self::Plain, Self::Backtracking].into_iter()
    }
}

pub(crate) struct Lanes;

pub(crate) struct Cursor;

impl Lanes {
    pub const fn new() -> Self {
        Self
    }

    #[inline(always)]
    pub fn waiting(&self, _: ModeId, _: Option<u16>) -> Option<Match> {
        None
    }

    pub fn cursor(&self) -> Cursor {
        Cursor
    }

    pub fn restate(&mut self, _: Cursor) {}

    pub fn pass(&mut self) {}

    pub fn close(&mut self) {}

    pub fn note_steer(&mut self) {}

    pub fn pause(&mut self) {}

    pub fn resume(&mut self) {}

    #[cfg(feature = "alloc")]
    pub fn take_stretch(&mut self, _: ModeId, _: u16, _: usize) -> super::Stretch<'_> {
        super::Stretch::default()
    }

    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, _: usize) {}

    pub fn offer(
        &mut self,
        _: Fused<'_>,
        _: &Input<'_>,
        _: usize,
        _: ModeId,
        _: Engine,
        _: &mut Effort,
    ) -> Offer {
        Offer::NotUntil(usize::MAX)
    }
}

/// There are none.
pub fn forget_losses() {}
