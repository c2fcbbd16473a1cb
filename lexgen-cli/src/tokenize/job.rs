//! Tokenizes one input on a worker thread. Files are streamed like pipes, so memory does not grow with the size of
//! the input.

use std::sync::mpsc::SyncSender;

use encoding_rs::Encoding;

use super::decode::{Chunks, Then};
use super::format::Layout;
use super::inputs::Input;
use super::matchers::{Fault, Matcher};
use super::progress::Progress;
use super::repair::Repair;
use super::sink::{Message, Sink};
use crate::args::TokenFormat;
use crate::failure::Failure;

/// The lexer and the settings that all inputs share.
pub struct Job {
    pub matcher: Box<dyn Matcher>,
    /// A search through text skips the binary files in folders, and goes on past bytes that are not UTF-8.
    pub searches_text: bool,
    pub layout: Layout,
    pub encoding: Option<&'static Encoding>,
    pub max_token_len: usize,
    pub progress: Progress,
}

impl Job {
    pub fn run(&self, input: &Input, sender: &SyncSender<Message>) {
        let mut sink = Sink::new(input, self.layout, sender);
        let result = self.read_into(&mut sink);
        // The receiver is gone only if writing the output failed, and the main thread reports that.
        let _ = sender.send(Message::Done(sink.tally, result));
    }

    fn read_into(&self, sink: &mut Sink<'_>) -> Result<(), Failure> {
        let may_skip = self.searches_text && sink.input.is_from_folder;
        let mut chunks = Chunks::open(sink.input, self.layout.units, self.encoding, may_skip)?;
        let (mut pass, mut repair, mut len) = (self.matcher.start(self.max_token_len), Repair::default(), 0);
        let prints_positions = matches!(self.layout.format, TokenFormat::Pretty | TokenFormat::Json);
        let malformed = loop {
            let chunk = chunks.next()?;
            if may_skip && chunk.is_binary() {
                break sink.offsets.first_fault;
            }
            self.progress.advance(chunk.raw.len());
            // The error for an unclosed mode names the offset at which it was entered, however long ago that was.
            if !pass.may_be_nested() {
                sink.offsets.forget_before(len - pass.held() as u64);
            }
            let is_last = matches!(chunk.then, Then::End);
            let text = if self.searches_text {
                repair.apply(chunk.text, is_last, &mut sink.offsets)
            } else {
                chunk.text
            };
            len += text.len() as u64;
            if prints_positions || sink.tally.first_error.is_none() {
                sink.positions.push(text, pass.held());
            }
            let pushed = pass.push(text, is_last);
            pass.print(sink)?;
            sink.send()?;
            match (pushed, chunk.then) {
                (Err(Fault::InvalidUtf8(offset)), _) | (Ok(()), Then::Malformed(offset)) => {
                    break Some(offset);
                }
                (Err(Fault::TooLong(offset)), _) => {
                    return Err(self.too_long(sink.input, sink.offsets.original(offset)));
                }
                (Ok(()), Then::End) => break sink.offsets.first_fault,
                (Ok(()), Then::More) => {}
            }
        };
        malformed.map_or(Ok(()), |offset| Err(chunks.malformed(offset, sink.offsets.first_fault.is_some())))
    }

    fn too_long(&self, input: &Input, offset: u64) -> Failure {
        let limit = self.max_token_len;
        let message =
            format!("in {input}, the token at byte {offset} is longer than the limit of {limit} bytes");
        Failure::with_help(message, "raise `--max-token-len`")
    }
}
