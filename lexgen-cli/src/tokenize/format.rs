//! Formats one line of output for each token, as `pretty`, `tsv` or `json`. The lines are escaped and
//! collected in a buffer, which the caller prints.

use std::ops::Range;
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::positions::Located;
use crate::args::TokenFormat;
use crate::escape::{self, Quoting, Units};

const ERROR_NAME: &str = "!error";

/// The widths of the columns of `pretty`.
const POSITION_WIDTH: usize = 8;
const MODE_WIDTH: usize = 11;
const NAME_WIDTH: usize = 15;

/// The output settings that all inputs share.
#[derive(Clone, Copy)]
pub struct Layout {
    pub format: TokenFormat,
    pub units: Units,
    pub has_paths: bool,
    pub has_colour: bool,
}

/// A token's name, or why there is no token.
pub type Item<'n> = Result<&'n str, &'n str>;

/// Writes the lines for one input.
pub struct Lines {
    pub out: Vec<u8>,
    /// The mode of the next token, or nothing if modes are not shown.
    pub mode: String,
    /// What every line starts with.
    prefix: String,
    units: Units,
    colours: Colours,
}

/// Escape sequences, which are empty where there is no colour.
#[derive(Default)]
struct Colours {
    position: String,
    name: String,
    error: String,
    reset: String,
}

impl Lines {
    pub fn new(layout: Layout, path: &Path) -> Self {
        let colours = if layout.has_colour { Colours::ansi() } else { Colours::default() };
        let shown = |after| if layout.has_paths { escape::path(path) + after } else { String::new() };
        let prefix = match layout.format {
            TokenFormat::Pretty => colours.position.clone() + &shown(":"),
            TokenFormat::Tsv | TokenFormat::Count => shown("\t"),
            TokenFormat::Json => format!("{{{},\"name\":\"", json_file_fields(path)),
        };
        Self { out: Vec::new(), mode: String::new(), prefix, units: layout.units, colours }
    }

    #[inline]
    pub fn tsv(&mut self, item: Item<'_>, span: &Range<u64>) {
        self.start(item.unwrap_or(ERROR_NAME));
        self.number("\t", span.start);
        self.number("\t", span.end);
        self.mode_between("\t", "");
        self.out.push(b'\n');
    }

    /// Writes a JSON object. Token names are Rust identifiers, so they need no escapes.
    #[inline]
    pub fn json(&mut self, item: Item<'_>, span: &Range<u64>, token: &Located<'_>) {
        self.start(item.unwrap_or(ERROR_NAME));
        self.number("\",\"start\":", span.start);
        self.number(",\"end\":", span.end);
        self.number(",\"line\":", token.line);
        self.number(",\"column\":", token.column);
        self.mode_between(",\"mode\":\"", "\"");
        self.out.extend_from_slice(b",\"text\":");
        escape::quote(&mut self.out, token.text, self.units, Quoting::Json);
        if let Err(reason) = item {
            self.out.extend_from_slice(b",\"reason\":");
            escape::quote(&mut self.out, reason.as_bytes(), Units::Chars, Quoting::Json);
        }
        self.out.extend_from_slice(b"}\n");
    }

    /// Adds the field `groups` to the JSON object that was written last, unless there are none.
    pub fn add_json_groups<'g>(&mut self, groups: impl Iterator<Item = (&'g str, &'g [u8])>) {
        let mut groups = groups.peekable();
        if groups.peek().is_none() {
            return;
        }
        self.out.truncate(self.out.len() - "}\n".len());
        for (number, (name, text)) in groups.enumerate() {
            self.out.extend_from_slice(if number == 0 { b",\"groups\":{" } else { b"," });
            escape::quote(&mut self.out, name.as_bytes(), Units::Chars, Quoting::Json);
            self.out.push(b':');
            escape::quote(&mut self.out, text, self.units, Quoting::Json);
        }
        self.out.extend_from_slice(b"}}\n");
    }

    #[inline]
    pub fn pretty(&mut self, item: Item<'_>, token: &Located<'_>) {
        self.start("");
        let before = self.out.len();
        self.number("", token.line);
        self.number(":", token.column);
        self.pad(self.out.len() - before, POSITION_WIDTH);
        if !self.mode.is_empty() {
            self.mode_between("", "");
            self.pad(self.mode.len(), MODE_WIDTH);
        }
        let Colours { name, error, reset, .. } = &self.colours;
        let (colour, name) = item.map_or((error, ERROR_NAME), |it| (name, it));
        for part in [reset, colour, name, reset] {
            self.out.extend_from_slice(part.as_bytes());
        }
        self.pad(name.len(), NAME_WIDTH);
        escape::quote(&mut self.out, token.text, self.units, Quoting::Rust);
        if let Err(reason) = item {
            self.out.extend_from_slice(b"  ");
            self.out.extend_from_slice(reason.as_bytes());
        }
        self.out.push(b'\n');
    }

    #[inline(always)]
    fn start(&mut self, name: &str) {
        if !self.prefix.is_empty() {
            self.out.extend_from_slice(self.prefix.as_bytes());
        }
        self.out.extend_from_slice(name.as_bytes());
    }

    #[inline(always)]
    fn number(&mut self, before: &str, number: u64) {
        self.out.extend_from_slice(before.as_bytes());
        self.out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }

    #[inline(always)]
    fn mode_between(&mut self, before: &str, after: &str) {
        if !self.mode.is_empty() {
            [before, &self.mode, after].iter().for_each(|part| self.out.extend_from_slice(part.as_bytes()));
        }
    }

    /// Fills up a column, and adds the space after it.
    #[inline]
    fn pad(&mut self, used: usize, width: usize) {
        self.out.resize(self.out.len() + width.saturating_sub(used) + 1, b' ');
    }
}

/// The field `file`. JSON has only Unicode strings, so a path that is not UTF-8 also gets the exact `file_bytes`.
fn json_file_fields(path: &Path) -> String {
    let file = escape::quoted(path.to_string_lossy().as_bytes(), Units::Chars, Quoting::Json);
    if path.to_str().is_some() {
        return format!("\"file\":{file}");
    }
    let bytes = escape::quoted(path.as_os_str().as_encoded_bytes(), Units::Bytes, Quoting::Json);
    format!("\"file\":{file},\"file_bytes\":{bytes}")
}

impl Colours {
    fn ansi() -> Self {
        Self {
            position: Style::new().dimmed().to_string(),
            name: AnsiColor::Cyan.on_default().to_string(),
            error: AnsiColor::Red.on_default().bold().to_string(),
            reset: anstyle::Reset.to_string(),
        }
    }
}
