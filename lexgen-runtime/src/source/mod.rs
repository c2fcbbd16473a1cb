//! The two kinds of input.

#[cfg(feature = "alloc")]
pub(crate) mod buffer;

use core::ops::{Index, Range};

/// What a lexer reads: `str`, or `[u8]` under `#[lexer(bytes)]`.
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

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The most bytes that one character takes.
pub(crate) const MAX_CHAR_LEN: usize = 4;

/// Whether a byte of UTF-8 is not the first of its character.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// `Range<usize>`, but `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}
