//! Stands in for `cache` without an allocator, where a matcher learns nothing that is worth keeping.

use lexgen_runtime::internal::Matcher;

use crate::machine::Machine;

#[derive(Default)]
pub(crate) struct Caches(());

impl Caches {
    #[inline(always)]
    pub fn latest(&mut self) -> Option<&mut Matcher> {
        None
    }

    pub fn keep(&mut self, _: Machine, _: Matcher) {}

    #[inline(always)]
    pub fn turn_to(&mut self, _: Machine) -> Option<&mut Matcher> {
        None
    }

    pub fn allow_direct_scan(&self, _: Machine, _: usize) -> bool {
        true
    }

    #[inline(always)]
    pub fn duplicate(&self, _: &[u8], _: usize) -> Self {
        Self(())
    }

    pub fn steps(&self) -> u64 {
        0
    }
}
