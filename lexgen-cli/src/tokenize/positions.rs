//! Finds the line, the column and the text of each token. A stream does not show the text that it skips, so
//! this module keeps its own copy of the recent input.

use std::ops::Range;

use crate::escape::Units;

/// Old text is dropped only once there is at least this much of it.
const MIN_DROP_LEN: usize = 64 * 1024;

const BOM: &[u8] = "\u{FEFF}".as_bytes();

pub struct Positions {
    text: Vec<u8>,
    /// The offset of `text` in the input.
    base: u64,
    /// How much of `text` lies before `line` and `column`.
    passed: usize,
    line: u64,
    column: u64,
    units: Units,
}

pub struct Located<'t> {
    pub line: u64,
    pub column: u64,
    pub text: &'t [u8],
}

impl Positions {
    pub fn new(units: Units) -> Self {
        Self { text: Vec::new(), base: 0, passed: 0, line: 1, column: 1, units }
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
        Located { line: self.line, column: self.column, text: &self.text[start..end] }
    }

    /// Advances the line and column to the offset `to`. It counts as `Locator` does, but a whole piece at a
    /// time. Speed matters because even `--format count` sends all its input through here, in case it must
    /// report the position of an error.
    #[inline]
    fn pass(&mut self, to: usize) {
        let mut from = std::mem::replace(&mut self.passed, to);
        if (self.base, from, self.units) == (0, 0, Units::Chars) && self.text[..to].starts_with(BOM) {
            from = BOM.len();
        }
        let mut piece = &self.text[from..to];
        if count(piece, |byte| matches!(byte, b'\n' | b'\r')) > 0 {
            let ends_line = |at: &usize| match self.text[*at] {
                b'\r' => self.text.get(at + 1) != Some(&b'\n'),
                byte => byte == b'\n',
            };
            self.line += match count(piece, |byte| byte == b'\r') {
                0 => count(piece, |byte| byte == b'\n'),
                _ => (from..to).filter(ends_line).count() as u64,
            };
            if let Some(last) = (from..to).rfind(ends_line) {
                (piece, self.column) = (&self.text[last + 1..to], 1);
            }
        }
        self.column += match self.units {
            Units::Bytes => piece.len() as u64,
            Units::Chars => count(piece, |byte| byte & 0xC0 != 0x80),
        };
    }
}

/// Counts the bytes that pass the test. The partial sums fit in a byte, which the compiler vectorizes well.
#[inline]
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> u64 {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(128).map(|chunk| u64::from(in_chunk(chunk))).sum()
}
