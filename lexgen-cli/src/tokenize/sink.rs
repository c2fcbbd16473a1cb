//! Counts and formats the tokens of one input, and sends the output to the main thread as messages.

use std::fmt::Write;
use std::mem;
use std::ops::Range;
use std::sync::mpsc::SyncSender;

use lexgen_runtime::LexError;

use super::format::{Item, Layout, Lines};
use super::inputs::Input;
use super::positions::{Located, Positions};
use super::repair::Offsets;
use crate::args::TokenFormat;
use crate::failure::Failure;

/// Output is sent when it reaches this length, and also before each read of the input.
const OUTPUT_LEN: usize = 60 * 1024;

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

/// Where the tokens of one input go. Their spans are those in the text that the lexer reads.
pub struct Sink<'a> {
    pub input: &'a Input,
    pub format: TokenFormat,
    pub lines: Lines,
    pub positions: Positions,
    pub offsets: Offsets,
    pub tally: Tally,
    sender: &'a SyncSender<Message>,
}

impl<'a> Sink<'a> {
    pub fn new(input: &'a Input, layout: Layout, sender: &'a SyncSender<Message>) -> Self {
        let (lines, positions) = (Lines::new(layout, &input.path), Positions::new(layout.units));
        let (offsets, tally) = Default::default();
        Self { input, format: layout.format, lines, positions, offsets, tally, sender }
    }

    /// Writes one line. A caller that passes a constant format does not test it for every token.
    #[inline(always)]
    pub fn print(&mut self, format: TokenFormat, item: Item<'_>, span: &Range<u64>) {
        let original = || self.offsets.original(span.start)..self.offsets.original(span.end);
        match format {
            TokenFormat::Count => {}
            TokenFormat::Tsv => self.lines.tsv(item, &original()),
            TokenFormat::Json => self.lines.json(item, &original(), &self.positions.locate(span)),
            TokenFormat::Pretty => self.lines.pretty(item, &self.positions.locate(span)),
        }
    }

    /// Counts an error, and describes it without its span in `reason`. That string is reused, since a binary file may
    /// consist of nothing but errors.
    pub fn count_error(&mut self, error: &LexError, span: &Range<u64>, reason: &mut String) {
        reason.clear();
        // Writing to a `String` cannot fail.
        let _ = match error.message() {
            Some(message) => reason.write_str(message),
            None => write!(reason, "{}", error.kind()),
        };
        let kind_len = reason.len();
        if let Some((mode, offset)) = error.unclosed_mode().zip(error.entered_at()) {
            let offset = self.offsets.original(offset as u64);
            let _ = write!(reason, ": the mode `{mode}` was entered at byte {offset}");
        }
        self.tally.errors += 1;
        self.tally.first_error.get_or_insert_with(|| {
            let Located { line, column, .. } = self.positions.locate(span);
            // The line and column go before the details, because those may name a second offset.
            let (kind, details) = reason.split_at(kind_len);
            let start = self.offsets.original(span.start);
            format!("in {} at byte {start}: {kind} (line {line}, column {column}){details}", self.input)
        });
    }

    #[inline]
    pub fn send_if_full(&mut self) -> Result<(), Failure> {
        if self.lines.out.len() >= OUTPUT_LEN {
            self.send()?;
            self.lines.out.reserve(OUTPUT_LEN + 1024);
        }
        Ok(())
    }

    pub fn send(&mut self) -> Result<(), Failure> {
        if self.lines.out.is_empty() {
            return Ok(());
        }
        self.sender.send(Message::Output(mem::take(&mut self.lines.out))).map_err(|_| Failure::Closed)
    }
}
