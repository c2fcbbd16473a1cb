//! All tokens at once, in arrays.

use alloc::vec::Vec;
use core::ops::Range;

use lexgen_engine::Span;
use lexgen_engine::format::Code;

use crate::lexer::{Pending, plain};
use crate::{ErrorKind, HasKind, Lex, LexError, Lexer};

/// The tokens of a text as arrays of equal length, for a parser that indexes. Fill it with
/// [`Lexer::batch`], and reuse it to keep its memory.
///
/// ```
/// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
/// let mut batch = lexgen_runtime::Batch::new();
/// Token::lexer("go 12").batch(&mut batch)?;
/// assert_eq!(batch.tokens(), [Token::Word, Token::Int]);
/// assert_eq!((batch.starts(), batch.ends()), (&[0, 3][..], &[2, 5][..]));
/// # Ok::<(), lexgen_runtime::LexError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch<T, E = LexError> {
    pub(crate) tokens: Vec<T>,
    pub(crate) starts: Vec<u32>,
    pub(crate) ends: Vec<u32>,
    pub(crate) errors: Vec<BatchError<E>>,
    /// The memory of the other threads.
    #[cfg(feature = "rayon")]
    pub(crate) spares: Vec<Self>,
}

/// An error among the tokens of a [`Batch`].
///
/// ```
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
/// let mut batch = lexgen_runtime::Batch::new();
/// lexicon.lexer("a b ? c").batch(&mut batch)?;
/// let error = &batch.errors()[0];
/// assert_eq!((error.index, error.span.clone()), (2, 4..5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchError<E> {
    /// How many tokens come before it.
    pub index: usize,
    /// The error.
    pub error: E,
    /// The bytes it covers.
    pub span: Range<usize>,
}

impl<T, E> Batch<T, E> {
    /// An empty batch.
    pub const fn new() -> Self {
        Self {
            tokens: Vec::new(),
            starts: Vec::new(),
            ends: Vec::new(),
            errors: Vec::new(),
            #[cfg(feature = "rayon")]
            spares: Vec::new(),
        }
    }

    /// The tokens, without the errors.
    pub fn tokens(&self) -> &[T] {
        &self.tokens
    }

    /// The kind of each token, if the grammar has `#[lexer(kind = ...)]`.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = T::Kind> + DoubleEndedIterator + Clone
    where
        T: HasKind,
    {
        self.tokens.iter().map(T::kind_of)
    }

    /// The offset at which each token starts.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The offset at which each token ends.
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }

    /// The errors, in order.
    pub fn errors(&self) -> &[BatchError<E>] {
        &self.errors
    }

    pub(crate) fn clear(&mut self) {
        self.tokens.clear();
        self.starts.clear();
        self.ends.clear();
        self.errors.clear();
    }
}

impl<T, E> Default for Batch<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Replaces the contents of `batch` with all remaining tokens and errors.
    ///
    /// # Errors
    /// If the text has 4 GiB or more, too much for the offsets. The batch is then empty.
    pub fn batch(&mut self, batch: &mut Batch<T, T::Error>) -> Result<(), LexError> {
        self.start_batch(batch)?;
        self.append_until(batch, usize::MAX);
        Ok(())
    }

    pub(crate) fn start_batch(&self, batch: &mut Batch<T, T::Error>) -> Result<(), LexError> {
        batch.clear();
        let len = self.source.as_ref().len();
        u32::try_from(len).map(drop).map_err(|_| LexError::new(ErrorKind::TooLong, 0..len))
    }

    /// Appends items until one ends at or after `until`.
    pub(crate) fn append_until(&mut self, batch: &mut Batch<T, T::Error>, until: usize) {
        // Among commands or actions, looking for stretches after every item would cost more than it saves.
        const SHORT: usize = 16;
        loop {
            let one_by_one = if self.append_stretch(batch, until) < SHORT { SHORT } else { 1 };
            for _ in 0..one_by_one {
                if self.driver.offset() >= until && self.waiting.is_empty() {
                    return;
                }
                match self.next() {
                    Some(Ok(token)) => {
                        batch.tokens.push(token);
                        batch.starts.push(self.driver.token().start as u32);
                        batch.ends.push(self.driver.token().end as u32);
                    }
                    Some(Err(error)) => {
                        batch.errors.push(BatchError { index: batch.tokens.len(), error, span: self.span() });
                    }
                    None => return,
                }
            }
        }
    }

    /// Appends the plain tokens that are next on the tape and end by `until`, and counts them.
    fn append_stretch(&mut self, batch: &mut Batch<T, T::Error>, until: usize) -> usize {
        if self.pending != Pending::Nothing {
            return 0;
        }
        let (source, kinds) = (self.source, self.input().tables.kinds());
        let stretch = self.driver.matcher.take_stretch(kinds, until);
        let (base, mode_bits) = (stretch.base, stretch.mode_bits);
        let span = move |start: u16, end: u16| Span {
            start: base + usize::from(start),
            end: base + usize::from(end),
        };
        let offset = |&offset: &u16| base as u32 + u32::from(offset);
        batch.starts.extend(stretch.starts.iter().map(offset));
        batch.ends.extend(stretch.ends.iter().map(offset));
        let matches = stretch.marks.iter().zip(stretch.starts).zip(stretch.ends);
        batch.tokens.extend(
            matches
                .map(|((&mark, &start), &end)| plain::<T>(Code(mark ^ mode_bits), source, span(start, end))),
        );
        stretch.marks.len()
    }
}
