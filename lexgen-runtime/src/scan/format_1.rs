//! One token from the hot table of format 1.

use super::{Effort, Input, Match};
use crate::format::{Code, ModeId, Tables, TablesV1};

/// The code for a token that the table cannot tell.
const STUCK: Code = Code(0x7FFD);

/// Most tokens end within this many bytes, and testing for a loop would only add a mispredicted branch.
const SHORT: usize = 12;

/// The next match from `start` on that is no plain skip, or else the last skip that the table can tell.
#[inline(never)]
pub(crate) fn find(
    tables: &TablesV1<'_>,
    input: &Input<'_>,
    mut start: usize,
    limit: usize,
    mode: ModeId,
    effort: &mut Effort,
) -> Option<Match> {
    let mut skip = None;
    loop {
        match scan(tables, input, start, limit, mode, effort) {
            Some(found) if found.code == Code::SKIP => (skip, start) = (Some(found), found.end),
            found => return found.or(skip),
        }
    }
}

/// The longest match at `start`, if its scan stops right after it, and before `limit`.
#[inline(always)]
fn scan(
    tables: &TablesV1<'_>,
    input: &Input<'_>,
    start: usize,
    limit: usize,
    mode: ModeId,
    effort: &mut Effort,
) -> Option<Match> {
    let (text, entries) = (&input.bytes[..limit], tables.hot.0.as_chunks().0);
    let entry = |row: u16, column: u8| match entries.get(usize::from(row) * 2 + usize::from(column)) {
        Some(&[a, b, c, d]) => (Code(u16::from_le_bytes([a, b])), u16::from_le_bytes([c, d])),
        None => (STUCK, row),
    };
    let step = |row, byte: u8| entry(row, tables.hot_classes[usize::from(byte)]);
    // A mode without rows has the last number.
    let (mut row, mut end) =
        (Some(Tables::V1(tables).mode(mode).row.0).filter(|&row| row != u16::MAX)?, start);
    let code = loop {
        let Some(&byte) = text.get(end) else {
            break if input.is_complete && limit == input.bytes.len() { entry(row, 0).0 } else { STUCK };
        };
        let (code, next) = step(row, byte);
        if code != Code::NONE {
            break code;
        }
        end += 1;
        if end - start >= SHORT && next == row {
            end += stay_len([1, 2].map(|column| entry(row, column).0.0.to_le_bytes()), &text[end..]);
            // While the row stays the same, no load waits for the one before.
            end += text[end..].iter().take_while(|&&byte| step(row, byte) == (Code::NONE, row)).count();
        }
        row = next;
    };
    effort.steps += (end - start) as u64;
    (code != STUCK && code != Code::NONE && end > start).then_some(Match { code, start, end })
}

/// How many bytes at the start of `text` lie in a range and are not one of two holes, or some fewer.
fn stay_len([[first, last], [a, b]]: [[u8; 2]; 2], text: &[u8]) -> usize {
    let mut len = 0;
    for chunk in text.as_chunks::<16>().0 {
        let leaves =
            |byte: u8| (byte.wrapping_sub(first) > last.wrapping_sub(first)) | (byte == a) | (byte == b);
        let leavers = u128::from_le_bytes(chunk.map(|byte| if leaves(byte) { 0xFF } else { 0 }));
        len += leavers.trailing_zeros() as usize / 8;
        if leavers != 0 {
            break;
        }
    }
    len
}
