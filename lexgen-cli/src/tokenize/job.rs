//! Tokenizes one input. Files are streamed like pipes, so memory does not grow with either.

use std::mem;
use std::ops::Range;
use std::sync::mpsc::SyncSender;

use encoding_rs::Encoding;
use lexgen_core::{Lexicon, Token};
use lexgen_runtime::{Source, Stream, StreamError};

use super::decode::{Chunks, Then};
use super::format::{Item, Layout, Lines};
use super::inputs::Input;
use super::positions::Positions;
use super::progress::Progress;
use crate::args::TokenFormat;
use crate::failure::Failure;

/// Output is sent on when it is this long, and whenever the input has to be read again.
const OUTPUT_LEN: usize = 60 * 1024;

/// What all inputs share.
pub struct Job<S: ?Sized> {
    pub lexicon: Lexicon<S>,
    pub layout: Layout,
    pub encoding: Option<&'static Encoding>,
    pub max_token_len: Option<usize>,
    pub progress: Progress,
}

pub enum Message {
    Output(Vec<u8>),
    /// The last message for an input.
    Done(Tally, Result<(), Failure>),
}

#[derive(Default)]
pub struct Tally {
    pub tokens: u64,
    pub errors: u64,
    /// Where it is and what it is.
    pub first_error: Option<String>,
}

impl Tally {
    pub fn add(&mut self, later: Self) {
        self.tokens += later.tokens;
        self.errors += later.errors;
        self.first_error = self.first_error.take().or(later.first_error);
    }
}

/// Where the tokens of one input go.
struct Sink<'a> {
    input: &'a Input,
    lines: Lines,
    tally: Tally,
    sender: &'a SyncSender<Message>,
}

impl<S: Source + ?Sized> Job<S> {
    pub fn run(&self, input: &Input, sender: &SyncSender<Message>) {
        let mut sink =
            Sink { input, lines: Lines::new(self.layout, &input.path), tally: Tally::default(), sender };
        let result = self.read_into(&mut sink);
        // Nobody listens after a failed write, and that has been reported.
        let _ = sender.send(Message::Done(sink.tally, result));
    }

    fn read_into(&self, sink: &mut Sink<'_>) -> Result<(), Failure> {
        let mut chunks = Chunks::open(sink.input, self.layout.units, self.encoding)?;
        let (mut stream, mut positions) = (self.lexicon.stream(), Positions::new(self.layout.units));
        if let Some(limit) = self.max_token_len {
            stream = stream.with_max_token_len(limit);
        }
        loop {
            let chunk = chunks.next()?;
            self.progress.advance(chunk.raw_len);
            if matches!(self.layout.format, TokenFormat::Pretty | TokenFormat::Json) {
                positions.push(chunk.text, stream.usage().1);
            }
            let mut pushed = stream.push(chunk.text);
            if let Then::End = chunk.then {
                pushed = pushed.and_then(|()| stream.finish());
            }
            self.print_tokens(&mut stream, &mut positions, sink)?;
            match (pushed, chunk.then) {
                (Err(StreamError::InvalidUtf8 { offset, .. }), _) | (Ok(()), Then::Malformed(offset)) => {
                    return Err(chunks.malformed(offset));
                }
                (Err(error), _) => {
                    return Err(Failure::with_help(
                        format!("in {}, {error}", sink.input),
                        "raise `--max-token-len`",
                    ));
                }
                (Ok(()), Then::End) => return Ok(()),
                (Ok(()), Then::More) => {}
            }
        }
    }

    /// Each format gets a loop of its own.
    fn print_tokens(
        &self,
        stream: &mut Stream<'_, Token<S>>,
        positions: &mut Positions,
        sink: &mut Sink<'_>,
    ) -> Result<(), Failure> {
        match self.layout.format {
            TokenFormat::Count => self.drain(stream, sink, |_, _, _| {}),
            TokenFormat::Tsv => self.drain(stream, sink, Lines::tsv),
            TokenFormat::Json => {
                self.drain(stream, sink, |lines, item, span| lines.json(item, span, &positions.locate(span)))
            }
            TokenFormat::Pretty => {
                self.drain(stream, sink, |lines, item, span| lines.pretty(item, &positions.locate(span)))
            }
        }
    }

    #[inline(never)]
    fn drain(
        &self,
        stream: &mut Stream<'_, Token<S>>,
        sink: &mut Sink<'_>,
        mut print: impl FnMut(&mut Lines, Item<'_>, &Range<u64>),
    ) -> Result<(), Failure> {
        for (item, span) in stream.tokens() {
            let item = item.map(|token| self.lexicon.name(token.kind())).map_err(|error| error.kind());
            match item {
                Ok(_) => sink.tally.tokens += 1,
                Err(kind) => {
                    sink.tally.errors += 1;
                    let describe = || format!("in {} at byte {}: {kind}", sink.input, span.start);
                    sink.tally.first_error.get_or_insert_with(describe);
                }
            }
            print(&mut sink.lines, item, &span);
            if sink.lines.out.len() >= OUTPUT_LEN {
                sink.send()?;
                sink.lines.out.reserve(OUTPUT_LEN + 1024);
            }
        }
        sink.send()
    }
}

impl Sink<'_> {
    fn send(&mut self) -> Result<(), Failure> {
        if self.lines.out.is_empty() {
            return Ok(());
        }
        self.sender.send(Message::Output(mem::take(&mut self.lines.out))).map_err(|_| Failure::Closed)
    }
}
