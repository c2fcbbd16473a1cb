//! Tokenizes one input on a worker thread, and sends the output to the main thread as messages. Files are
//! streamed like pipes, so memory does not grow with the size of the input.

use std::fmt::Write;
use std::mem;
use std::ops::Range;
use std::sync::mpsc::SyncSender;

use encoding_rs::Encoding;
use lexgen_core::{Lexicon, Mode, Token};
use lexgen_inspect::SKIP_NAME;
use lexgen_runtime::{LexError, Source, Stream, StreamError};

use super::decode::{Chunks, Then};
use super::extras::Extras;
use super::format::{Item, Layout, Lines};
use super::inputs::Input;
use super::positions::{Located, Positions};
use super::progress::Progress;
use crate::args::TokenFormat;
use crate::failure::Failure;

/// Output is sent when it reaches this length, and also before each read of the input.
const OUTPUT_LEN: usize = 60 * 1024;

/// The lexer and the settings that all inputs share.
pub struct Job<S: ?Sized> {
    pub lexicon: Lexicon<S>,
    /// The mode in which each input starts.
    pub mode: Option<Mode>,
    pub extras: Option<Extras>,
    /// Whether to skip the binary files in folders.
    pub skips_binaries: bool,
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

/// The numbers of tokens and lexical errors in one or more inputs.
#[derive(Default)]
pub struct Tally {
    pub tokens: u64,
    pub errors: u64,
    /// The position and the description of the first lexical error.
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
    positions: Positions,
    tally: Tally,
    /// The mode in which the next item starts. It is followed only for the extras.
    mode: Mode,
    sender: &'a SyncSender<Message>,
}

impl<S: Source + ?Sized> Job<S> {
    pub fn run(&self, input: &Input, sender: &SyncSender<Message>) {
        let (lines, positions) = (Lines::new(self.layout, &input.path), Positions::new(self.layout.units));
        let mut sink = Sink {
            input,
            lines,
            positions,
            tally: Tally::default(),
            mode: self.mode.unwrap_or_default(),
            sender,
        };
        let result = self.read_into(&mut sink);
        // The receiver is gone only if writing the output failed, and the main thread reports that.
        let _ = sender.send(Message::Done(sink.tally, result));
    }

    fn read_into(&self, sink: &mut Sink<'_>) -> Result<(), Failure> {
        let may_skip = self.skips_binaries && sink.input.is_from_folder;
        let mut chunks = Chunks::open(sink.input, self.layout.units, self.encoding, may_skip)?;
        let mut stream = self.lexicon.stream();
        if let Some(limit) = self.max_token_len {
            stream = stream.with_max_token_len(limit);
        }
        if let Some(mode) = self.mode {
            stream.set_mode(mode);
        }
        let prints_positions = matches!(self.layout.format, TokenFormat::Pretty | TokenFormat::Json);
        loop {
            let chunk = chunks.next()?;
            if may_skip && chunk.is_binary() {
                return Ok(());
            }
            self.progress.advance(chunk.raw.len());
            if prints_positions || sink.tally.first_error.is_none() {
                sink.positions.push(chunk.text, stream.usage().1);
            }
            let mut pushed = stream.push(chunk.text);
            if let Then::End = chunk.then {
                pushed = pushed.and_then(|()| stream.finish());
            }
            self.print_tokens(&mut stream, sink)?;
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

    /// Prints the tokens that are ready. Each format gets its own copy of the loop, so the format is not
    /// tested for every token.
    fn print_tokens(&self, stream: &mut Stream<'_, Token<S>>, sink: &mut Sink<'_>) -> Result<(), Failure> {
        match self.layout.format {
            TokenFormat::Count => self.drain(stream, sink, |_, _, _| {}),
            TokenFormat::Tsv => self.drain(stream, sink, |sink, item, span| sink.lines.tsv(item, span)),
            TokenFormat::Json => self.drain(stream, sink, |sink, item, span| {
                sink.lines.json(item, span, &sink.positions.locate(span));
            }),
            TokenFormat::Pretty => self.drain(stream, sink, |sink, item, span| {
                sink.lines.pretty(item, &sink.positions.locate(span));
            }),
        }
    }

    #[inline(never)]
    fn drain(
        &self,
        stream: &mut Stream<'_, Token<S>>,
        sink: &mut Sink<'_>,
        mut print: impl FnMut(&mut Sink<'_>, Item<'_>, &Range<u64>),
    ) -> Result<(), Failure> {
        let mut reason = String::new();
        let mut tokens = stream.tokens();
        while let Some((item, span)) = tokens.next() {
            let mut is_skipped = false;
            if let Some(extras) = &self.extras {
                extras
                    .mode_name(mem::replace(&mut sink.mode, tokens.mode()))
                    .clone_into(&mut sink.lines.mode);
                is_skipped = extras.is_skipped(&item);
                if is_skipped && !extras.shows_skipped {
                    continue;
                }
            }
            let item = match item {
                _ if is_skipped => Ok(SKIP_NAME),
                Ok(token) => {
                    sink.tally.tokens += 1;
                    Ok(self.lexicon.name(token.kind()))
                }
                Err(error) => {
                    describe(&error, &mut reason);
                    sink.count_error(&reason, &span);
                    Err(reason.as_str())
                }
            };
            print(sink, item, &span);
            if sink.lines.out.len() >= OUTPUT_LEN {
                sink.send()?;
                sink.lines.out.reserve(OUTPUT_LEN + 1024);
            }
        }
        sink.send()
    }
}

/// Describes the error, without its span, in `reason`. That string is reused, since a binary file may consist
/// of nothing but errors.
fn describe(error: &LexError, reason: &mut String) {
    reason.clear();
    // Writing to a `String` cannot fail.
    let _ = match error.message() {
        Some(message) => reason.write_str(message),
        None => write!(reason, "{}", error.kind()),
    };
    if let Some((mode, offset)) = error.unclosed_mode().zip(error.entered_at()) {
        let _ = write!(reason, ": the mode `{mode}` was entered at byte {offset}");
    }
}

impl Sink<'_> {
    fn count_error(&mut self, reason: &str, span: &Range<u64>) {
        self.tally.errors += 1;
        self.tally.first_error.get_or_insert_with(|| {
            let Located { line, column, .. } = self.positions.locate(span);
            // The line and column go before the details, because those may name a second offset.
            let (kind, details) = reason.split_at(reason.find(": the mode `").unwrap_or(reason.len()));
            format!(
                "in {} at byte {}: {kind} (line {line}, column {column}){details}",
                self.input, span.start
            )
        });
    }

    fn send(&mut self) -> Result<(), Failure> {
        if self.lines.out.is_empty() {
            return Ok(());
        }
        self.sender.send(Message::Output(mem::take(&mut self.lines.out))).map_err(|_| Failure::Closed)
    }
}
