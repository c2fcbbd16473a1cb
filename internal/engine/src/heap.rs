//! Room for what most lexers never need, so that a new lexer and a clone are small.

/// A value on the heap.
#[cfg(feature = "alloc")]
pub type Heap<T> = alloc::boxed::Box<T>;

/// Without an allocator, the value stays where it is.
#[cfg(not(feature = "alloc"))]
#[derive(Clone, Default)]
pub struct Heap<T>(T);

#[cfg(not(feature = "alloc"))]
impl<T> core::ops::Deref for Heap<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[cfg(not(feature = "alloc"))]
impl<T> core::ops::DerefMut for Heap<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
