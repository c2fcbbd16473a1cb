//! Turns places in a text, and diagnostics, into what the editors understand.

use std::ops::Range;

use lexgen_compiler::diagnostic::Place;
use lexgen_core::{Diagnostic, Error};
use serde_json::{Value, json};

/// Converts offsets in bytes to offsets in UTF-16. It is fast if they never decrease.
pub struct Utf16<'t> {
    text: &'t [u8],
    bytes: usize,
    units: usize,
}

impl<'t> Utf16<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text: text.as_bytes(), bytes: 0, units: 0 }
    }

    /// An offset within a character gives the end of that character.
    pub fn of(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        if offset < self.bytes {
            (self.bytes, self.units) = (0, 0);
        }
        let units = |&byte: &u8| usize::from(byte & 0xC0 != 0x80) + usize::from(byte >= 0xF0);
        self.units += self.text[self.bytes..offset].iter().map(units).sum::<usize>();
        self.bytes = offset;
        self.units
    }
}

/// The bytes of `source` that a place stands for.
pub fn locate(place: &Place, source: &str) -> Option<Range<usize>> {
    let excerpt = place.excerpt.as_ref()?;
    let (read, range) = (&excerpt.file.text, &excerpt.range);
    // A byte-order mark is dropped from a file, and a regex is put in quotes.
    match (source.rfind(read.as_str()), read.rfind(source)) {
        (Some(dropped), _) => Some(range.start + dropped..range.end + dropped),
        (None, Some(added)) => {
            let shift = |offset: usize| offset.saturating_sub(added).min(source.len());
            Some(shift(range.start)..shift(range.end))
        }
        (None, None) => None,
    }
}

pub fn span(range: Range<usize>, source: &str) -> Value {
    let mut utf16 = Utf16::new(source);
    json!({ "from": utf16.of(range.start), "to": utf16.of(range.end) })
}

pub fn problems(diagnostics: &[Diagnostic], source: &str) -> Value {
    let located = |place| locate(place, source).map(|range| span(range, source));
    let problem = |it: &Diagnostic| {
        json!({
            "severity": if it.is_warning() { "warning" } else { "error" },
            "message": it.message(),
            "help": it.help(),
            "span": locate(it.place(), source).map(|range| span(range, source)),
        })
    };
    let related = diagnostics.iter().filter_map(Diagnostic::related).map(
        |(label, place)| json!({ "severity": "info", "message": label, "help": null, "span": located(place) }),
    );
    diagnostics.iter().map(problem).chain(related).collect()
}

/// The answer to a request that could not be met.
pub fn refusal(error: &Error, source: &str) -> Value {
    json!({ "problems": problems(error.diagnostics(), source) })
}
