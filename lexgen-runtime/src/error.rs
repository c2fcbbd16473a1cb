//! The error of a lexer whose grammar names no error type.

use core::fmt;
use core::ops::Range;

use lexgen_engine::format::ModeId;

/// A stretch of input that gave no token. Lexing goes on after it.
///
/// Two errors are equal if their kinds, spans and messages are.
///
/// ```
/// lexgen_macro::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     enum Token;
///     Open = "(" -> push(List);
///     mode List { Close = ")" -> pop; }
/// }
///
/// let error = Token::lexer("()(").find_map(Result::err).unwrap();
/// assert_eq!((error.kind(), error.span()), (lexgen_runtime::ErrorKind::UnexpectedEnd, 3..3));
/// assert_eq!((error.unclosed_mode(), error.entered_at()), (Some("List"), Some(2)));
/// ```
#[derive(Clone, Copy)]
pub struct LexError {
    kind: ErrorKind,
    start: usize,
    end: usize,
    /// The name of an unclosed mode, or the message of a declared error.
    text: Option<&'static &'static str>,
    /// For `NoMatch`, the mode and the length of the kept text. Otherwise the offset at which the mode was
    /// entered. One is added, so that 0 stands for nothing. With six bytes it shares a word with the kind, which
    /// keeps every item small.
    detail: [u8; 6],
}

/// The cause of a [`LexError`].
///
/// ```
/// use lexgen_runtime::{ErrorKind, LexError};
///
/// let error = LexError::new(ErrorKind::NoMatch, 4..5);
/// assert_eq!(error.kind().to_string(), "no rule matches");
/// assert_eq!(error.to_string(), "no rule matches at bytes 4..5");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here. `Lexer::explain` says why.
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
    /// What an action sees if it peeks at another action from within 32 peeks. The item itself comes in its turn.
    PeeksTooDeep,
    /// An `error("...")` rule matched. [`LexError::message`] has its text.
    Declared,
}

impl LexError {
    /// An error that covers `span`, in bytes.
    pub const fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self { kind, start: span.start, end: span.end, text: None, detail: [0; 6] }
    }

    pub(crate) fn in_mode(self, name: Option<&'static &'static str>, entered: u64) -> Self {
        Self { text: name, ..self }.with_detail(entered + 1)
    }

    pub(crate) fn declared(message: &'static &'static str, span: Range<usize>, entered: Option<u64>) -> Self {
        let error = Self { text: Some(message), ..Self::new(ErrorKind::Declared, span) };
        error.with_detail(entered.map_or(0, |offset| offset + 1))
    }

    /// Notes what is needed to repeat the scan that failed.
    #[inline]
    pub(crate) fn unmatched(self, mode: ModeId, kept_len: usize) -> Self {
        u32::try_from(kept_len)
            .map_or(self, |len| self.with_detail((u64::from(len) << 16 | u64::from(mode.0)) + 1))
    }

    /// The mode and the offset of the scan that failed, for a `NoMatch` from a lexer.
    #[cfg(feature = "alloc")]
    pub(crate) fn failed_scan(&self) -> Option<(ModeId, usize)> {
        let detail = self.detail().checked_sub(1).filter(|_| self.kind == ErrorKind::NoMatch)?;
        Some((ModeId(detail as u16), self.start + (detail >> 16) as usize))
    }

    fn with_detail(self, detail: u64) -> Self {
        let [detail @ .., _, _] = detail.to_le_bytes();
        Self { detail, ..self }
    }

    fn detail(&self) -> u64 {
        let [a, b, c, d, e, f] = self.detail;
        u64::from_le_bytes([a, b, c, d, e, f, 0, 0])
    }

    /// The message of the `error` rule that matched, for an [`ErrorKind::Declared`].
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Debug)]
    ///     enum Token;
    ///     Int = r"[1-9][0-9]*";
    ///     error("a number cannot start with 0") r"0[0-9]+";
    /// }
    /// let error = Token::lexer("007").next().unwrap().unwrap_err();
    /// assert_eq!((error.message(), error.span()), (Some("a number cannot start with 0"), 0..3));
    /// ```
    pub fn message(&self) -> Option<&'static str> {
        self.text.copied().filter(|_| self.kind == ErrorKind::Declared)
    }

    /// The mode that the input ended in, for an [`ErrorKind::UnexpectedEnd`] that comes from one.
    /// Code generated in format 1 does not know the names of its modes.
    pub fn unclosed_mode(&self) -> Option<&'static str> {
        self.text.copied().filter(|_| self.kind == ErrorKind::UnexpectedEnd)
    }

    /// Where the token starts that entered that mode. An `error` rule for the `end` of a mode tells this too,
    /// unless it has an action.
    pub fn entered_at(&self) -> Option<usize> {
        self.detail().checked_sub(1).filter(|_| self.kind != ErrorKind::NoMatch).map(|offset| offset as usize)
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
            Self::PeeksTooDeep => "too many actions in a row peek at the next one",
            Self::Declared => "an `error` rule matches",
        })
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.message() {
            Some(message) => f.write_str(message)?,
            None => write!(f, "{}", self.kind)?,
        }
        write!(f, " at bytes {}..{}", self.start, self.end)?;
        match (self.unclosed_mode(), self.entered_at()) {
            (Some(name), Some(entered)) => write!(f, ": the mode `{name}` was entered at byte {entered}"),
            (None, Some(entered)) => write!(f, ": the mode was entered at byte {entered}"),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("LexError");
        fields.field("kind", &self.kind).field("start", &self.start).field("end", &self.end);
        if let Some(message) = &self.message() {
            fields.field("message", message);
        } else if let Some(entered) = &self.entered_at() {
            fields.field("unclosed_mode", &self.unclosed_mode().unwrap_or("")).field("entered_at", entered);
        }
        fields.finish()
    }
}

impl PartialEq for LexError {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.start, self.end, self.message())
            == (other.kind, other.start, other.end, other.message())
    }
}

impl Eq for LexError {}

impl core::hash::Hash for LexError {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        (self.kind, self.start, self.end).hash(state);
    }
}

impl core::error::Error for LexError {}
