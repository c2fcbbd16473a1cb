//! The kinds of input: `str`, `[u8]`, and what dereferences to them.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use core::fmt::Debug;
use core::ops::{Deref, Range};

use sealed::Sealed;

/// An input. The engine reads bytes in memory, so this cannot be implemented for other types.
#[allow(clippy::len_without_is_empty, reason = "logos has none, and one could hide a user's own")]
pub trait Source: Sealed {
    /// A part of the input.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.__bytes().len()
    }

    /// The byte or the array of bytes at `offset`, unless the input ends too soon.
    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        Chunk::from_slice(self.__bytes().get(offset..)?)
    }

    /// The byte at `offset`, as logos 0.14 and 0.15 have it.
    ///
    /// # Safety
    /// The offset must be in the input.
    #[doc(hidden)]
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn read_byte_unchecked(&self, offset: usize) -> u8 {
        self.__bytes()[offset]
    }

    /// The byte at `offset`, as logos 0.14 and 0.15 have it under `forbid_unsafe`.
    #[doc(hidden)]
    #[cfg(feature = "forbid_unsafe")]
    #[inline]
    fn read_byte(&self, offset: usize) -> u8 {
        self.__bytes()[offset]
    }

    /// The part in `range`, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// As [`slice`](Self::slice), for a range that is known to be right.
    ///
    /// # Safety
    /// Both ends must be boundaries, and in order.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.__between(range)
    }

    /// The first boundary from `index` on.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&index| self.is_boundary(index)).unwrap_or(index.max(self.len()))
    }

    /// Whether `index` is in the input or at its end, and not inside a character.
    fn is_boundary(&self, index: usize) -> bool;

    /// The part between two boundaries. For `str` and `[u8]` it cannot panic, so it costs nothing where
    /// it is not used.
    #[doc(hidden)]
    fn __between(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("a lexer's span is between boundaries")
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }

    #[inline]
    fn __between(&self, range: Range<usize>) -> &str {
        self.get(range).unwrap_or_default()
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }

    #[inline]
    fn __between(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or_default()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        (**self).slice(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        (**self).is_boundary(index)
    }
}

/// The bytes of an input.
#[doc(hidden)]
#[inline]
pub fn bytes<S: Source + ?Sized>(source: &S) -> &[u8] {
    source.__bytes()
}

/// Whether a type that `source = ...` names is text. `needs_bytes` says that a pattern can match invalid UTF-8.
#[doc(hidden)]
pub const fn is_text<S: Source + ?Sized>(needs_bytes: bool) -> bool {
    assert!(!(S::__IS_TEXT && needs_bytes), "a pattern can match invalid UTF-8, so `source` must be bytes");
    S::__IS_TEXT
}

/// What [`Source::read`] reads: a `u8` or a `&[u8; N]`.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// The length in bytes.
    const SIZE: usize;

    /// The chunk that `bytes` start with, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;

    /// The chunk at `pointer`.
    ///
    /// # Safety
    /// [`SIZE`](Self::SIZE) bytes from there must be readable and unchanged for `'source`.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: the caller vouches for these bytes.
        let bytes = unsafe { core::slice::from_raw_parts(pointer, Self::SIZE) };
        Self::from_slice(bytes).expect("a chunk has `SIZE` bytes")
    }
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

pub(crate) mod sealed {
    use core::ops::Deref;

    #[diagnostic::on_unimplemented(
        message = "lexgen-logos does not support a `Source` of your own, such as `{Self}`",
        label = "not `str` or `[u8]`",
        note = "lex a `str`, or a `[u8]` with `#[logos(utf8 = false)]`"
    )]
    pub trait Sealed {
        const __IS_TEXT: bool;

        fn __bytes(&self) -> &[u8];
    }

    impl Sealed for str {
        const __IS_TEXT: bool = true;

        #[inline]
        fn __bytes(&self) -> &[u8] {
            self.as_bytes()
        }
    }

    impl Sealed for [u8] {
        const __IS_TEXT: bool = false;

        #[inline]
        fn __bytes(&self) -> &[u8] {
            self
        }
    }

    #[diagnostic::do_not_recommend]
    impl<T: Deref<Target: Sealed>> Sealed for T {
        const __IS_TEXT: bool = T::Target::__IS_TEXT;

        #[inline]
        fn __bytes(&self) -> &[u8] {
            (**self).__bytes()
        }
    }
}
