//! The text of a scanner, and errors that point into it.

use std::ops::Range;
use std::sync::Arc;

use lexgen_compiler::diagnostic::{Diagnostic, Place, SourceFile};

pub struct Source {
    /// Without a byte-order mark. Every line ends in LF.
    pub bytes: Vec<u8>,
    /// Text that is not UTF-8 is shown as Latin-1.
    is_utf8: bool,
    line_ends: Vec<usize>,
}

/// What is wrong with a range of the scanner.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

pub type Parsed<T> = Result<T, Mistake>;

impl Mistake {
    pub fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, message: message.into(), help: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl Source {
    pub fn new(file: &[u8]) -> Self {
        let from_utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
            String::from_utf16_lossy(&Vec::from_iter(rest.as_chunks().0.iter().copied().map(unit)))
                .into_bytes()
        };
        let text = match file {
            [0xEF, 0xBB, 0xBF, rest @ ..] => rest.to_vec(),
            [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
            [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
            _ => file.to_vec(),
        };
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.map(|line| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line));
        let bytes: Vec<_> = lines.flat_map(|line| line.iter().chain(b"\n")).copied().collect();
        let line_ends = (0..bytes.len()).filter(|&at| bytes[at] == b'\n').collect();
        Self { is_utf8: str::from_utf8(&bytes).is_ok(), bytes, line_ends }
    }

    /// The number of the line that holds an offset, from 1.
    pub fn line(&self, at: usize) -> usize {
        1 + self.line_ends.partition_point(|&end| end < at)
    }

    pub fn text(&self, range: Range<usize>) -> String {
        match self.is_utf8 {
            true => String::from_utf8_lossy(&self.bytes[range]).into_owned(),
            false => self.bytes[range].iter().copied().map(char::from).collect(),
        }
    }

    pub fn error(&self, Mistake { range, message, help }: Mistake) -> lexgen_compiler::Error {
        let last = self.bytes.len().saturating_sub(1);
        let offset = |at: usize| {
            let is_start =
                |&at: &usize| !self.is_utf8 || self.bytes.get(at).is_none_or(|it| it & 0xC0 != 0x80);
            self.text(0..(at.min(last)..).find(is_start).unwrap_or(last)).len()
        };
        let file = Arc::new(SourceFile { path: None, text: self.text(0..self.bytes.len()) });
        let place = Place::in_file(&file, offset(range.start)..offset(range.end.max(range.start)));
        Diagnostic { help, ..Diagnostic::error(&place, message) }.into()
    }
}
