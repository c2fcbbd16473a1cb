//! The ways to turn chunks of text into tokens: a lexer, a lexer that also finds groups, and an overlapping search.

use std::collections::HashSet;
use std::mem;

use lexgen_core::{GroupLexicon, GroupToken, Lexicon, Mode, OverlappingSearch, OverlappingStream, Token};
use lexgen_inspect::SKIP_NAME;
use lexgen_runtime::{Kind, Lex, LexError, Source, Stream, StreamError, StreamTokens, Streamable};

use super::extras::Extras;
use super::format::Item;
use super::sink::Sink;
use crate::args::TokenFormat;
use crate::failure::Failure;

/// What all inputs share.
pub trait Matcher: Send + Sync {
    fn start(&self, max_token_len: usize) -> Box<dyn Pass + '_>;
}

/// The way through one input.
pub trait Pass {
    /// How much of the end of the text so far a token to come may need.
    fn held(&self) -> usize;

    /// Whether the text so far may have pushed a mode that it has not left.
    fn may_be_nested(&self) -> bool;

    /// Adds a chunk. The tokens before a fault can still be printed.
    fn push(&mut self, text: &[u8], is_last: bool) -> Result<(), Fault>;

    /// Prints the tokens that are ready.
    fn print(&mut self, sink: &mut Sink<'_>) -> Result<(), Failure>;
}

/// Why a pass cannot go on, and at which offset.
pub enum Fault {
    InvalidUtf8(u64),
    TooLong(u64),
}

pub struct Lexer<S: ?Sized> {
    pub lexicon: Lexicon<S>,
    /// This finds the tokens instead if their groups are printed.
    pub with_groups: Option<GroupLexicon<S>>,
    /// The mode in which each input starts.
    pub mode: Mode,
    pub extras: Option<Extras>,
    /// The modes that a rule can enter. In any other, the mode stack is empty.
    pub entered: HashSet<Mode>,
}

impl<S: Source + ?Sized> Matcher for Lexer<S> {
    fn start(&self, max_token_len: usize) -> Box<dyn Pass + '_> {
        let printer = Printer { lexer: self, mode: self.mode };
        match &self.with_groups {
            Some(lexicon) => {
                let mut stream = lexicon.stream().with_max_token_len(max_token_len);
                stream.set_mode(self.mode);
                Box::new(Lexing { stream, printer })
            }
            None => {
                let mut stream = self.lexicon.stream().with_max_token_len(max_token_len);
                stream.set_mode(self.mode);
                Box::new(Lexing { stream, printer })
            }
        }
    }
}

struct Lexing<'m, S: ?Sized, T: Streamable> {
    stream: Stream<'m, T>,
    printer: Printer<'m, S>,
}

/// A token type, and how a stream of it is printed.
trait Printed<S: ?Sized>: Streamable<State: Clone> + Sized {
    fn print(
        stream: &mut Stream<'_, Self>,
        printer: &mut Printer<'_, S>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Failure>;
}

impl<S: ?Sized, T: Printed<S>> Pass for Lexing<'_, S, T> {
    fn held(&self) -> usize {
        self.stream.usage().1
    }

    fn may_be_nested(&self) -> bool {
        self.printer.lexer.entered.contains(&self.printer.mode)
    }

    fn push(&mut self, text: &[u8], is_last: bool) -> Result<(), Fault> {
        let pushed =
            self.stream.push(text).and_then(|()| if is_last { self.stream.finish() } else { Ok(()) });
        pushed.map_err(|error| match error {
            StreamError::InvalidUtf8 { offset, .. } => Fault::InvalidUtf8(offset),
            StreamError::TokenTooLong { offset, .. } => Fault::TooLong(offset),
            other => unreachable!("{other}"),
        })
    }

    fn print(&mut self, sink: &mut Sink<'_>) -> Result<(), Failure> {
        T::print(&mut self.stream, &mut self.printer, sink)
    }
}

impl<S: Source + ?Sized> Printed<S> for Token<S> {
    /// Each format gets its own copy of the loop.
    fn print(
        stream: &mut Stream<'_, Self>,
        printer: &mut Printer<'_, S>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Failure> {
        use TokenFormat::{Count, Json, Pretty, Tsv};
        let tokens = stream.tokens();
        match sink.format {
            Count => printer.drain(tokens, sink, |_, _, _, _| {}),
            Tsv => printer.drain(tokens, sink, |sink, item, span, _| sink.print(Tsv, item, span)),
            Json => printer.drain(tokens, sink, |sink, item, span, _| sink.print(Json, item, span)),
            Pretty => printer.drain(tokens, sink, |sink, item, span, _| sink.print(Pretty, item, span)),
        }
    }
}

impl<S: Source + ?Sized> Printed<S> for GroupToken<'static, S> {
    fn print(
        stream: &mut Stream<'_, Self>,
        printer: &mut Printer<'_, S>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Failure> {
        printer.drain(stream.tokens(), sink, |sink, item, span, token| {
            sink.print(TokenFormat::Json, item, span);
            let groups = token.into_iter().flat_map(GroupToken::groups);
            sink.lines.add_json_groups(groups.map(|(name, text)| (name, text.as_ref())));
        })
    }
}

struct Printer<'m, S: ?Sized> {
    lexer: &'m Lexer<S>,
    /// The mode in which the next item starts. Within a chunk, it is followed only for the extras.
    mode: Mode,
}

impl<S: Source + ?Sized> Printer<'_, S> {
    #[inline(never)]
    fn drain<'t, T: Lex<'t, State: Clone, Error = LexError, Mode = Mode>>(
        &mut self,
        mut tokens: StreamTokens<'t, T>,
        sink: &mut Sink<'_>,
        mut print: impl FnMut(&mut Sink<'_>, Item<'_>, &std::ops::Range<u64>, Option<&T>),
    ) -> Result<(), Failure> {
        let (Lexer { lexicon, extras, .. }, mut reason) = (self.lexer, String::new());
        while let Some((token, span)) = tokens.next() {
            let (kind, mut is_skipped) = (token.as_ref().map(|token| Kind::new(token.index())), false);
            if let Some(extras) = extras {
                extras
                    .mode_name(mem::replace(&mut self.mode, tokens.mode()))
                    .clone_into(&mut sink.lines.mode);
                is_skipped = extras.is_skipped(kind);
                if is_skipped && !extras.shows_skipped {
                    continue;
                }
            }
            let item = match kind {
                _ if is_skipped => Ok(SKIP_NAME),
                Ok(kind) => {
                    sink.tally.tokens += 1;
                    Ok(lexicon.name(kind))
                }
                Err(error) => {
                    sink.count_error(error, &span, &mut reason);
                    Err(reason.as_str())
                }
            };
            print(sink, item, &span, token.as_ref().ok());
            sink.send_if_full()?;
        }
        self.mode = tokens.mode();
        Ok(())
    }
}

impl Matcher for OverlappingSearch {
    fn start(&self, max_token_len: usize) -> Box<dyn Pass + '_> {
        Box::new(Overlaps { stream: self.stream(), len: 0, max_token_len })
    }
}

struct Overlaps<'m> {
    stream: OverlappingStream<'m>,
    /// The length of the text so far.
    len: u64,
    max_token_len: usize,
}

impl Pass for Overlaps<'_> {
    fn held(&self) -> usize {
        self.stream.pending_len()
    }

    fn may_be_nested(&self) -> bool {
        false
    }

    fn push(&mut self, text: &[u8], is_last: bool) -> Result<(), Fault> {
        if self.held() > self.max_token_len {
            return Err(Fault::TooLong(self.len - self.held() as u64));
        }
        self.len += text.len() as u64;
        self.stream.push(text);
        if is_last {
            self.stream.finish();
        }
        Ok(())
    }

    fn print(&mut self, sink: &mut Sink<'_>) -> Result<(), Failure> {
        for (found, span) in self.stream.matches() {
            sink.tally.tokens += 1;
            sink.print(sink.format, Ok(found.name()), &span);
            if sink.format == TokenFormat::Json {
                sink.lines.add_json_groups(found.groups());
            }
            sink.send_if_full()?;
        }
        Ok(())
    }
}
