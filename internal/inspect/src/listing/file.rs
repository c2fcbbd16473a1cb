//! Writes and reads a listing as a `.tokens` file, whose format docs/testing.md describes.
//!
//! Users commit these files, so every later release must read format 1 as this one does.

use std::fmt::Write;
use std::path::Path;

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::syntax::files::{decode, source_file};
use lexgen_compiler::{Diagnostic, Error};

use super::{ERROR_NAME, Line, Listing};
use crate::skips::SKIP_NAME;

const MAGIC: &str = "lexgen tokens";
const VERSION: &str = "1";

/// Whether a file starts as a listing in the format that this release writes. The rest may be damaged.
pub fn is_listing(contents: &[u8]) -> bool {
    let text = decode(contents).unwrap_or_else(|_| String::from_utf8_lossy(contents).into_owned());
    source_file(None, &text).text.lines().next().and_then(version) == Some(VERSION)
}

fn version(header: &str) -> Option<&str> {
    header.strip_prefix(MAGIC).map(str::trim)
}

impl Listing {
    /// The contents of the file.
    pub fn to_file(&self) -> String {
        self.lines().fold(format!("{MAGIC} {VERSION}\n"), |file, line| file + &line + "\n")
    }

    /// Reads the contents of a file. `path` is for messages.
    ///
    /// # Errors
    /// The first line that cannot be read.
    pub fn from_file(path: &Path, contents: &[u8]) -> Result<Self, Error> {
        let text = decode(contents).map_err(|offset| {
            Error::plain(format!("{} is not valid Unicode at byte {offset}", path.display()))
        })?;
        let file = source_file(Some(path.to_owned()), &text);
        let header = file.text.lines().next().unwrap_or_default();
        let refuse = |start: usize, line: &str, message: &str, help: &str| {
            let place = Place::in_file(&file, start..start + line.trim_end().len());
            Error::from(Diagnostic::error(&place, message).with_help(help))
        };
        match version(header) {
            Some(VERSION) => {}
            Some(_) => {
                return Err(refuse(0, header, "this format is unknown", "install a later release of lexgen"));
            }
            None => {
                let help = format!("such a file starts with `{MAGIC} {VERSION}`; move this one away");
                return Err(refuse(0, header, "this is not a file of `lexgen test`", &help));
            }
        }
        let (mut lines, mut start) = (Vec::new(), header.len());
        for line in file.text[start..].split_inclusive('\n') {
            if !line.trim().is_empty() {
                let help = "mend the line, or write the file anew with `--update`";
                lines.push(read_line(line.trim()).map_err(|message| refuse(start, line, message, help))?);
            }
            start += line.len();
        }
        Ok(Self { lines })
    }
}

fn read_line(line: &str) -> Result<Line, &'static str> {
    let (name, rest) = line.split_once([' ', '\t']).ok_or("this line needs a name, and a text in quotes")?;
    let is_word = |word: &str| {
        !word.is_empty()
            && word.chars().all(|it| !it.is_ascii_punctuation() && it != ' ' || "_#".contains(it))
    };
    if !is_word(name) && name != SKIP_NAME && name != ERROR_NAME {
        return Err("this line does not start with the name of a token, `!skip` or `!error`");
    }
    let (text, rest) = unquote(rest.trim_start())?;
    let cause = match rest.trim_start() {
        "" if name != ERROR_NAME => String::new(),
        _ if name != ERROR_NAME => return Err("only an error has something after its text"),
        kind if is_word(kind) => kind.to_owned(),
        message => match unquote(message) {
            Ok((message, "")) => quoted(&message),
            _ => return Err("an error needs its kind, or its message in quotes, after its text"),
        },
    };
    Ok(Line { name: name.to_owned(), text, cause })
}

/// Whether an editor, git or a terminal might change the character, hide it or act on it. The list is fixed, so
/// that a file does not change with the version of Unicode.
fn needs_escape(unit: char) -> bool {
    unit.is_control()
        || matches!(unit, '\u{A0}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

pub(super) fn quoted(text: &[u8]) -> String {
    let mut out = String::from('"');
    // Writing to a `String` cannot fail.
    for chunk in text.utf8_chunks() {
        for unit in chunk.valid().chars() {
            match unit {
                '"' | '\\' | '\n' | '\r' | '\t' => out.extend(unit.escape_default()),
                _ if needs_escape(unit) => out.extend(unit.escape_unicode()),
                _ => out.push(unit),
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(out, "\\x{byte:02x}"));
    }
    out + "\""
}

/// Reads the quoted text at the start, and returns it with the rest of the line.
fn unquote(line: &str) -> Result<(Vec<u8>, &str), &'static str> {
    let mut rest = line.strip_prefix('"').ok_or("a text in quotes must follow the name")?;
    let mut text = Vec::new();
    loop {
        let special = rest.find(['"', '\\']).ok_or("the text has no closing quote")?;
        text.extend(rest[..special].bytes());
        let after = &rest[special + 1..];
        if rest[special..].starts_with('"') {
            return Ok((text, after));
        }
        rest = unescape(after, &mut text).ok_or(r#"the escapes are \", \\, \n, \r, \t, \xNN and \u{N}"#)?;
    }
}

/// Appends what the escape after a backslash stands for, and returns the rest.
fn unescape<'l>(escape: &'l str, text: &mut Vec<u8>) -> Option<&'l str> {
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    let (letter, rest) = escape.split_at_checked(1)?;
    let (byte, rest) = match letter {
        "\"" => (b'"', rest),
        "\\" => (b'\\', rest),
        "n" => (b'\n', rest),
        "r" => (b'\r', rest),
        "t" => (b'\t', rest),
        "x" => (hex(rest.get(..2)?)? as u8, &rest[2..]),
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            text.extend(char::from_u32(hex(digits)?)?.encode_utf8(&mut [0; 4]).bytes());
            return Some(rest);
        }
        _ => return None,
    };
    text.push(byte);
    Some(rest)
}
