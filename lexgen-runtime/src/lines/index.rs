//! Converts between offsets and positions, in a text that may be edited.

use core::fmt;
use core::ops::Range;

use lexgen_engine::BYTE_ORDER_MARK;
use lexgen_engine::format::{MAX_CHAR_LEN, is_continuation};

use super::rope::{Prefix, Rope};
use super::{ColumnUnit, Position};
use crate::{ErrorKind, LexError};

/// Converts between byte offsets and lines and columns, and follows edits.
///
/// Each call takes logarithmic time, however long the lines are. [`position`](Self::position) counts from 1, for
/// messages. [`editor_position`](Self::editor_position) and [`offset`](Self::offset) count as the Language Server
/// Protocol does.
///
/// ```
/// use lexgen_runtime::{ColumnUnit::Utf16, EditorPosition, LineIndex};
///
/// let mut text = String::from("one\r\n🦀 two");
/// let mut lines = LineIndex::new(&text).into_owned();
///
/// let at = lines.offset(EditorPosition { line: 1, character: 3 }, Utf16);
/// text.insert(at, '\n');
/// lines.edit(at..at, "\n")?;
/// assert_eq!(&text[lines.line_span(2).unwrap()], "two");
/// # Ok::<(), lexgen_runtime::LexError>(())
/// ```
#[derive(Clone)]
pub struct LineIndex<'s> {
    text: Rope<'s>,
    starts_with_mark: bool,
}

/// A position as the Language Server Protocol defines it.
///
/// Unlike in a [`Position`], both numbers start at 0, and a byte-order mark counts like any other character.
///
/// ```
/// use lexgen_runtime::{ColumnUnit, EditorPosition, LineIndex};
///
/// let position = LineIndex::new("a\nbc").editor_position(3, ColumnUnit::Utf16);
/// assert_eq!(position, Some(EditorPosition { line: 1, character: 1 }));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EditorPosition {
    /// How many lines come before it.
    pub line: u32,
    /// How many units of its line come before it.
    pub character: u32,
}

impl<'s> LineIndex<'s> {
    /// Indexes a text in one pass. The index borrows the text.
    ///
    /// ```
    /// use lexgen_runtime::LineIndex;
    ///
    /// assert_eq!(LineIndex::new(b"bytes\nwork too").line_count(), 2);
    /// ```
    pub fn new<S: AsRef<[u8]> + ?Sized>(text: &'s S) -> Self {
        let text = text.as_ref();
        Self { text: Rope::new(text), starts_with_mark: text.starts_with(BYTE_ORDER_MARK) }
    }

    /// An index with its own copy of the text, which can be kept beside a text that changes.
    ///
    /// ```
    /// use lexgen_runtime::LineIndex;
    ///
    /// let lines: LineIndex<'static> = LineIndex::new(&"a\n".repeat(3)).into_owned();
    /// assert_eq!(lines.line_count(), 4);
    /// ```
    pub fn into_owned(self) -> LineIndex<'static> {
        LineIndex { text: self.text.into_owned(), starts_with_mark: self.starts_with_mark }
    }

    /// The position of the byte at `offset`, or of the end. `None` past the end. A character that `offset` splits
    /// counts as passed.
    ///
    /// ```
    /// use lexgen_runtime::{ColumnUnit, LineIndex};
    ///
    /// let position = LineIndex::new("x\nπ = 3").position(5).unwrap();
    /// assert_eq!((position.line(), position.column(ColumnUnit::Chars)), (2, 3));
    /// ```
    pub fn position(&self, offset: usize) -> Option<Position> {
        let prefix = self.prefix(offset)?;
        if splits_crlf(prefix) {
            return self.position(offset - 1).map(|cr| Position {
                bytes: cr.bytes + 1,
                chars: cr.chars + 1,
                ..cr
            });
        }
        let mut position = prefix.counts.end;
        if self.starts_with_mark && position.lines == 0 && offset >= BYTE_ORDER_MARK.len() {
            position.bytes -= BYTE_ORDER_MARK.len() as u64;
            position.chars -= 1;
        }
        Some(position)
    }

    /// The position of `offset` for an editor. `None` past the end, or if a number needs more than 32 bits.
    ///
    /// An editor has no position inside a character or a CRLF, so an offset there counts as the start of it.
    ///
    /// ```
    /// use lexgen_runtime::{ColumnUnit::{Bytes, Chars, Utf16}, LineIndex};
    ///
    /// let lines = LineIndex::new("🦀!");
    /// let characters = [Bytes, Utf16, Chars].map(|unit| lines.editor_position(4, unit).unwrap().character);
    /// assert_eq!(characters, [4, 2, 1]);
    /// ```
    pub fn editor_position(&self, offset: usize, unit: ColumnUnit) -> Option<EditorPosition> {
        let end = self.round_down(self.prefix(offset)?).counts.end;
        Some(EditorPosition { line: end.lines.try_into().ok()?, character: end.width(unit).try_into().ok()? })
    }

    /// The offset of an editor's position.
    ///
    /// As the protocol asks, a position past the end of its line means the end of that line, before the line end.
    /// A line past the last means the end of the text, and a position inside a character means its start.
    ///
    /// ```
    /// use lexgen_runtime::{ColumnUnit::Utf16, EditorPosition, LineIndex};
    ///
    /// let lines = LineIndex::new("a🦀b\r\nc");
    /// let offset = |line, character| lines.offset(EditorPosition { line, character }, Utf16);
    /// assert_eq!([offset(0, 3), offset(0, 2), offset(0, 99), offset(1, 0), offset(7, 0)], [5, 1, 6, 8, 9]);
    /// ```
    pub fn offset(&self, position: EditorPosition, unit: ColumnUnit) -> usize {
        let wanted = (u64::from(position.line), u64::from(position.character));
        let prefix = self.text.longest_prefix(|counts| (counts.end.lines, counts.end.width(unit)) <= wanted);
        self.round_down(prefix).counts.len
    }

    /// The number of lines, which is one more than the number of line ends.
    ///
    /// ```
    /// use lexgen_runtime::LineIndex;
    ///
    /// assert_eq!(["", "a", "a\r\n"].map(|text| LineIndex::new(text).line_count()), [1, 1, 2]);
    /// ```
    pub fn line_count(&self) -> usize {
        self.text.counts.end.lines as usize + 1
    }

    /// The bytes of a line without its line end. The first line is 0. `None` past the last line.
    ///
    /// ```
    /// use lexgen_runtime::LineIndex;
    ///
    /// let lines = LineIndex::new("ab\r\nc");
    /// assert_eq!([0, 1, 2].map(|line| lines.line_span(line)), [Some(0..2), Some(4..5), None]);
    /// ```
    pub fn line_span(&self, line: usize) -> Option<Range<usize>> {
        let counts = self.text.longest_prefix(|counts| counts.end.lines <= line as u64).counts;
        (line < self.line_count()).then(|| counts.len - counts.end.bytes as usize..counts.len)
    }

    /// Follows an edit that replaced the bytes `replaced` with `inserted`.
    ///
    /// The time grows with the size of the edit, and only with the logarithm of the size of the text.
    ///
    /// ```
    /// use lexgen_runtime::LineIndex;
    ///
    /// let mut lines = LineIndex::new("a\rb\nc");
    /// lines.edit(2..3, "")?; // CR and LF are one line end now.
    /// assert_eq!(lines.line_count(), 2);
    /// assert!(lines.edit(4..5, "").is_err());
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
    ///
    /// # Errors
    /// If the range is not within the text. The index is then unchanged.
    pub fn edit(&mut self, replaced: Range<usize>, inserted: impl AsRef<[u8]>) -> Result<(), LexError> {
        if replaced.start > replaced.end || replaced.end > self.text.counts.len {
            return Err(LexError::new(ErrorKind::BadOffset, replaced));
        }
        self.text.replace(replaced.clone(), inserted.as_ref());
        if replaced.start < BYTE_ORDER_MARK.len() {
            let mut mark = BYTE_ORDER_MARK.iter().enumerate();
            self.starts_with_mark = mark.all(|(at, &byte)| self.text.prefix(at).next == Some(byte));
        }
        Ok(())
    }

    fn prefix(&self, len: usize) -> Option<Prefix> {
        (len <= self.text.counts.len).then(|| self.text.prefix(len))
    }

    /// Shortens a prefix that ends inside a character or a CRLF.
    fn round_down(&self, mut prefix: Prefix) -> Prefix {
        for _ in 1..MAX_CHAR_LEN {
            let splits_character = prefix.next.is_some_and(is_continuation) && prefix.counts.end.bytes > 0;
            if !splits_character && !splits_crlf(prefix) {
                break;
            }
            prefix = self.text.prefix(prefix.counts.len - 1);
        }
        prefix
    }
}

fn splits_crlf(prefix: Prefix) -> bool {
    prefix.counts.ends_with_cr && prefix.next == Some(b'\n')
}

impl fmt::Debug for LineIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("LineIndex");
        fields.field("len", &self.text.counts.len).field("lines", &self.line_count()).finish_non_exhaustive()
    }
}
