//! The two kinds of input.

#[cfg(feature = "alloc")]
pub(crate) mod buffer;

use core::ops::{Index, Range};

/// What a lexer reads: `str`, or `[u8]` under `#[lexer(bytes)]`.
///
/// ```
/// fn byte_len<S: lexgen_runtime::Source + ?Sized>(source: &S) -> usize {
///     source.as_ref().len()
/// }
///
/// assert_eq!(byte_len("é"), byte_len(&b"\xC3\xA9"[..]));
/// ```
pub trait Source: sealed::Sealed + AsRef<[u8]> + Index<Range<usize>, Output = Self> + 'static {
    /// `char` or `u8`.
    type Unit: Copy;

    #[doc(hidden)]
    const IS_TEXT: bool;

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    type Buffer: buffer::Buffer<Self>;

    #[doc(hidden)]
    const EMPTY: &'static Self;

    /// The same as `as_ref`, but with no call in an unoptimized build.
    #[doc(hidden)]
    fn bytes(&self) -> &[u8];

    #[doc(hidden)]
    fn part(&self, range: Range<usize>) -> Option<&Self>;

    #[doc(hidden)]
    fn is_boundary(&self, offset: usize) -> bool;

    /// The unit at a boundary and its length in bytes.
    #[doc(hidden)]
    fn unit_at(&self, offset: usize) -> Option<(Self::Unit, usize)>;
}

impl Source for str {
    type Unit = char;
    const IS_TEXT: bool = true;
    #[cfg(feature = "alloc")]
    type Buffer = buffer::TextBuffer;
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(char, usize)> {
        let unit = self.get(offset..)?.chars().next()?;
        Some((unit, unit.len_utf8()))
    }
}

impl Source for [u8] {
    type Unit = u8;
    const IS_TEXT: bool = false;
    #[cfg(feature = "alloc")]
    type Buffer = alloc::vec::Vec<u8>;
    const EMPTY: &'static Self = &[];

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(u8, usize)> {
        Some((*self.get(offset)?, 1))
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}
