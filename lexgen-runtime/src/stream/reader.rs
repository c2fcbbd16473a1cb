//! A stream fed from an `io::Read`.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use std::io;

use super::{Stream, StreamError, StreamTokens};
use crate::{Lex, Streamable};

/// Small enough to stay in the processor's cache between the read and the scan, and just short of
/// four blocks of lanes.
const CHUNK_LEN: usize = 124 * 1024;

/// Feeds a [`Stream`] from an [`io::Read`], which need not be buffered.
///
/// ```
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
/// let (mut reader, mut count) = (lexicon.stream().read_from(&b"one two"[..]), 0);
/// while let Some(tokens) = reader.read_tokens()? {
///     count += tokens.count();
/// }
/// assert_eq!(count, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Reader<'g, T: Streamable, R> {
    stream: Stream<'g, T>,
    input: R,
    chunk: Vec<u8>,
}

impl<'g, T: Streamable<State: Clone>> Stream<'g, T> {
    /// Takes the rest of the input from `input`.
    pub fn read_from<R: io::Read>(self, input: R) -> Reader<'g, T, R> {
        Reader { stream: self, input, chunk: vec![0; CHUNK_LEN] }
    }
}

impl<'g, T: Streamable<State: Clone>, R: io::Read> Reader<'g, T, R> {
    /// Reads once, and gives the tokens that this makes certain, which may be none. After the last
    /// token it returns `None`. Tokens may borrow from the buffer until the next call.
    ///
    /// # Errors
    /// Any error of the input but `Interrupted`, which is retried; you may call again after it.
    /// A [`StreamError`] comes as `InvalidData`, after the tokens before it, and is final.
    pub fn read_tokens(&mut self) -> io::Result<Option<StreamTokens<'_, T::Token<'_>>>> {
        if self.stream.is_finished() {
            return Ok(None);
        }
        if self.stream.progress.is_drained {
            if let Some(error) = self.stream.error {
                return Err(error.into());
            }
            let len = loop {
                match self.input.read(&mut self.chunk) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    result => break result?,
                }
            };
            // The stream keeps its error, and a later call reports it.
            let _ = if len == 0 { self.stream.finish() } else { self.stream.push(&self.chunk[..len]) };
        }
        Ok(Some(self.stream.tokens()))
    }

    /// The stream that this feeds.
    pub fn stream(&self) -> &Stream<'g, T> {
        &self.stream
    }
}

/// A token type that borrows nothing can be iterated over directly.
impl<'g, T, E, R> IntoIterator for Reader<'g, T, R>
where
    T: for<'a> Streamable<State: Clone, Token<'a> = T> + for<'a> Lex<'a, Error = E, State: Clone>,
    R: io::Read,
{
    type Item = io::Result<(Result<T, E>, Range<u64>)>;
    type IntoIter = ReaderIter<'g, T, E, R>;

    fn into_iter(self) -> Self::IntoIter {
        ReaderIter { reader: self, ready: VecDeque::new(), failed: false }
    }
}

/// The items of a [`Reader`] one by one. It ends after the first I/O error.
///
/// ```
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
/// let mut spans = Vec::new();
/// for read in lexicon.stream().read_from(&b"one two"[..]) {
///     let (_item, span) = read?;
///     spans.push(span);
/// }
/// assert_eq!(spans, [0..3, 4..7]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ReaderIter<'g, T: Streamable, E, R> {
    reader: Reader<'g, T, R>,
    ready: VecDeque<(Result<T, E>, Range<u64>)>,
    failed: bool,
}

impl<T, E, R> Iterator for ReaderIter<'_, T, E, R>
where
    T: for<'a> Streamable<State: Clone, Token<'a> = T> + for<'a> Lex<'a, Error = E, State: Clone>,
    R: io::Read,
{
    type Item = io::Result<(Result<T, E>, Range<u64>)>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.failed {
            match self.reader.read_tokens() {
                Ok(tokens) => self.ready.extend(tokens?),
                Err(error) => {
                    self.failed = true;
                    return Some(Err(error));
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

impl From<StreamError> for io::Error {
    fn from(error: StreamError) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

impl<T: Streamable, R> fmt::Debug for Reader<'_, T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reader").field(&self.stream).finish()
    }
}

impl<T: Streamable, E, R> fmt::Debug for ReaderIter<'_, T, E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReaderIter").field(&self.reader).finish()
    }
}
