//! Reads an input chunk by chunk, and converts other encodings to UTF-8. Bytes that cannot be decoded are an
//! error, and are not replaced here.

use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16LE};
use lexgen_core::Grammar;

use super::inputs::Input;
use crate::escape::Units;
use crate::failure::Failure;

/// A chunk is small enough to stay in the processor's cache between the read and the scan.
const CHUNK_LEN: usize = 60 * 1024;

/// In binary data, a control character lies within this many bytes of some byte that is not UTF-8. A log may have
/// both too, but seldom together.
const NEAR: usize = 32;

const UTF_32_BOMS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];
const OTHER_BOMS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

/// Refuses `--encoding` for a grammar that decodes nothing.
pub fn check_encoding(grammar: &Grammar, encoding: Option<&'static Encoding>) -> Result<(), Failure> {
    if grammar.is_bytes() && encoding.is_some() {
        return Err(Failure::new(
            "`--encoding` does not apply: a grammar with `#[lexer(bytes)]` reads raw bytes",
        ));
    }
    Ok(())
}

/// Reads and decodes a whole file. For characters, the result is valid UTF-8.
pub fn read_whole(
    path: &Path,
    units: Units,
    encoding: Option<&'static Encoding>,
) -> Result<Vec<u8>, Failure> {
    let input = Input::at(path.to_owned(), None);
    let (mut chunks, mut text) = (Chunks::open(&input, units, encoding, false)?, Vec::new());
    loop {
        let chunk = chunks.next()?;
        text.extend_from_slice(chunk.text);
        match chunk.then {
            Then::More => {}
            Then::Malformed(offset) => return Err(chunks.malformed(offset, false)),
            Then::End => break,
        }
    }
    match str::from_utf8(&text) {
        Err(error) if units == Units::Chars => Err(chunks.malformed(error.valid_up_to() as u64, false)),
        _ => Ok(text),
    }
}

/// A reader that hands out the decoded chunks of one input.
pub struct Chunks<'i> {
    input: &'i Input,
    reader: Box<dyn Read + 'i>,
    raw: Vec<u8>,
    /// How much of `raw` was read to look for a byte-order mark and is yet to be handed out.
    waiting: usize,
    has_ended: bool,
    /// How many bytes of the input have been handed out.
    offset: u64,
    has_bom: bool,
    /// This is `None` for UTF-8, which the lexer validates itself, and for a grammar that reads bytes.
    decoder: Option<Decoder>,
    decoded: String,
}

pub struct Chunk<'c> {
    pub text: &'c [u8],
    /// The bytes of the input that `text` was decoded from.
    pub raw: &'c [u8],
    pub then: Then,
    is_first: bool,
}

impl Chunk<'_> {
    /// A file is binary if it has a NUL near its start, or control characters near bytes that cannot be
    /// decoded. Undecodable bytes alone suggest text in another encoding, which a search must report instead
    /// of skipping.
    pub fn is_binary(&self) -> bool {
        has_control(self.raw)
            && (self.is_first && self.text.contains(&0)
                || matches!(self.then, Then::Malformed(_))
                || self.has_control_near_invalid_utf8())
    }

    fn has_control_near_invalid_utf8(&self) -> bool {
        // A chunk may start and end inside a character.
        let text = self.text;
        let mut at = text.iter().take(3).take_while(|&&byte| !self.is_first && byte & 0xC0 == 0x80).count();
        while let Err(error) = str::from_utf8(&text[at..]) {
            let Some(len) = error.error_len() else { break };
            at += error.valid_up_to() + len;
            if has_control(&text[at.saturating_sub(NEAR)..text.len().min(at + NEAR)]) {
                return true;
            }
        }
        false
    }
}

/// Whether there is a control character other than white space and the escape that starts a colour.
fn has_control(bytes: &[u8]) -> bool {
    let is_control = |byte: u8| byte < b' ' && !matches!(byte, b'\t'..=b'\r' | b'\x1B');
    // Unlike `any`, a `fold` has no early exit, so the compiler vectorizes it.
    bytes.iter().fold(false, |found, &byte| found | is_control(byte))
}

/// What comes after a chunk.
pub enum Then {
    More,
    End,
    /// The bytes at this offset of the input are not valid in the encoding.
    Malformed(u64),
}

impl<'i> Chunks<'i> {
    /// Opens the input. A byte-order mark decides the encoding, and `fallback` applies if there is none.
    ///
    /// The mark of UTF-32 is an error, unless `may_be_binary` is set. The caller then takes its two NULs as a
    /// sign of a binary file.
    pub fn open(
        input: &'i Input,
        units: Units,
        fallback: Option<&'static Encoding>,
        may_be_binary: bool,
    ) -> Result<Self, Failure> {
        let mut chunks = Self {
            input,
            reader: input.open().map_err(|error| Failure::io("read", input, &error))?,
            raw: vec![0; CHUNK_LEN],
            waiting: 0,
            has_ended: false,
            offset: 0,
            has_bom: false,
            decoder: None,
            decoded: String::new(),
        };
        if units == Units::Chars {
            chunks.choose_decoder(fallback, may_be_binary)?;
        }
        Ok(chunks)
    }

    /// Returns the next chunk. It reads at most once, so it does not wait for a pipe to fill the buffer.
    pub fn next(&mut self) -> Result<Chunk<'_>, Failure> {
        if self.waiting == 0 && !self.has_ended {
            self.read()?;
        }
        let (raw, start) = (&self.raw[..std::mem::take(&mut self.waiting)], self.offset);
        self.offset += raw.len() as u64;
        let mut then = if self.has_ended { Then::End } else { Then::More };
        let Some(decoder) = &mut self.decoder else {
            return Ok(Chunk { text: raw, raw, then, is_first: start == 0 });
        };
        self.decoded.clear();
        let most = decoder.max_utf8_buffer_length_without_replacement(raw.len());
        self.decoded.reserve(most.expect("a chunk is small"));
        match decoder.decode_to_string_without_replacement(raw, &mut self.decoded, self.has_ended) {
            (DecoderResult::InputEmpty, _) => {}
            (DecoderResult::OutputFull, _) => unreachable!("there is room for the worst case"),
            (DecoderResult::Malformed(bad, after), read) => {
                then = Then::Malformed((start + read as u64).saturating_sub(u64::from(bad + after)));
            }
        }
        Ok(Chunk { text: self.decoded.as_bytes(), raw, then, is_first: start == 0 })
    }

    /// The error for bytes at `offset` that are not valid in the encoding. `has_gone_on` says that the rest of the
    /// input was read all the same.
    pub fn malformed(&self, offset: u64, has_gone_on: bool) -> Failure {
        let encoding = self.decoder.as_ref().map_or(UTF_8, Decoder::encoding).name();
        let help = match self.has_bom {
            true => {
                "its byte-order mark names that encoding and overrides `--encoding`, so the input is damaged"
            }
            false => "name its encoding with `--encoding`, as in `--encoding windows-1252`",
        };
        let outcome =
            if has_gone_on { "; the search went on, and read each such byte as U+FFFD" } else { "" };
        Failure::with_help(format!("{} is not valid {encoding} at byte {offset}{outcome}", self.input), help)
    }

    fn choose_decoder(
        &mut self,
        fallback: Option<&'static Encoding>,
        may_be_binary: bool,
    ) -> Result<(), Failure> {
        // More input is read only while the bytes so far are the start of some byte-order mark, so that a
        // slow pipe is not held up.
        let is_undecided = |head: &[u8]| {
            UTF_32_BOMS
                .iter()
                .chain(&OTHER_BOMS)
                .any(|mark| mark.len() > head.len() && mark.starts_with(head))
        };
        while !self.has_ended && is_undecided(&self.raw[..self.waiting]) {
            self.read()?;
        }
        let head = &self.raw[..self.waiting];
        if !may_be_binary
            && fallback != Some(UTF_16LE)
            && UTF_32_BOMS.iter().any(|mark| head.starts_with(mark))
        {
            return Err(Failure::with_help(
                format!("{} has the byte-order mark of UTF-32 at byte 0, which is not supported", self.input),
                "convert it to UTF-8; if it is UTF-16 that starts with NUL, pass `--encoding utf-16le`",
            ));
        }
        let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
        self.has_bom = marked.is_some();
        self.decoder =
            marked.or(fallback).filter(|&it| it != UTF_8).map(Encoding::new_decoder_with_bom_removal);
        Ok(())
    }

    fn read(&mut self) -> Result<(), Failure> {
        let len = loop {
            match self.reader.read(&mut self.raw[self.waiting..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result.map_err(|error| Failure::io("read", self.input, &error))?,
            }
        };
        (self.waiting, self.has_ended) = (self.waiting + len, len == 0);
        Ok(())
    }
}
