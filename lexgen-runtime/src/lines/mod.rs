//! Lines and columns. The lexer never counts them, so they cost nothing unless you ask.

#[cfg(feature = "alloc")]
mod counts;
#[cfg(feature = "alloc")]
mod index;
#[cfg(feature = "alloc")]
mod rope;

#[cfg(feature = "alloc")]
pub use index::{EditorPosition, LineIndex};
use lexgen_engine::BYTE_ORDER_MARK;
use lexgen_engine::format::is_continuation;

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

    const fn next_line(self) -> Self {
        Self { lines: self.lines + 1, bytes: 0, chars: 0, surrogates: 0 }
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
    position: Position,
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
    pub fn advance(&mut self, piece: impl AsRef<[u8]>) -> Position {
        let piece = piece.as_ref();
        let start = self.position_before(piece.first());
        for byte in piece {
            let mut position = self.position_before(Some(byte));
            position.bytes += 1;
            position.chars += u64::from(!is_continuation(*byte));
            position.surrogates += u64::from(*byte >= 0xF0);
            self.position = if *byte == b'\n' { position.next_line() } else { position };
            self.after_cr = *byte == b'\r';
            if !self.is_past_mark {
                self.follow_mark(*byte);
            }
        }
        start
    }

    /// Takes back the width of a leading byte-order mark when its last byte has come, in whichever piece.
    #[cold]
    fn follow_mark(&mut self, byte: u8) {
        let len = self.position.bytes as usize;
        let is_in_mark = len > 0 && BYTE_ORDER_MARK[len - 1] == byte;
        self.is_past_mark = !is_in_mark || len == BYTE_ORDER_MARK.len();
        if is_in_mark && self.is_past_mark {
            self.position = Position::default();
        }
    }

    #[inline]
    fn position_before(&self, next: Option<&u8>) -> Position {
        if self.after_cr && next != Some(&b'\n') { self.position.next_line() } else { self.position }
    }
}
