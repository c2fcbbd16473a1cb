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
        let last_line = piece.rsplit(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or_default();
        let ended_lines = &piece[..piece.len() - last_line.len()];
        let crlfs = ended_lines
            .iter()
            .zip(ended_lines.iter().skip(1))
            .filter(|&(&a, &b)| (a == b'\r') & (b == b'\n'));
        let end = Position {
            lines: count(ended_lines, |byte| (byte == b'\n') | (byte == b'\r')) - crlfs.count() as u64,
            bytes: last_line.len() as u64,
            chars: count(last_line, |byte| !is_continuation(byte)),
            surrogates: count(last_line, |byte| byte >= 0xF0),
        };
        let (starts_with_lf, ends_with_cr) = (piece.first() == Some(&b'\n'), piece.last() == Some(&b'\r'));
        Self { len: piece.len(), end, starts_with_lf, ends_with_cr }
    }
}

#[inline]
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> u64 {
    bytes.iter().filter(|&&byte| test(byte)).count() as u64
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
            len: self.len + next.len,
            end,
            starts_with_lf: if self.len == 0 { next.starts_with_lf } else { self.starts_with_lf },
            ends_with_cr: if next.len == 0 { self.ends_with_cr } else { next.ends_with_cr },
        }
    }
}
