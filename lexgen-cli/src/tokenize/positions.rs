//! Finds the line, the column and the text of each token. A stream does not show the text that it skips, so
//! this module keeps its own copy of the recent input.

use std::ops::Range;

use lexgen_runtime::{ColumnUnit, Locator};

use crate::escape::Units;

/// Old text is dropped only once there is at least this much of it.
const MIN_DROP_LEN: usize = 64 * 1024;

pub struct Positions {
    text: Vec<u8>,
    /// The offset of `text` in the input.
    base: u64,
    /// How much of `text` the locator has passed.
    passed: usize,
    locator: Locator,
    units: Units,
}

pub struct Located<'t> {
    pub line: u64,
    pub column: u64,
    pub text: &'t [u8],
}

impl Positions {
    pub fn new(units: Units) -> Self {
        let mut locator = Locator::new();
        // Under `bytes` a byte-order mark has a width, as it has for a locator on any line but the first.
        if units == Units::Bytes {
            locator.advance("\n");
        }
        Self { text: Vec::new(), base: 0, passed: 0, locator, units }
    }

    /// Adds a chunk. No token to come starts before the last `needed` bytes of the text so far.
    pub fn push(&mut self, chunk: &[u8], needed: usize) {
        // The stream does not count a character that a chunk cut short.
        let unneeded = self.text.len().saturating_sub(needed + 4);
        // Dropping text moves the rest, so doing it only when half can go keeps the total time linear.
        if unneeded > MIN_DROP_LEN.max(self.text.len() / 2) {
            self.pass(unneeded.max(self.passed));
            self.text.drain(..unneeded);
            (self.base, self.passed) = (self.base + unneeded as u64, self.passed - unneeded);
        }
        self.text.extend_from_slice(chunk);
    }

    /// Returns the position and the text of a token. Spans must be given in the order of the input.
    #[inline]
    pub fn locate(&mut self, span: &Range<u64>) -> Located<'_> {
        let (start, end) = ((span.start - self.base) as usize, (span.end - self.base) as usize);
        self.pass(start);
        // The next byte tells whether a CR has ended the line. A copy looks at it, since it is passed later.
        let position = { self.locator }.advance(self.text.get(start..=start).unwrap_or_default());
        let (line, column) = match self.units {
            Units::Bytes => (position.line() - 1, position.column(ColumnUnit::Bytes)),
            Units::Chars => (position.line(), position.column(ColumnUnit::Chars)),
        };
        Located { line, column, text: &self.text[start..end] }
    }

    #[inline]
    fn pass(&mut self, to: usize) {
        self.locator.advance(&self.text[std::mem::replace(&mut self.passed, to)..to]);
    }
}
