//! What a scan reads.

use super::Miss;
use crate::format::{Look, Tables, TablesV2};
use crate::source::{BYTE_ORDER_MARK, MAX_CHAR_LEN};

/// The tables and the text.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Input<'a> {
    pub tables: Tables<'a>,
    /// Saves the quick paths the question of the format.
    pub(crate) fast: &'a TablesV2,
    pub bytes: &'a [u8],
    /// Where `bytes` starts in the whole input. Only a stream has less than all of it.
    pub base: u64,
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// Whether the input ends with `bytes`.
    pub is_complete: bool,
    /// Whether each scan that reads more than one character past its match must say so.
    pub(crate) is_reach_tracked: bool,
}

impl<'a> Input<'a> {
    /// A whole input.
    #[inline(always)]
    pub fn new(tables: Tables<'a>, bytes: &'a [u8], is_text: bool) -> Self {
        Self {
            tables,
            fast: tables.fast(),
            bytes,
            base: 0,
            is_text,
            is_complete: true,
            is_reach_tracked: false,
        }
    }

    /// Where the text starts: after a byte-order mark.
    #[inline(always)]
    pub(crate) fn origin(&self) -> usize {
        let is_marked = self.is_text && self.base == 0 && self.bytes.starts_with(BYTE_ORDER_MARK);
        if is_marked && !self.tables.keeps_bom() { BYTE_ORDER_MARK.len() } else { 0 }
    }

    /// Whether an assertion holds at an offset.
    pub(super) fn holds(&self, look: Look, at: usize) -> Result<bool, Miss> {
        let (before, after) = (&self.bytes[self.origin().min(at)..at], &self.bytes[at..]);
        let holds = |after| look.holds(before, after, self.tables.words());
        if !self.is_complete && after.len() < MAX_CHAR_LEN {
            let is_cut_short = !self.is_text
                && look.is_unicode()
                && str::from_utf8(after).is_err_and(|it| it.valid_up_to() == 0 && it.error_len().is_none());
            // One of each kind that assertions tell apart. A text cannot go on with the last.
            let nexts = &[&b"\n"[..], b"\r", b"a", b" ", b"\xFF"][..5 - usize::from(self.is_text)];
            if is_cut_short || after.is_empty() && nexts.iter().any(|next| holds(next) != holds(after)) {
                return Err(Miss::Starved);
            }
        }
        Ok(holds(after))
    }
}
