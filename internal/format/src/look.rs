//! Assertions, with the meaning that the `regex` crate gives them.

use crate::{MAX_CHAR_LEN, is_continuation};

/// An assertion about the text on either side of a position. Tables store its place in [`Look::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Look {
    Start,
    End,
    StartLf,
    EndLf,
    StartCrlf,
    EndCrlf,
    WordAscii,
    NotWordAscii,
    WordStartAscii,
    WordEndAscii,
    HalfStartAscii,
    HalfEndAscii,
    Word,
    NotWord,
    WordStart,
    WordEnd,
    HalfStart,
    HalfEnd,
}

/// One side of a position, as word assertions see it.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Word,
    Other,
    /// Not UTF-8, or part of a character: `\B` and the half boundaries never hold next to it.
    Invalid,
}

impl Look {
    /// Every assertion, in the order of their stored numbers.
    pub const ALL: [Self; 18] = [
        Self::Start,
        Self::End,
        Self::StartLf,
        Self::EndLf,
        Self::StartCrlf,
        Self::EndCrlf,
        Self::WordAscii,
        Self::NotWordAscii,
        Self::WordStartAscii,
        Self::WordEndAscii,
        Self::HalfStartAscii,
        Self::HalfEndAscii,
        Self::Word,
        Self::NotWord,
        Self::WordStart,
        Self::WordEnd,
        Self::HalfStart,
        Self::HalfEnd,
    ];

    /// Whether it needs the table of Unicode word characters.
    pub fn is_unicode(self) -> bool {
        self >= Self::Word
    }

    /// Whether it holds between `before` and `after`, which reach to the ends of the input or
    /// hold at least a character.
    pub fn holds(self, before: &[u8], after: &[u8], words: &[u8]) -> bool {
        let (last, next) = (before.last().copied(), after.first().copied());
        let inside_crlf = last == Some(b'\r') && next == Some(b'\n');
        let (left, right) = if self.is_unicode() {
            (unicode_side(last_char(before), words), unicode_side(after, words))
        } else {
            (ascii_side(last), ascii_side(next))
        };
        let (word_left, word_right) = (left == Side::Word, right == Side::Word);
        match self {
            Self::Start => last.is_none(),
            Self::End => next.is_none(),
            Self::StartLf => matches!(last, None | Some(b'\n')),
            Self::EndLf => matches!(next, None | Some(b'\n')),
            Self::StartCrlf => matches!(last, None | Some(b'\n' | b'\r')) && !inside_crlf,
            Self::EndCrlf => matches!(next, None | Some(b'\n' | b'\r')) && !inside_crlf,
            Self::WordAscii | Self::Word => word_left != word_right,
            Self::NotWordAscii | Self::NotWord => left == right && left != Side::Invalid,
            Self::WordStartAscii | Self::WordStart => !word_left && word_right,
            Self::WordEndAscii | Self::WordEnd => word_left && !word_right,
            Self::HalfStartAscii | Self::HalfStart => left == Side::Other,
            Self::HalfEndAscii | Self::HalfEnd => right == Side::Other,
        }
    }
}

fn ascii_side(byte: Option<u8>) -> Side {
    match byte {
        Some(byte) if byte == b'_' || byte.is_ascii_alphanumeric() => Side::Word,
        _ => Side::Other,
    }
}

/// The bytes from the last one that could start a character.
fn last_char(text: &[u8]) -> &[u8] {
    let tail = &text[text.len().saturating_sub(MAX_CHAR_LEN)..];
    &tail[tail.iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0)..]
}

/// Classifies the first character of `text`.
fn unicode_side(text: &[u8], words: &[u8]) -> Side {
    if text.first().is_none_or(u8::is_ascii) {
        return ascii_side(text.first().copied());
    }
    let head = text[..text.len().min(MAX_CHAR_LEN)].utf8_chunks().next();
    let Some(unit) = head.and_then(|chunk| chunk.valid().chars().next()) else {
        return Side::Invalid;
    };
    let ranges = words.as_chunks::<4>().0.as_chunks::<2>().0;
    let index = ranges.partition_point(|[_, last]| u32::from_le_bytes(*last) < u32::from(unit));
    match ranges.get(index) {
        Some([first, _]) if u32::from_le_bytes(*first) <= u32::from(unit) => Side::Word,
        _ => Side::Other,
    }
}
