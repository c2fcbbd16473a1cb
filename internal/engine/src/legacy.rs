//! The fast scanner for stored code from before the step table: format 1, and the first release of format 2.
//!
//! Both have dense rows of a mark and a next row, 16 bits each, with the end of input in column 0. This scanner
//! follows them to the first mark. It leaves fall backs, forks and errors to the textbook scanner, which reads
//! every format. The rows of format 2 also serve the lanes, once [`amend`] has translated their marks. Nothing else in
//! the engine knows these rows, and a program without such code does not link this module.

use lexgen_format::{Code, LaneTable, ModeId, record};

use crate::input::{Match, PackedMatch, Request};
use crate::scan::count_walk;
use crate::tables::{Tables, TablesV2};

/// That code builds one of these as a constant. Nothing reads it any more.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'t>(core::marker::PhantomData<&'t ()>);

impl<'t> Rules<'t> {
    /// Takes the header and two sections.
    pub const fn new(_: &[u8], _: &'t [u8], _: &'t [u8]) -> Self {
        Self(core::marker::PhantomData)
    }
}

/// What a mark says about the token under way.
#[derive(PartialEq)]
enum Mark {
    GoesOn,
    Ends(Code),
    /// The byte starts a character whose column must be looked up.
    Wide,
}

/// The places of format 2 that only this module reads.
const KEYWORD_DISPLACEMENTS: usize = 15;
const KEYWORD_SLOTS: usize = 16;

/// From this mark up to that of a skip, the rows of format 2 cannot tell a token.
const FIRST_UNSURE: u16 = 0x7D80;

fn section(tables: &TablesV2, place: usize) -> &[u8] {
    tables.legacy_sections.get(place).copied().unwrap_or_default()
}

/// The next match from `at` on, past any plain skips.
pub(crate) fn scan(tables: Tables<'_>, text: &[u8], at: usize, request: Request) -> PackedMatch {
    // A mode without rows has a number that leads out of the table, or to a row that is unsure.
    let row = tables.mode(request.mode).row.0;
    match tables {
        Tables::V1(tables) => {
            let mark = |mark| match Code(mark) {
                Code::NONE => Mark::GoesOn,
                Code::FAIL => Mark::Ends(Code::NONE),
                code => Mark::Ends(code),
            };
            let rows =
                Rows { columns: tables.hot_classes, entries: tables.hot.0, mark, wide: |_: &[u8]| (0, 1) };
            if row == u16::MAX { Match::unsure(at, at) } else { rows.scan(text, at, row, request) }.pack()
        }
        Tables::V2(tables) => {
            let mark = |mark| match mark {
                0x7F80.. => Mark::GoesOn,
                0x7F00.. => Mark::Ends(Code::SKIP),
                0x7EFD => Mark::Wide,
                FIRST_UNSURE.. => Mark::Ends(Code::NONE),
                _ => Mark::Ends(Code(mark & tables.header.stride.wrapping_sub(1))),
            };
            let LaneTable { columns, entries, .. } = tables.lane_table();
            let wide = |text: &[u8]| {
                let (column, len) = columns.character(text);
                (column.0, len)
            };
            let mut found =
                Rows { columns: columns.of_byte, entries, mark, wide }.scan(text, at, row, request);
            if found.code == tables.header.name && found.code != Code::NONE {
                found.code =
                    keyword(tables, &text[found.start..found.end], request.mode).unwrap_or(found.code);
            }
            found.pack()
        }
    }
}

/// Gives the first `len` entries that the lanes have found in rows of format 2 the marks that they would have today.
#[allow(dead_code, reason = "not every build has lanes")]
pub(crate) fn amend(tables: &TablesV2, text: &[u8], [marks, starts, ends]: [&mut [u16]; 3], len: usize) {
    use lexgen_format::Mark;
    let (name, stride) = (tables.header.name, tables.header.stride);
    let unsure = |mark| if (FIRST_UNSURE..Mark::SKIP.0).contains(&mark) { Mark::LOST.0 } else { mark };
    marks[..len].iter_mut().for_each(|mark| *mark = unsure(*mark));
    for (index, mark) in marks[..len].iter_mut().enumerate().filter(|_| name != Code::NONE) {
        if Mark(*mark).is_match() && *mark & stride.wrapping_sub(1) == name.0 {
            let mode = ModeId(mark.wrapping_shr(stride.trailing_zeros()));
            *mark = match keyword(tables, &text[starts[index].into()..ends[index].into()], mode) {
                Some(Code::NONE) => Mark::STUCK.0,
                code => *mark ^ name.0 ^ code.unwrap_or(name).0,
            };
        }
    }
}

struct Rows<'t, M, W> {
    columns: &'t [u8; 256],
    entries: &'t [u8],
    mark: M,
    wide: W,
}

impl<M: Fn(u16) -> Mark, W: Fn(&[u8]) -> (u8, usize)> Rows<'_, M, W> {
    #[inline(always)]
    fn entry(&self, row: u16, column: u8) -> (Mark, u16) {
        count_walk(1);
        match record(self.entries, usize::from(row) * 2 + usize::from(column)) {
            Some(&[a, b, c, d]) => ((self.mark)(u16::from_le_bytes([a, b])), u16::from_le_bytes([c, d])),
            None => (Mark::Ends(Code::NONE), row),
        }
    }

    /// Each token starts from `first_row`, since format 1 is right only up to the first mark.
    #[inline(always)]
    fn scan(&self, text: &[u8], mut start: usize, first_row: u16, request: Request) -> Match {
        let (mut row, mut at) = (first_row, start);
        while start < text.len() {
            let ((mut mark, mut next), mut len) = match text.get(at) {
                Some(&byte) => (self.entry(row, self.columns[usize::from(byte)]), 1),
                None if request.is_complete => (self.entry(row, 0), 0),
                None => return Match::unsure(start, at),
            };
            if mark == Mark::Wide && len > 0 {
                let column;
                (column, len) = (self.wide)(&text[at..]);
                (mark, next) = self.entry(row, column);
            }
            match mark {
                Mark::GoesOn if len > 0 => (row, at) = (next, at + len),
                Mark::Ends(Code::SKIP) if at > start => (row, start) = (first_row, at),
                Mark::Ends(code) if at > start && code != Code::NONE => {
                    return Match { code, start, end: at };
                }
                _ => return Match::unsure(start, at),
            }
            // In a long token the row mostly stays the same, and then no load waits for the one before.
            if at - start >= 12 {
                let stays =
                    |byte: &&u8| self.entry(row, self.columns[usize::from(**byte)]) == (Mark::GoesOn, row);
                at += text[at..].iter().take_while(stays).count();
            }
        }
        Match::untried(start)
    }
}

/// The code of a name, if it is a keyword. One of more than 16 bytes is left to the textbook scanner.
fn keyword(tables: &TablesV2, word: &[u8], mode: ModeId) -> Option<Code> {
    let mut head = [0; 16];
    head.iter_mut().zip(word).for_each(|(to, &byte)| *to = byte);
    let folded = u128::from_le_bytes(head.map(|byte| byte | 0x20));
    let sum =
        (folded as u64).wrapping_add(((folded >> 64) as u64).rotate_left(29)).wrapping_add(word.len() as u64);
    let factor =
        0x9E37_79B9_7F4A_7C15 ^ u64::from(tables.header.keyword_seed).wrapping_mul(0x2545_F491_4F6C_DD1E);
    let hash = (sum ^ sum >> 31).wrapping_mul(factor);
    let (displacements, slots) = (section(tables, KEYWORD_DISPLACEMENTS), section(tables, KEYWORD_SLOTS));
    let bucket = (hash >> 48) as usize & (displacements.len() / 2).wrapping_sub(1);
    let place = (hash >> 32) as usize ^ usize::from(u16::from_le_bytes(*record(displacements, bucket)?));
    // A slot has the first 16 bytes, a tail's place, the modes, the length, the code and whether it ignores case.
    let (stored, numbers) = record::<32>(slots, place & (slots.len() / 32).wrapping_sub(1))?.split_at(16);
    let half = |index: usize| u16::from_le_bytes(numbers.as_chunks().0[index]);
    let is_in_mode = u32::from_le_bytes(numbers.as_chunks().0[1]) >> (mode.0 % 32) & 1 != 0;
    let has_head = if numbers[12] & 1 != 0 { head.eq_ignore_ascii_case(stored) } else { head == stored };
    let code = if word.len() > 16 { Code::NONE } else { Code(half(5)) };
    (has_head && is_in_mode && usize::from(half(4)) == word.len()).then_some(code)
}
