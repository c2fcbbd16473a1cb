//! The lines, columns and text of tokens. A stream does not show what it skips, so this keeps a copy.

use std::ops::Range;

use lexgen_runtime::{ColumnUnit, Locator};

use crate::escape::Units;

/// Less text than this is not worth dropping.
const SLACK: usize = 64 * 1024;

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
        Self { text: Vec::new(), base: 0, passed: 0, locator: Locator::new(), units }
    }

    /// Adds a chunk. No token to come starts before the last `needed` bytes of the text so far.
    pub fn push(&mut self, chunk: &[u8], needed: usize) {
        // The stream does not count a character that a chunk cut short.
        let unneeded = self.text.len().saturating_sub(needed + 4);
        // Waiting for half the text keeps the copying linear.
        if unneeded > SLACK.max(self.text.len() / 2) {
            self.pass(unneeded.max(self.passed));
            self.text.drain(..unneeded);
            (self.base, self.passed) = (self.base + unneeded as u64, self.passed - unneeded);
        }
        self.text.extend_from_slice(chunk);
    }

    /// Spans must come in order.
    #[inline]
    pub fn locate(&mut self, span: &Range<u64>) -> Located<'_> {
        let (start, end) = ((span.start - self.base) as usize, (span.end - self.base) as usize);
        self.pass(start);
        // A copy looks at the first byte, which says whether a CR before it has ended the line.
        let position = { self.locator }.advance(&self.text[start..end.min(start + 1)]);
        let unit = if self.units == Units::Bytes { ColumnUnit::Bytes } else { ColumnUnit::Chars };
        Located { line: position.line(), column: position.column(unit), text: &self.text[start..end] }
    }

    #[inline]
    fn pass(&mut self, to: usize) {
        // Bytes have no byte-order mark, and the locator sees none if it gets the first byte alone.
        if self.passed == 0 && to > 0 && self.units == Units::Bytes {
            self.locator.advance(&self.text[..1]);
            self.passed = 1;
        }
        self.locator.advance(&self.text[self.passed..to]);
        self.passed = to;
    }
}
