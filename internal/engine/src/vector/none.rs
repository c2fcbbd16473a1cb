//! For targets without vectors that we know, and for `forbid-unsafe`.

use super::{Job, Width};

pub(crate) type Baseline = [u8; 16];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Detected {}

impl Detected {
    pub fn of(_: Width) -> Option<Self> {
        None
    }

    pub fn run<J: Job>(self, _: J) -> J::Output {
        match self {}
    }
}
