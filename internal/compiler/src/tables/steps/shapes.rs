//! Finds the two shortcuts of a mode: its run of blanks, and its run of word bytes.
//!
//! A shortcut gives exactly what walking the rows would. Where the byte after a run could make a difference, that
//! byte is marked, and the scanner walks instead.

use lexgen_format::Code;

use super::rows::{Cell, Rows};
use super::runs::{Ranges, frequency};
use crate::tables::dense::{RowNumber, Units};

/// A word may pass through this many rows, as one that could be the prefix of a string does.
const MAX_WORD_ROWS: usize = 8;

const WHITE_SPACE: [u8; 3] = *b" \n\t";

/// What the first byte of a token tells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum First {
    Blank,
    Word(Code),
    /// It may belong to the blanks before it.
    Walk,
    /// No shortcut applies, so this is its cell in the mode's first row.
    Cell(Cell),
}

pub(super) struct Shapes<'s> {
    rows: &'s Rows,
    units: &'s Units,
    pub first: [First; 256],
    /// For each byte outside the run of a word, whether a word before it may not be a whole token.
    pub extends_word: [bool; 256],
    pub blanks: Option<Ranges>,
    pub word: Option<Ranges>,
}

impl<'s> Shapes<'s> {
    /// For the mode that starts in this row.
    pub fn find(rows: &'s Rows, units: &'s Units, start: RowNumber) -> Self {
        let first = std::array::from_fn(|byte| First::Cell(rows.cell(start, byte as u8, units)));
        let mut shapes = Self { rows, units, first, extends_word: [false; 256], blanks: None, word: None };
        shapes.blanks = WHITE_SPACE.into_iter().find_map(|byte| shapes.mark_blanks(byte));
        shapes.word = shapes.mark_words();
        shapes
    }

    fn cell(&self, row: RowNumber, byte: u8) -> Cell {
        self.rows.cell(row, byte, self.units)
    }

    /// The row after a byte that starts a token, unless the byte has another shape already.
    fn row_after(&self, byte: u8) -> Option<RowNumber> {
        if let First::Cell(cell) = self.first[usize::from(byte)] { cell.next() } else { None }
    }

    /// Marks the bytes that do the same as `sample`, if every run of them is skipped.
    fn mark_blanks(&mut self, sample: u8) -> Option<Ranges> {
        let (first, row) = (self.first[usize::from(sample)], self.row_after(sample));
        let is_skip = match row {
            Some(row) => self.rows.list[row.index()].end.ends_before() == Some(Code::SKIP),
            None => first == First::Cell(Cell::End { code: Code::SKIP, takes_byte: true }),
        };
        let ends_skip = |byte| row.is_none_or(|row| self.cell(row, byte).ends_before() == Some(Code::SKIP));
        let stays = |byte| row.is_some_and(|row| self.cell(row, byte).next() == Some(row));
        let is_blank = |byte: u8| {
            byte.is_ascii() && self.first[usize::from(byte)] == first && (ends_skip(byte) || stays(byte))
        };
        let blanks = is_skip.then(|| Ranges::commonest(is_blank))??;
        let shape = |byte: u8| match self.first[usize::from(byte)] {
            _ if blanks.contains(byte) => First::Blank,
            first if ends_skip(byte) => first,
            _ => First::Walk,
        };
        self.first = std::array::from_fn(|byte| shape(byte as u8));
        Some(blanks)
    }

    /// Marks the first bytes of the tokens that are a run of the mode's commonest loop.
    fn mark_words(&mut self) -> Option<Ranges> {
        let word = self.commonest_loop()?;
        let (bytes, mut known) = (word.bytes(), Vec::<(RowNumber, Option<Code>)>::new());
        for byte in (0..=u8::MAX).filter(|byte| byte.is_ascii()) {
            let Some(row) = self.row_after(byte) else { continue };
            let code = known.iter().find(|it| it.0 == row).map(|it| it.1).unwrap_or_else(|| {
                known.push((row, self.mark_extensions(row, word, &bytes)));
                known[known.len() - 1].1
            });
            self.first[usize::from(byte)] = code.map_or(self.first[usize::from(byte)], First::Word);
        }
        Some(word)
    }

    /// The loop of the accepting row that most tokens enter with their first byte.
    fn commonest_loop(&self) -> Option<Ranges> {
        let mut weights = Vec::<(RowNumber, usize)>::new();
        for (byte, row) in (0..0x80).filter_map(|byte| Some((byte, self.row_after(byte)?))) {
            match weights.iter_mut().find(|it| it.0 == row) {
                Some((_, weight)) => *weight += frequency(byte),
                None => weights.push((row, frequency(byte))),
            }
        }
        weights.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
        let accepts =
            |row: &RowNumber| self.rows.list[row.index()].end.ends_before().is_some_and(Code::is_rule);
        weights
            .into_iter()
            .map(|(row, _)| row)
            .filter(accepts)
            .find_map(|row| self.rows.loops(row, self.units))
    }

    /// The code of every word that goes on from `row`, if they all have the same. It marks the bytes after which such
    /// a word is no whole token. If white space is among those, the shortcut would seldom apply, and there is none.
    fn mark_extensions(&mut self, row: RowNumber, word: Ranges, bytes: &[u8]) -> Option<Code> {
        let code = self.rows.list[row.index()].end.ends_before().filter(|code| code.is_rule())?;
        let (mut passed, mut next) = (vec![row], 0);
        while let Some(&row) = passed.get(next) {
            (self.rows.list[row.index()].end.ends_before() == Some(code) && next < MAX_WORD_ROWS)
                .then_some(())?;
            for &byte in bytes {
                let after = self.cell(row, byte).next()?;
                passed.extend((!passed.contains(&after)).then_some(after));
            }
            next += 1;
        }
        let extends = |&byte: &u8| {
            !word.contains(byte) && passed.iter().any(|&row| self.cell(row, byte).ends_before() != Some(code))
        };
        (!WHITE_SPACE.iter().any(extends)).then_some(())?;
        for byte in Vec::from_iter((0..=u8::MAX).filter(extends)) {
            self.extends_word[usize::from(byte)] = true;
        }
        Some(code)
    }
}
