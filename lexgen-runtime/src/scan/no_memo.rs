//! Without an allocator, no scan is recorded.

use core::marker::PhantomData;

pub(super) struct Memo<Key>(PhantomData<Key>);

impl<Key> Memo<Key> {
    pub const IS_KEPT: bool = false;

    pub const fn new() -> Self {
        Self(PhantomData)
    }

    pub fn share(&self, _: &[u8]) -> Self {
        Self::new()
    }

    pub fn horizon(&self) -> usize {
        0
    }

    pub fn is_shared(&self, _: &[u8]) -> bool {
        false
    }

    pub fn exists(&self) -> bool {
        false
    }

    pub fn reach(&mut self) -> usize {
        0
    }

    pub fn stretch(&self, _: usize) -> usize {
        0
    }

    pub fn get(&mut self, _: &Key, _: usize) -> Option<bool> {
        None
    }

    pub fn open(&mut self, _: &[u8], _: core::ops::Range<usize>, _: usize) {}

    pub fn insert(&mut self, _: Key, _: usize, _: bool) {}
}
