//! What every scanner reads, and what it answers.

use core::ops::Range;

use lexgen_format::{Code, Look, MAX_CHAR_LEN, ModeId, Row, is_continuation};

use crate::tables::Tables;

/// U+FEFF in UTF-8.
pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The tables and the text.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The grammar's tables.
    pub tables: Tables<'a>,
    /// The text, or the part of it that a stream holds.
    pub bytes: &'a [u8],
    /// Where `bytes` starts in the whole input.
    pub base: u64,
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// Whether the input ends with `bytes`.
    pub is_complete: bool,
    /// Whether the caller needs to learn of each scan that reads more than one character past its match.
    pub is_reach_tracked: bool,
}

impl Input<'_> {
    /// Where the text starts, which is after any byte-order mark.
    #[inline]
    pub fn origin(&self) -> usize {
        let is_marked = self.is_text && self.base == 0 && self.bytes.starts_with(BYTE_ORDER_MARK);
        if is_marked && !self.tables.keeps_bom() { BYTE_ORDER_MARK.len() } else { 0 }
    }

    /// An offset in the whole input. That of an emitted token may lie before what a stream still holds.
    #[inline(always)]
    pub fn absolute(&self, offset: usize) -> u64 {
        self.base.wrapping_add(offset as isize as u64)
    }

    /// The first offset from `offset` on that is not inside a character.
    #[inline]
    pub fn boundary(&self, mut offset: usize) -> usize {
        while self.is_text && self.bytes.get(offset).is_some_and(|&byte| is_continuation(byte)) {
            offset += 1;
        }
        offset
    }

    /// Whether an assertion holds at an offset, unless that depends on input that has yet to come.
    pub fn holds(&self, look: Look, at: usize) -> Option<bool> {
        let (before, after) = (&self.bytes[self.origin().min(at)..at], &self.bytes[at..]);
        let holds = |after| look.holds(before, after, self.tables.words());
        if !self.is_complete && after.len() < MAX_CHAR_LEN {
            let is_cut_short = !self.is_text
                && look.is_unicode()
                && str::from_utf8(after).is_err_and(|it| it.valid_up_to() == 0 && it.error_len().is_none());
            // These are one of each kind that assertions tell apart. A `str` cannot go on with the last.
            let nexts = &[&b"\n"[..], b"\r", b"a", b" ", b"\xFF"][..5 - usize::from(self.is_text)];
            if is_cut_short || after.is_empty() && nexts.iter().any(|next| holds(next) != holds(after)) {
                return None;
            }
        }
        Some(holds(after))
    }

    #[inline(always)]
    pub(crate) fn request(&self, mode: ModeId) -> Request {
        let (is_complete, may_look_ahead) = (self.is_complete, !self.is_reach_tracked);
        Request { mode, row: Row::VOID, taken: 0, is_complete, may_look_ahead }
    }
}

/// What the fast scanner needs besides the tables, the text and the offset. It fits in one register.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub mode: ModeId,
    /// The row that the first `taken` bytes are known to lead to, if there are any.
    pub row: Row,
    pub taken: u8,
    /// Whether the input ends with the text.
    pub is_complete: bool,
    /// Whether the scan may read more than one character past its match.
    pub may_look_ahead: bool,
}

/// A range of bytes that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The same as a `Range`.
    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A scanner's answer. Plain skips may lie between the offset that was asked for and `start`.
///
/// | code | means |
/// |---|---|
/// | a rule's, or [`Code::SKIP`] | The longest match is `start..end`. |
/// | [`Code::FAIL`] | No rule matches at `start`. If `end` equals `start`, no match even begins with that character. |
/// | [`Code::NONE`] | The scanner cannot tell what is at `start`. If it has tried, `end` is past what it read in vain. |
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Match {
    pub code: Code,
    pub start: usize,
    pub end: usize,
}

impl Match {
    /// Says that nothing has been tried at an offset.
    #[inline(always)]
    pub fn untried(at: usize) -> Self {
        Self { code: Code::NONE, start: at, end: at }
    }

    /// Whether it is such an answer.
    #[inline(always)]
    pub(crate) fn is_untried(self) -> bool {
        self.end == self.start
    }

    /// Says that a scan from `start` gave up when it stood at `at`.
    #[inline(always)]
    pub fn unsure(start: usize, at: usize) -> Self {
        Self { code: Code::NONE, start, end: at + 1 }
    }

    /// The matched bytes.
    #[inline(always)]
    pub fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }

    /// The same in two words.
    #[inline(always)]
    pub fn pack(self) -> PackedMatch {
        PackedMatch { start_and_code: (self.start as u64) << 16 | self.code.0 as u64, end: self.end }
    }
}

/// A [`Match`] in two registers, for calls that are not inlined. One that is returned through memory is
/// written in pieces and copied whole, which stalls the processor for as long as a token takes.
#[derive(Clone, Copy)]
pub struct PackedMatch {
    start_and_code: u64,
    end: usize,
}

impl PackedMatch {
    /// An empty match at the start of the text.
    pub const EMPTY: Self = Self { start_and_code: 0, end: 0 };

    /// The match.
    #[inline(always)]
    pub fn unpack(self) -> Match {
        let start = (self.start_and_code >> 16) as usize;
        Match { code: Code(self.start_and_code as u16), start, end: self.end }
    }
}
