//! The facts of UTF-8 that the scanners rely on.

/// The most bytes that one character takes.
pub const MAX_CHAR_LEN: usize = 4;

/// Whether a byte is not the first of its character.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of the character that starts with a byte. A byte that starts none counts as one.
#[inline]
pub fn char_len(first: u8) -> usize {
    (first.leading_ones() as usize).clamp(1, MAX_CHAR_LEN)
}
