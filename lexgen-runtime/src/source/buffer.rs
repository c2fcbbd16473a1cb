//! The text that a stream has received and still needs.

use alloc::string::String;
use alloc::vec::Vec;

use lexgen_engine::format::MAX_CHAR_LEN;

/// What came after the text so far is not UTF-8.
pub struct NotUtf8;

pub trait Buffer<S: ?Sized>: Default + Send + Sync {
    fn text(&self) -> &S;

    /// Appends all of `chunk` that is valid.
    fn append(&mut self, chunk: &[u8]) -> Result<(), NotUtf8>;

    /// Checks that the input may end here.
    fn finish(&self) -> Result<(), NotUtf8>;

    /// Drops the text before a boundary.
    fn discard(&mut self, len: usize);
}

/// Makes room in a `Vec` or a `String` for a chunk, and frees what earlier chunks needed, so that an idle stream is small.
/// The room to spare is as long as the text that is still held, which keeps the copying of a long token linear.
macro_rules! make_room {
    ($buffer:expr, $chunk:expr) => {{
        const SLACK: usize = 128;
        let (needed, spare) = ($buffer.len() + $chunk.len() + MAX_CHAR_LEN, $buffer.len() + SLACK);
        if $buffer.capacity() < needed {
            $buffer.reserve_exact(needed + spare - $buffer.len());
        } else if $buffer.capacity() > needed + spare + SLACK / 2 {
            $buffer.shrink_to(needed + spare);
        }
    }};
}

impl Buffer<[u8]> for Vec<u8> {
    fn text(&self) -> &[u8] {
        self
    }

    fn append(&mut self, chunk: &[u8]) -> Result<(), NotUtf8> {
        make_room!(self, chunk);
        self.extend_from_slice(chunk);
        Ok(())
    }

    fn finish(&self) -> Result<(), NotUtf8> {
        Ok(())
    }

    fn discard(&mut self, len: usize) {
        self.drain(..len);
    }
}

/// Whole characters, and apart from them the start of one that a chunk cut short.
#[derive(Default)]
pub struct TextBuffer {
    text: String,
    partial: Vec<u8>,
}

impl TextBuffer {
    fn append_whole(&mut self, bytes: &[u8]) -> Result<(), NotUtf8> {
        // Splitting off a last character that may be cut short saves validating everything twice.
        let tail = bytes.len().saturating_sub(MAX_CHAR_LEN - 1);
        let cut = bytes[tail..].iter().rposition(|&byte| byte >= 0xC0).map_or(bytes.len(), |at| tail + at);
        for (part, is_last) in [(&bytes[..cut], false), (&bytes[cut..], true)] {
            let Err(error) = str::from_utf8(part).map(|text| self.text.push_str(text)) else { continue };
            let (valid, rest) = part.split_at(error.valid_up_to());
            self.text.push_str(str::from_utf8(valid).unwrap_or_default());
            if !is_last || error.error_len().is_some() {
                return Err(NotUtf8);
            }
            self.partial.extend_from_slice(rest);
        }
        Ok(())
    }
}

impl Buffer<str> for TextBuffer {
    fn text(&self) -> &str {
        &self.text
    }

    fn append(&mut self, mut chunk: &[u8]) -> Result<(), NotUtf8> {
        make_room!(self.text, chunk);
        while !self.partial.is_empty() {
            let Some((&byte, rest)) = chunk.split_first() else { return Ok(()) };
            chunk = rest;
            self.partial.push(byte);
            match str::from_utf8(&self.partial) {
                Ok(unit) => {
                    self.text.push_str(unit);
                    self.partial.clear();
                }
                Err(error) if error.error_len().is_some() => return Err(NotUtf8),
                Err(_) => {}
            }
        }
        self.append_whole(chunk)
    }

    fn finish(&self) -> Result<(), NotUtf8> {
        if self.partial.is_empty() { Ok(()) } else { Err(NotUtf8) }
    }

    fn discard(&mut self, len: usize) {
        self.text.drain(..len);
    }
}
