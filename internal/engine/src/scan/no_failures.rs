//! Stands in for the record of failed scans where there is no allocator. Nothing is recorded.

use core::marker::PhantomData;

pub(super) struct Failures<Key>(PhantomData<Key>);

pub(super) struct Record<Key> {
    pub horizon: u64,
    pub reach: usize,
    keys: PhantomData<Key>,
}

impl<Key> Failures<Key> {
    pub fn new() -> Self {
        Self(PhantomData)
    }

    pub fn share(&self) -> Self {
        Self::new()
    }

    pub fn with<R>(&mut self, _: impl FnOnce(&mut Record<Key>) -> R) -> Option<R> {
        None
    }
}

impl<Key> Record<Key> {
    pub fn cover(&mut self, _: u64, _: u64) {}

    pub fn look_up(&mut self, _: Key, _: u64, _: Option<bool>) -> Option<bool> {
        None
    }
}
