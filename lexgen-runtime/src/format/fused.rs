//! The fused table: dense rows in which the entry that ends a token also takes the first step of the next.
//!
//! It only ever saves time. Its contract with the DFA is the function `check` in `tests/contract`.

use super::rules::record;
use super::{Code, ModeId, ModeRecord, TablesV2, Test};

/// What an entry says about the token under way, just before its byte.
///
/// A mark below [`Self::ASK`] ends a match. It is the match's [`Code`] plus its mode times the
/// table's `stride`. A mark has 15 bits, so that one shift turns an [`Entry`] into the index of its next row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(pub u16);

impl Mark {
    /// The row's [`ForkRecord`] must be asked. This and all before [`Self::SKIP`] are *stuck*: their
    /// entry's next row is a guess.
    ///
    /// The marks between this and the next also name the record, counting from 1. If the row that
    /// their answer leads to ends a match at this byte, the guess is right.
    pub const ASK: Self = Self(0x7D80);
    /// The byte starts a character whose column only the [`CharacterMap`](super::CharacterMap) can tell.
    pub const WIDE: Self = Self(0x7EFD);
    /// Only the textbook scanner can tell.
    pub const UNSURE: Self = Self(0x7EFE);
    /// The scan is at a dead end, and must fall back to an earlier match if there was one.
    pub const FAIL: Self = Self(0x7EFF);
    /// A plain skip ends. To this and the next, the number of the next row's [`Run`] may be added.
    pub const SKIP: Self = Self(0x7F00);
    /// The token goes on.
    pub const NONE: Self = Self(0x7F80);

    /// The highest number of a run. They count from 1.
    pub const MAX_RUN: u16 = 0x7F;

    /// Whether a match other than a plain skip ends here.
    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 < Self::ASK.0
    }

    /// The mark that names the [`ForkRecord`] with this index, if there is one.
    pub fn naming_fork(index: usize) -> Option<Self> {
        u16::try_from(usize::from(Self::ASK.0) + 1 + index).ok().map(Self).filter(|mark| mark.names_fork())
    }

    /// Whether it is such a mark.
    #[inline(always)]
    pub fn names_fork(self) -> bool {
        (self.0 > Self::ASK.0) & (self.0 < Self::WIDE.0)
    }

    /// Whether a fork must be asked.
    #[inline(always)]
    pub fn asks(self) -> bool {
        self.0 >= Self::ASK.0 && self.0 < Self::WIDE.0
    }

    /// Whether the token under way cannot be told.
    #[inline(always)]
    pub fn is_stuck(self) -> bool {
        !self.is_match() && self.0 < Self::SKIP.0
    }
}

/// Where a row starts, in pairs of entries: x86 scales an index by 8 bytes for free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row(pub u16);

impl Row {
    /// A row that is unsure of everything. It stands in for those that did not fit.
    pub const VOID: Self = Self(0);
}

/// A place in a row. Those of bytes and characters come after the four that each row has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub u8);

impl Column {
    /// The end of input. In place of a next row it has the row's *home*: the start row among the same
    /// copy of its mode, or [`Row::VOID`] if the lanes cannot run there.
    pub const END: Self = Self(0);
    /// No input. Its mark is what the row accepts, or unsure for a fork, and in place of a next row it
    /// has the number of the [`ForkRecord`].
    pub const FACTS: Self = Self(1);
    /// The later bytes of a character, which leave every row as it is.
    pub const TAIL: Self = Self(2);
    /// A first byte that characters of several columns share.
    pub const WIDE: Self = Self(3);
    /// How many of these there are.
    pub const FIXED: usize = 4;
}

/// One step of the automaton: a [`Mark`] in the low half, and the next [`Row`] in the high half.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub u32);

impl Entry {
    /// The entry with these halves.
    #[inline(always)]
    pub const fn new(mark: Mark, next: Row) -> Self {
        Self(mark.0 as u32 | (next.0 as u32) << 16)
    }

    /// What ended before this byte.
    #[inline(always)]
    pub fn mark(self) -> Mark {
        Mark(self.0 as u16)
    }

    /// The row for the next byte.
    #[inline(always)]
    pub fn next(self) -> Row {
        Row((self.0 >> 16) as u16)
    }

    /// The index of the first entry of the next row.
    #[inline(always)]
    pub fn next_index(self) -> u32 {
        self.0 >> 15
    }
}

/// Four ranges of bytes that lead from a row to itself, laid out for vectors.
///
/// For each range come 16 copies of a byte to add, and 16 of a limit. A byte is outside the range
/// if the sum, as a signed number, is above the limit.
#[derive(Clone, Copy)]
pub struct Run<'t>(pub &'t [[u8; 16]; 8]);

impl Run<'_> {
    /// The stored form of ranges, each from its first byte to its last, which may wrap around.
    pub const fn encode(ranges: [(u8, u8); 4]) -> [[u8; 16]; 8] {
        let (mut stored, mut index) = ([[0; 16]; 8], 0);
        while index < 4 {
            let (first, last) = ranges[index];
            stored[2 * index] = [0x80_u8.wrapping_sub(first); 16];
            stored[2 * index + 1] = [last.wrapping_sub(first) ^ 0x80; 16];
            index += 1;
        }
        stored
    }

    /// Whether a byte is in one of the ranges.
    pub fn contains(self, byte: u8) -> bool {
        self.0.as_chunks().0.iter().any(|[add, limit]| byte.wrapping_add(add[0]) as i8 <= limit[0] as i8)
    }
}

/// A fork that the next character does not always decide.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct ForkRecord {
    pub test: Test,
    /// Where a probe starts.
    pub probe: Row,
    pub yes: Row,
    pub no: Row,
}

impl ForkRecord {
    /// The stored form.
    pub fn encode(self) -> [u8; 8] {
        let [[a, b], [c, d], [e, f]] = [self.probe, self.yes, self.no].map(|row| row.0.to_le_bytes());
        [self.test.encode(), 0, a, b, c, d, e, f]
    }
}

/// A view of the fused table.
#[derive(Clone, Copy)]
pub struct Fused<'t> {
    pub(crate) tables: &'t TablesV2,
    pub(super) entries: &'t [[u8; 4]],
}

impl<'t> Fused<'t> {
    /// With this many entries after the last row, any byte is a column of any row.
    pub const PADDING: usize = 256;

    /// The row in which a token of this mode starts.
    #[inline(always)]
    pub fn start(self, mode: ModeId) -> Row {
        match self.tables.starts.get(usize::from(mode.0)) {
            Some(&row) => row,
            None => ModeRecord::read(&self.tables.sections.modes, mode).row,
        }
    }

    /// The column of each byte.
    #[inline(always)]
    pub fn columns(self) -> &'t [u8; 256] {
        &self.tables.columns
    }

    /// Whether any byte has the column [`Column::WIDE`].
    #[inline]
    pub fn has_wide(self) -> bool {
        !self.tables.sections.wide_columns.is_empty()
    }

    /// The column and the length of the character beyond ASCII that `text` starts with.
    #[inline(always)]
    pub fn wide_column(self, text: &[u8]) -> (Column, usize) {
        let (class, len) = self.tables.characters().class(text);
        let column = self.tables.sections.wide_columns.get(usize::from(class));
        (column.map_or(Column::WIDE, |&column| Column(column)), len)
    }

    /// The entry for the first byte of `text`, which is not empty, and how many bytes it stands for.
    #[inline(always)]
    pub fn read(self, row: Row, text: &[u8]) -> (Entry, usize) {
        let entry = self.entry(row, Column(self.columns()[usize::from(text[0])]));
        if entry.mark() != Mark::WIDE {
            return (entry, 1);
        }
        let (column, len) = self.wide_column(text);
        (self.entry(row, column), len)
    }

    /// An entry of a row.
    #[inline(always)]
    pub fn entry(self, row: Row, column: Column) -> Entry {
        match self.entries.get(usize::from(row.0) * 2 + usize::from(column.0)) {
            Some(&entry) => Entry(u32::from_le_bytes(entry)),
            None => Entry::new(Mark::UNSURE, Row::VOID),
        }
    }

    /// The run that a mark from [`Mark::SKIP`] on names.
    #[inline(always)]
    pub fn run(self, mark: Mark) -> Option<Run<'t>> {
        let runs = self.tables.sections.runs.as_chunks().0.as_chunks().0;
        runs.get(usize::from(mark.0 & Mark::MAX_RUN).wrapping_sub(1)).map(Run)
    }

    /// Whether any mark [asks](Mark::asks).
    #[inline]
    pub fn has_forks(self) -> bool {
        !self.tables.sections.forks.is_empty()
    }

    /// The fork of a row with such a mark.
    pub fn fork(self, row: Row) -> Option<ForkRecord> {
        self.fork_at(self.entry(row, Column::FACTS).next().0)
    }

    /// The fork that a mark names.
    #[inline(always)]
    pub fn fork_named_by(self, mark: Mark) -> Option<ForkRecord> {
        mark.names_fork().then(|| self.fork_at(mark.0 - Mark::ASK.0 - 1))?
    }

    #[inline(always)]
    fn fork_at(self, index: u16) -> Option<ForkRecord> {
        let [test, _, a, b, c, d, e, f] = record(&self.tables.sections.forks, usize::from(index))?;
        let [probe, yes, no] = [[a, b], [c, d], [e, f]].map(|row| Row(u16::from_le_bytes(row)));
        Some(ForkRecord { test: Test::decode(test), probe, yes, no })
    }

    /// What the mode adds to a mark is a multiple of this power of two.
    #[inline(always)]
    pub fn stride(self) -> u16 {
        self.tables.header.stride
    }

    /// The number of variants.
    #[inline(always)]
    pub fn kinds(self) -> Code {
        Code(self.tables.header.kinds)
    }

    /// The first number that is no code of the grammar.
    #[inline(always)]
    pub fn codes(self) -> Code {
        self.tables.header.codes
    }

    /// The code in a mark that ends a match. It may stand for a [keyword](super::Keywords).
    #[inline(always)]
    pub fn code(self, mark: Mark) -> Code {
        Code(mark.0 & self.stride().wrapping_sub(1))
    }

    /// The entries, if each leads to a row that has a place for every column. They are checked once.
    #[inline]
    pub fn closed_entries(self) -> Option<&'t [[u8; 4]]> {
        self.tables.check_closed().then_some(self.entries)
    }
}
