//! Reading a grammar file as people save it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Parsed, refuse, refuse_with_help};
use crate::diagnostic::{Excerpt, Place, SourceFile};

/// `blame` is the `include` that names the file.
pub fn read(path: &Path, blame: &Place) -> Parsed<Arc<SourceFile>> {
    let bytes = fs::read(path).or_else(|error| {
        let message = format!("cannot read {}: {error}", path.display());
        match blame {
            Place { excerpt: Some(_), .. } => {
                refuse_with_help(blame, message, "the path is relative to this file")
            }
            Place { anchor: Some(_), .. } => {
                refuse_with_help(blame, message, "the path is relative to the folder of Cargo.toml")
            }
            _ => refuse(blame, message),
        }
    })?;
    match decode(&bytes) {
        Ok(text) => Ok(source_file(Some(path.to_owned()), &text)),
        Err(offset) => refuse_with_help(
            blame,
            format!("{} is not valid Unicode at byte {offset}", path.display()),
            "save the grammar as UTF-8, or as UTF-16 with a byte-order mark",
        ),
    }
}

/// Line ends become LF, as they do in Rust source, so a pattern means the same in every checkout.
pub fn source_file(path: Option<PathBuf>, text: &str) -> Arc<SourceFile> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    Arc::new(SourceFile { path, text })
}

pub(super) fn start_of(file: &Arc<SourceFile>) -> Place {
    Place { anchor: None, excerpt: Some(Excerpt { file: Arc::clone(file), range: 0..0 }) }
}

/// The text, or the offset of the first bad byte.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return str::from_utf8(bytes).map(str::to_owned).map_err(|error| error.valid_up_to()),
    };
    let (pairs, odd) = bytes.as_chunks();
    let (mut text, mut offset) = (String::new(), 0);
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let decoded = decoded.map_err(|_| offset)?;
        text.push(decoded);
        offset += 2 * decoded.len_utf16();
    }
    if odd.is_empty() { Ok(text) } else { Err(offset) }
}
