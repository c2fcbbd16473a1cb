//! The lines, columns and text of tokens. A stream does not show what it skips, so this keeps a copy.

use std::ops::Range;

use crate::escape::Units;

/// Less text than this is not worth dropping.
const SLACK: usize = 64 * 1024;

const MARK: &[u8] = "\u{FEFF}".as_bytes();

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
        Located { line: self.line, column: self.column, text: &self.text[start..end] }
    }

    /// Counts as `Locator` does, but a whole piece at a time: even `count` passes all its input, in
    /// case there is an error to place.
    #[inline]
    fn pass(&mut self, to: usize) {
        let mut from = std::mem::replace(&mut self.passed, to);
        if (self.base, from, self.units) == (0, 0, Units::Chars) && self.text[..to].starts_with(MARK) {
            from = MARK.len();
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

/// Sums that fit a byte are what the compiler vectorizes well.
#[inline]
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> u64 {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(128).map(|chunk| u64::from(in_chunk(chunk))).sum()
}
