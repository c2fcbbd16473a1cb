//! Lines and columns in an input, counted as `lexgen tokenize` prints them.

use std::fmt;
use std::str::FromStr;

use lexgen_compiler::Error;

use super::run::BYTE_ORDER_MARK;

/// A line and a column, both from 1. LF, CRLF and CR each end a line. Columns count characters, or bytes in a
/// grammar for bytes.
///
/// ```
/// use lexgen_inspect::Location;
///
/// let place: Location = "2:2".parse().unwrap();
/// assert_eq!(place.offset_in("a\néb".as_bytes(), false).unwrap(), 4);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    line: usize,
    column: usize,
}

impl Location {
    /// The offset of this place in an input. The end of the input is a place too.
    ///
    /// # Errors
    /// If the input has no such line, or the line has no such column.
    pub fn offset_in(self, input: &[u8], is_bytes: bool) -> Result<usize, Error> {
        let before = locations(input, is_bytes).take_while(|&(_, location)| location <= self).last();
        match before {
            Some((offset, last)) if last == self => Ok(offset),
            Some((_, last)) if last.line == self.line => {
                Err(Error::plain(format!("there is no place {self}, since that line ends at {last}")))
            }
            _ => {
                let end = Self::of(input.len(), input, is_bytes);
                Err(Error::plain(format!("there is no place {self}, since the input ends at {end}")))
            }
        }
    }

    /// The place of the character that holds the byte at `offset`.
    pub(super) fn of(offset: usize, input: &[u8], is_bytes: bool) -> Self {
        let before = locations(input, is_bytes).take_while(|&(at, _)| at <= offset).last();
        before.map_or(Self { line: 1, column: 1 }, |(_, location)| location)
    }
}

/// Each character's offset and place, and then those of the end.
fn locations(input: &[u8], is_bytes: bool) -> impl Iterator<Item = (usize, Location)> {
    let first = if !is_bytes && input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let starts =
        (first..=input.len()).filter(move |&at| is_bytes || input.get(at).is_none_or(|it| it & 0xC0 != 0x80));
    starts.scan(Location { line: 1, column: 1 }, move |next, at| {
        let here = *next;
        *next = match input[at..] {
            [b'\r', b'\n', ..] => Location { column: here.column + 1, ..here },
            [b'\r' | b'\n', ..] => Location { line: here.line + 1, column: 1 },
            _ => Location { column: here.column + 1, ..here },
        };
        Some((at, here))
    })
}

impl FromStr for Location {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |digits: &str| digits.parse().ok().filter(|&number| number > 0);
        let parsed = text.split_once(':').and_then(|(line, column)| number(line).zip(number(column)));
        let (line, column) = parsed.ok_or("write a line and a column, both from 1, as in `12:5`")?;
        Ok(Self { line, column })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
