//! A rough estimate of how often each byte occurs in a text. It affects only the speed of a search, never its
//! results.
//!
//! Texts differ, so each kind of byte gets the frequency that it has in a text with much of that kind. The sum
//! is therefore above 1.

/// The highest estimate. It is below 1, so that even a run of `.` makes a prefix less likely and ends it at
/// last.
const MOST: f64 = 0.9;

/// The estimate for the first byte of a character beyond ASCII. It is high, since text in other scripts has
/// little else.
const WIDE_CHARACTER: f64 = 0.25;

pub(super) struct Odds {
    is_bytes: bool,
}

impl Odds {
    pub fn new(is_bytes: bool) -> Self {
        Self { is_bytes }
    }

    /// The odds that the next byte is in one of these ranges.
    pub fn of_ranges(&self, ranges: impl Iterator<Item = (u8, u8)>) -> f64 {
        ranges.flat_map(|(first, last)| first..=last).map(|byte| self.of(byte)).sum::<f64>().min(MOST)
    }

    /// The share of the bytes of an ASCII text that pass a test.
    pub fn share_of_ascii(&self, test: impl Fn(u8) -> bool) -> f64 {
        let sum =
            |test: &dyn Fn(u8) -> bool| (1..0x80).filter(|&it| test(it)).map(|it| self.of(it)).sum::<f64>();
        sum(&test) / sum(&|_| true)
    }

    fn of(&self, byte: u8) -> f64 {
        match byte {
            0 | 0xFF if self.is_bytes => 1.0 / 4.0,
            b' ' => 1.0 / 4.0,
            b'a'..=b'z' | b'\n' | b'\t' => 1.0 / 32.0,
            b'0'..=b'9' => 1.0 / 64.0,
            b'!'..=b'~' | b'\r' => 1.0 / 128.0,
            0x80..0xC0 if !self.is_bytes => 1.0 / 64.0,
            0xC0.. if !self.is_bytes => WIDE_CHARACTER,
            _ => 1.0 / 512.0,
        }
    }
}
