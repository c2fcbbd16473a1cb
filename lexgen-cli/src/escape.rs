//! Escapes text before it is printed, so that control characters in an input, a path or a grammar never reach
//! the terminal.

use std::io::Write;
use std::path::{MAIN_SEPARATOR, Path};

use lexgen_core::Grammar;

/// Whether a terminal might act on the character, or reorder the text around it.
pub fn is_unsafe(unit: char) -> bool {
    unit.is_control() || matches!(unit, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Replaces each unsafe character with its Rust escape. That includes tabs and line ends, so the result is
/// one line.
pub fn line(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for unit in text.chars() {
        if is_unsafe(unit) { shown.extend(unit.escape_default()) } else { shown.push(unit) }
    }
    shown
}

/// Like [`line()`], but keeps line feeds.
pub fn lines(text: &str) -> String {
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// Escapes a path so that different paths never look the same. A byte that is not UTF-8 becomes `\xNN`, and a
/// backslash is doubled, except on Windows, where it separates folders.
pub fn path(path: &Path) -> String {
    let backslash = if MAIN_SEPARATOR == '\\' { r"\" } else { r"\\" };
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks
        .flat_map(|chunk| {
            [line(&chunk.valid().replace('\\', backslash)), chunk.invalid().escape_ascii().to_string()]
        })
        .collect()
}

/// What the text of a token is made of.
#[derive(Clone, Copy, PartialEq)]
pub enum Units {
    /// Characters, in valid UTF-8.
    Chars,
    /// Bytes, which are never decoded.
    Bytes,
}

impl Units {
    pub fn of(grammar: &Grammar) -> Self {
        if grammar.is_bytes() { Self::Bytes } else { Self::Chars }
    }
}

/// The syntax of a quoted string.
#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    Rust,
    /// A byte is written as the character with its number.
    Json,
}

/// Appends `text` in double quotes.
#[inline]
pub fn quote(out: &mut Vec<u8>, text: &[u8], units: Units, quoting: Quoting) {
    out.push(b'"');
    if text.iter().all(|&byte| is_plain(byte)) {
        out.extend_from_slice(text);
    } else {
        match str::from_utf8(text).ok().filter(|_| units == Units::Chars) {
            Some(text) => text.chars().for_each(|unit| push_unit(out, unit, Units::Chars, quoting)),
            None => text.iter().for_each(|&byte| push_unit(out, byte.into(), Units::Bytes, quoting)),
        }
    }
    out.push(b'"');
}

/// Like [`quote`], but returns a string.
pub fn quoted(text: &[u8], units: Units, quoting: Quoting) -> String {
    let mut out = Vec::new();
    quote(&mut out, text, units, quoting);
    String::from_utf8_lossy(&out).into_owned()
}

#[inline]
fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\'
}

#[inline]
fn push_unit(out: &mut Vec<u8>, unit: char, units: Units, quoting: Quoting) {
    let number = u32::from(unit);
    // Writing to a `Vec` cannot fail.
    let _ = match unit {
        _ if u8::try_from(unit).is_ok_and(is_plain) => return out.push(number as u8),
        '"' | '\\' | '\n' | '\r' | '\t' => return out.extend((number as u8).escape_ascii()),
        _ if units == Units::Chars && !is_unsafe(unit) => {
            out.write_all(unit.encode_utf8(&mut [0; 4]).as_bytes())
        }
        _ if quoting == Quoting::Json => write!(out, "\\u{number:04x}"),
        _ if units == Units::Bytes => write!(out, "\\x{number:02x}"),
        _ => write!(out, "\\u{{{number:x}}}"),
    };
}
