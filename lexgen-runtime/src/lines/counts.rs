//! Counts the lines and columns of a piece of text, in such a way that the counts of two neighbours add up.
//!
//! A piece may start or end inside a character, or between the two bytes of a CRLF.

use core::ops::Add;

use lexgen_engine::format::is_continuation;

use super::Position;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub len: usize,
    /// Where the piece ends. A line end counts from its first byte on, and a byte-order mark like any character.
    pub end: Position,
    starts_with_lf: bool,
    pub ends_with_cr: bool,
}

impl Counts {
    #[inline]
    pub fn of(piece: &[u8]) -> Self {
        let is_line_end = |byte: u8| (byte == b'\n') | (byte == b'\r');
        let (mut lines, mut last_line) = (count(piece, is_line_end), piece);
        if lines > 0 {
            last_line = piece.rsplit(|&byte| is_line_end(byte)).next().unwrap_or_default();
        }
        if lines > 1 && count(piece, |byte| byte == b'\r') > 0 {
            lines -= piece.windows(2).filter(|pair| pair == b"\r\n").count() as u64;
        }
        let chars = count(last_line, |byte| !is_continuation(byte));
        let surrogates = count(last_line, |byte| byte >= 0xF0);
        let end = Position { lines, bytes: last_line.len() as u64, chars, surrogates };
        let (starts_with_lf, ends_with_cr) = (piece.first() == Some(&b'\n'), piece.last() == Some(&b'\r'));
        Self { len: piece.len(), end, starts_with_lf, ends_with_cr }
    }
}

/// Counts the bytes that pass the test. The partial sums fit in a byte, which the compiler vectorizes well.
#[inline]
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> u64 {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(128).map(|chunk| u64::from(in_chunk(chunk))).sum()
}

impl Add for Counts {
    type Output = Self;

    #[inline]
    fn add(self, next: Self) -> Self {
        let splits_crlf = self.ends_with_cr && next.starts_with_lf;
        let continued = if next.end.lines == 0 { self.end } else { Position::default() };
        let end = Position {
            lines: self.end.lines + next.end.lines - u64::from(splits_crlf),
            bytes: continued.bytes + next.end.bytes,
            chars: continued.chars + next.end.chars,
            surrogates: continued.surrogates + next.end.surrogates,
        };
        Self {
            // Only a stream can be longer than the address space, and it does not ask for the length.
            len: self.len.saturating_add(next.len),
            end,
            starts_with_lf: if self.len == 0 { next.starts_with_lf } else { self.starts_with_lf },
            ends_with_cr: if next.len == 0 { self.ends_with_cr } else { next.ends_with_cr },
        }
    }
}
