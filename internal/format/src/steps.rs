//! The table of the fast scanner.
//!
//! It has a dense row of [`Step`]s for each state of the DFA without keywords. Each mode also has a
//! [`ModeStart`], which tells from the first byte of a token which shortcut applies to it.

use crate::{Code, Column, Columns, ModeId, Row, Test, record};

/// What a [`Step`] tells the scanner to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(pub u8);

impl Shape {
    /// The token ends. The value is its code, and the detail is 1 if this byte still belongs to it.
    pub const END: Self = Self(0);
    /// The same for a code that needs a second look: a plain skip, a name that may be a keyword, or
    /// [`Code::NONE`] where only the textbook scanner can tell.
    pub const SPECIAL_END: Self = Self(1);
    /// Nothing matches from here on, so the scan falls back to the last match that it passed.
    pub const DEAD_END: Self = Self(2);
    /// The value is the number of a [`ForkRecord`], whose answer gives the row for this same byte.
    pub const FORK: Self = Self(3);
    /// The byte starts a character whose column must be looked up.
    pub const WIDE: Self = Self(4);
    /// As a first step only: every run of the mode's blanks is skipped.
    pub const BLANK: Self = Self(5);
    /// As a first step only: the token is a run of the mode's word bytes. The value is its code, unless it
    /// is a keyword.
    pub const WORD: Self = Self(6);
    /// As a first step only: scan again from before any blanks, since this byte may continue their skip.
    pub const WALK: Self = Self(7);
    /// The token goes on. The value is the next row.
    pub const NEXT: Self = Self(8);
    /// The same for a row that loops. The detail is the number of a [`Run`] that the scanner may pass at once.
    pub const RUN: Self = Self(9);
}

/// What one byte does in one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// A code, a row or a fork, as the shape says.
    pub value: u16,
    /// What to do.
    pub shape: Shape,
    /// A length or a run, as the shape says, and the bit [`Self::LEAVES_MATCH`].
    pub detail: u8,
}

impl Step {
    /// The size of the stored form.
    pub const LEN: usize = 4;

    /// A step that goes on has this bit if a later dead end may fall back to the place before its byte.
    pub const LEAVES_MATCH: u8 = 0x80;

    /// Leaves the token to the textbook scanner.
    pub const UNSURE: Self = Self { value: Code::NONE.0, shape: Shape::SPECIAL_END, detail: 0 };

    /// The stored form.
    pub fn encode(self) -> [u8; Self::LEN] {
        let [low, high] = self.value.to_le_bytes();
        [low, high, self.shape.0, self.detail]
    }

    #[inline(always)]
    fn decode(&[low, high, shape, detail]: &[u8; Self::LEN]) -> Self {
        Self { value: u16::from_le_bytes([low, high]), shape: Shape(shape), detail }
    }

    /// Whether the token goes on in the row that the value names.
    #[inline(always)]
    pub fn goes_on(self) -> bool {
        self.shape.0 >= Shape::NEXT.0
    }

    /// Whether the token goes on in this row.
    #[inline(always)]
    pub fn leads_to(self, row: Row) -> bool {
        self.goes_on() && self.value == row.0
    }
}

/// A set of bytes as four ranges, laid out for vectors.
///
/// Each range has 16 copies of a byte to add, and 16 copies of a limit. A byte is outside the range if the
/// sum, as a signed number, is above the limit.
#[derive(Clone, Copy)]
pub struct Run<'t>(pub &'t [[u8; 16]; 8]);

impl<'t> Run<'t> {
    /// The size of the stored form.
    pub const LEN: usize = 128;

    /// The stored form of four ranges, each from its first byte to its last. A range may wrap around.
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

    #[inline(always)]
    fn at(bytes: &'t [u8], index: usize) -> Option<Self> {
        bytes.as_chunks().0.as_chunks().0.get(index).map(Self)
    }
}

/// How tokens start in one mode. It holds the run of blanks, the run of a word, a step and a flag for
/// each byte, and the mode's first row.
#[derive(Clone, Copy)]
pub struct ModeStart<'t>(&'t [u8; ModeStart::LEN]);

impl<'t> ModeStart<'t> {
    const STEPS: usize = 2 * Run::LEN;
    const FLAGS: usize = Self::STEPS + 256 * Step::LEN;
    /// Where the first row is stored.
    pub const ROW: usize = Self::FLAGS + 256;
    /// The size of the stored form, which is padded to whole vectors.
    pub const LEN: usize = Self::ROW + 16;

    /// The run of [`Shape::BLANK`].
    #[inline(always)]
    pub fn blanks(self) -> Run<'t> {
        Run::at(self.0, 0).expect("the record has two runs")
    }

    /// The run of [`Shape::WORD`].
    #[inline(always)]
    pub fn word(self) -> Run<'t> {
        Run::at(self.0, 1).expect("the record has two runs")
    }

    /// The step for the first byte of a token.
    #[inline(always)]
    pub fn first_step(self, byte: u8) -> Step {
        Step::decode(&self.0[Self::STEPS..].as_chunks().0[byte as usize])
    }

    /// Whether a byte is outside the run of a word, and yet a word before it may not be a whole token.
    #[inline(always)]
    pub fn extends_word(self, byte: u8) -> bool {
        self.0[Self::FLAGS + byte as usize] != 0
    }

    /// The row in which a scan starts that takes no shortcut.
    #[inline(always)]
    pub fn row(self) -> Row {
        Row(u16::from_le_bytes([self.0[Self::ROW], self.0[Self::ROW + 1]]))
    }
}

/// A question that the next character does not always decide.
#[derive(Clone, Copy, Debug)]
pub struct ForkRecord {
    /// The question.
    pub test: Test,
    /// Where its probe starts, if it has one.
    pub probe: Row,
    /// The row that follows if the answer is yes.
    pub yes: Row,
    /// The row that follows if it is no.
    pub no: Row,
}

impl ForkRecord {
    /// The stored form.
    pub fn encode(self) -> [u8; 8] {
        let [[a, b], [c, d], [e, f]] = [self.probe, self.yes, self.no].map(|row| row.0.to_le_bytes());
        [self.test.encode(), 0, a, b, c, d, e, f]
    }
}

/// A view of the table.
#[derive(Clone, Copy)]
pub struct StepTable<'t> {
    /// A [`ModeStart`] for each of the first modes.
    pub starts: &'t [u8],
    /// The column of each byte and character.
    pub columns: Columns<'t>,
    /// The rows.
    pub steps: &'t [[u8; Step::LEN]],
    /// The [`Run`]s that steps name.
    pub runs: &'t [u8],
    /// The [`ForkRecord`]s that steps name.
    pub forks: &'t [u8],
}

impl<'t> StepTable<'t> {
    /// How tokens start in a mode, if the table had room for that mode.
    #[inline(always)]
    pub fn start(&self, mode: ModeId) -> Option<ModeStart<'t>> {
        record(self.starts, mode.0 as usize).map(ModeStart)
    }

    /// A step of a row.
    #[inline(always)]
    pub fn step(&self, row: Row, column: Column) -> Step {
        self.steps.get(row.index() + column.0 as usize).map_or(Step::UNSURE, Step::decode)
    }

    /// The run of a step with the shape [`Shape::RUN`].
    #[inline(always)]
    pub fn run(&self, step: Step) -> Option<Run<'t>> {
        Run::at(self.runs, (step.detail & !Step::LEAVES_MATCH) as usize)
    }

    /// The fork of a step with the shape [`Shape::FORK`].
    #[inline]
    pub fn fork(&self, step: Step) -> Option<ForkRecord> {
        let &[test, _, a, b, c, d, e, f] = record(self.forks, step.value as usize)?;
        let row = |bytes| Row(u16::from_le_bytes(bytes));
        Some(ForkRecord { test: Test::decode(test), probe: row([a, b]), yes: row([c, d]), no: row([e, f]) })
    }
}
