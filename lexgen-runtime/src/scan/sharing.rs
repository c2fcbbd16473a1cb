//! A value that a lexer makes on first use, and shares with its clones.

pub(super) use holder::Holder;

#[cfg(feature = "std")]
mod holder {
    use core::sync::atomic::AtomicUsize;
    use core::sync::atomic::Ordering::Relaxed;
    use std::sync::{Arc, Mutex, OnceLock};

    /// The address of the text on which a clone last made a value that its original will never see.
    ///
    /// Making the value before each first clone would cost an allocation, and every clone two atomic
    /// operations. With this hint only a text that needs it pays. A stale hint changes no result.
    static WANTED: AtomicUsize = AtomicUsize::new(0);

    pub struct Holder<T>(OnceLock<Arc<Mutex<T>>>);

    impl<T: Default> Holder<T> {
        #[inline(always)]
        pub const fn new() -> Self {
            Self(OnceLock::new())
        }

        #[inline(always)]
        pub fn is_shared(&self, text: &[u8]) -> bool {
            self.exists() || WANTED.load(Relaxed) == text.as_ptr().addr()
        }

        #[inline]
        pub fn share(&self, text: &[u8]) -> Self {
            if self.is_shared(text) {
                self.0.get_or_init(Arc::default);
            }
            self.0.get().map_or_else(Self::new, |shared| Self(Arc::clone(shared).into()))
        }

        #[inline]
        pub fn exists(&self) -> bool {
            self.0.get().is_some()
        }

        /// Uses the value, if it has been made.
        #[inline]
        pub fn read<R>(&mut self, task: impl FnOnce(&mut T) -> R) -> Option<R> {
            Some(task(&mut *self.0.get()?.lock().ok()?))
        }

        pub fn write(&mut self, text: &[u8], task: impl FnOnce(&mut T)) {
            self.0.get_or_init(|| {
                WANTED.store(text.as_ptr().addr(), Relaxed);
                Arc::default()
            });
            self.read(task);
        }
    }
}

/// Without `std` there is no lock, and a clone starts anew.
#[cfg(not(feature = "std"))]
mod holder {
    pub struct Holder<T>(Option<T>);

    impl<T: Default> Holder<T> {
        #[inline(always)]
        pub const fn new() -> Self {
            Self(None)
        }

        pub fn is_shared(&self, _: &[u8]) -> bool {
            false
        }

        pub fn share(&self, _: &[u8]) -> Self {
            Self::new()
        }

        pub fn exists(&self) -> bool {
            self.0.is_some()
        }

        #[inline]
        pub fn read<R>(&mut self, task: impl FnOnce(&mut T) -> R) -> Option<R> {
            self.0.as_mut().map(task)
        }

        pub fn write(&mut self, _: &[u8], task: impl FnOnce(&mut T)) {
            task(self.0.get_or_insert_default());
        }
    }
}
