//! The kinds of input: `str` and `[u8]`.

use core::fmt::Debug;
use core::ops::Range;

pub use current::source::Chunk;

use self::sealed::Sealed;

/// An input. The engine reads bytes in memory, so this cannot be implemented for other types.
#[allow(clippy::len_without_is_empty, reason = "logos has none, and one could hide a user's own")]
pub trait Source: Sealed {
    /// A part of the input, which is used behind a reference.
    type Slice: ?Sized + PartialEq + Eq + Debug;

    /// The length in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.__bytes().len()
    }

    /// The byte or the array of bytes at `offset`, unless the input ends too soon.
    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        current::Source::read(self.__bytes(), offset)
    }

    /// As [`read`](Self::read), for a chunk that is known to be there.
    ///
    /// # Safety
    /// The chunk must end within the input.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn read_unchecked<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Chunk {
        self.read(offset).expect("the chunk ends beyond the input")
    }

    /// The part in `range`, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<&Self::Slice>;

    /// As [`slice`](Self::slice), for a range that is known to be right.
    ///
    /// # Safety
    /// Both ends must be boundaries, and in order.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> &Self::Slice {
        self.__between(range)
    }

    /// The first boundary from `index` on.
    fn find_boundary(&self, index: usize) -> usize;

    /// Whether `index` is in the input or at its end, and not inside a character.
    fn is_boundary(&self, index: usize) -> bool;

    /// The part between two boundaries. It cannot panic, so it costs nothing where it is not used.
    #[doc(hidden)]
    fn __between(&self, range: Range<usize>) -> &Self::Slice;
}

/// Implements [`Source`] as `lexgen-logos` does.
macro_rules! sources {
    ($($type:ty),*) => {$(
        impl Source for $type {
            type Slice = Self;

            #[inline]
            fn slice(&self, range: Range<usize>) -> Option<&Self> {
                current::Source::slice(self, range)
            }

            #[inline]
            fn find_boundary(&self, index: usize) -> usize {
                current::Source::find_boundary(self, index)
            }

            #[inline]
            fn is_boundary(&self, index: usize) -> bool {
                current::Source::is_boundary(self, index)
            }

            #[inline]
            fn __between(&self, range: Range<usize>) -> &Self {
                current::Source::__between(self, range)
            }
        }

        impl Sealed for $type {
            #[inline]
            fn __bytes(&self) -> &[u8] {
                self.as_ref()
            }
        }
    )*};
}

sources!(str, [u8]);

pub(crate) mod sealed {
    #[diagnostic::on_unimplemented(
        message = "lexgen's stand-in for logos does not support a `Source` of your own, such as `{Self}`",
        label = "not `str` or `[u8]`"
    )]
    pub trait Sealed {
        fn __bytes(&self) -> &[u8];
    }
}
