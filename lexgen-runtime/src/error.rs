//! The error of a lexer whose grammar names no error type.

use core::fmt;
use core::ops::Range;

/// A stretch of input that gave no token. Lexing goes on after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LexError {
    kind: ErrorKind,
    start: usize,
    end: usize,
}

/// The cause of a [`LexError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here.
    NoMatch,
    /// The input ended with text kept by `more`, or with a `push` still open.
    UnexpectedEnd,
    /// A `pop` found nothing pushed.
    NothingToPop,
    /// A `push` would pass the limit on the depth of modes.
    TooDeep,
    /// An action returned `None`, `false`, or an error that the grammar has no type for.
    Rejected,
    /// An offset lies outside the text or inside a character.
    BadOffset,
    /// Actions kept giving back all that was matched.
    Stalled,
    /// The input is too long for the 32-bit offsets of a batch.
    TooLong,
}

impl LexError {
    /// An error that covers `span`, in bytes.
    pub const fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self { kind, start: span.start, end: span.end }
    }

    /// What went wrong.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes that the error covers.
    pub const fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoMatch => "no rule matches",
            Self::UnexpectedEnd => "the input ends inside an unfinished token or mode",
            Self::NothingToPop => "there is no mode to pop",
            Self::TooDeep => "modes are nested deeper than `max_depth` allows",
            Self::Rejected => "an action rejected the text",
            Self::BadOffset => "an offset is out of range or inside a character",
            Self::Stalled => "actions keep giving back all the text they match",
            Self::TooLong => "the input is too long for 32-bit offsets",
        })
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at bytes {}..{}", self.kind, self.start, self.end)
    }
}

impl core::error::Error for LexError {}
