//! Lines and columns. The lexer never counts them, so they cost nothing unless you ask.

mod counts;
#[cfg(feature = "alloc")]
mod index;
#[cfg(feature = "alloc")]
mod rope;

#[cfg(feature = "alloc")]
pub use index::{EditorPosition, LineIndex};
use lexgen_engine::BYTE_ORDER_MARK;

use self::counts::Counts;

/// What a column counts.
///
/// ```
/// use lexgen_runtime::{ColumnUnit::{Bytes, Chars, Utf16}, Locator};
///
/// let mut locator = Locator::new();
/// locator.advance("🦀");
/// let after_crab = locator.advance("!");
/// assert_eq!([Bytes, Chars, Utf16].map(|unit| after_crab.column(unit)), [5, 2, 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes of UTF-8.
    Bytes,
    /// Characters (code points), which are the units of UTF-32.
    Chars,
    /// UTF-16 units, which the Language Server Protocol counts unless client and server agree on others.
    Utf16,
}

/// A line and a column, both from 1. LF, CRLF and CR end a line; a leading byte-order mark has no width.
///
/// ```
/// use lexgen_runtime::{ColumnUnit, LineIndex};
///
/// let position = LineIndex::new("one\r\ntwo").position(6).unwrap();
/// assert_eq!(format!("{}:{}", position.line(), position.column(ColumnUnit::Chars)), "2:2");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    lines: u64,
    bytes: u64,
    chars: u64,
    surrogates: u64,
}

impl Position {
    /// The line.
    pub const fn line(&self) -> u64 {
        self.lines + 1
    }

    /// The column.
    pub const fn column(&self, unit: ColumnUnit) -> u64 {
        1 + self.width(unit)
    }

    /// How many units of the line come before it.
    const fn width(&self, unit: ColumnUnit) -> u64 {
        match unit {
            ColumnUnit::Bytes => self.bytes,
            ColumnUnit::Chars => self.chars,
            ColumnUnit::Utf16 => self.chars + self.surrogates,
        }
    }
}

/// Follows a text piece by piece, in order. It needs no allocator and suits streams.
///
/// ```
/// use lexgen_runtime::Locator;
///
/// let mut locator = Locator::new();
/// let lines = ["one", "\r", "\n", "two"].map(|piece| locator.advance(piece).line());
/// assert_eq!(lines, [1, 1, 1, 2]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Locator {
    /// Of all the text so far but a last CR.
    counts: Counts,
    /// The last byte was CR, and the next one decides whether it ended the line.
    after_cr: bool,
    /// Whether the bytes so far are more than the start of a byte-order mark.
    is_past_mark: bool,
}

impl Locator {
    /// A locator at the start of a text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves over the next piece, and returns where that piece starts.
    ///
    /// ```
    /// use lexgen_runtime::{ColumnUnit, Locator};
    ///
    /// let mut locator = Locator::new();
    /// locator.advance("let ");
    /// assert_eq!(locator.advance("x").column(ColumnUnit::Chars), 5);
    /// ```
    #[inline]
    pub fn advance(&mut self, piece: impl AsRef<[u8]>) -> Position {
        let mut piece = piece.as_ref();
        let start = match (self.after_cr, piece.first()) {
            (false, _) => self.counts.end,
            // Up to its LF, the CR is one more character of its line.
            (true, Some(b'\n')) => (self.counts + Counts::of(b" ")).end,
            (true, _) => (self.counts + Counts::of(b"\r")).end,
        };
        if !self.is_past_mark {
            piece = self.pass_mark(piece);
        }
        if let Some((&last, rest)) = piece.split_last() {
            if core::mem::replace(&mut self.after_cr, last == b'\r') {
                self.counts = self.counts + Counts::of(b"\r");
            }
            self.counts = self.counts + Counts::of(if self.after_cr { rest } else { piece });
        }
        start
    }

    /// Returns what is left to count of a piece. A leading byte-order mark loses its width when its last byte
    /// has come, in whichever piece.
    #[cold]
    fn pass_mark<'p>(&mut self, piece: &'p [u8]) -> &'p [u8] {
        let missing = &BYTE_ORDER_MARK[self.counts.len..];
        let Some(rest) = piece.strip_prefix(missing) else {
            self.is_past_mark = !missing.starts_with(piece);
            return piece;
        };
        (self.counts, self.is_past_mark) = (Counts::default(), true);
        rest
    }
}
