//! A lexer's items in the shapes that parsers want.

use core::fmt;
use core::ops::Range;

use crate::{Lex, Lexer};

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Pairs each item with its span.
    #[inline]
    pub fn spanned(self) -> Spanned<'s, T> {
        Spanned(self)
    }

    /// Gives `Ok((start, token, end))` or the error, which is what LALRPOP reads.
    #[inline]
    pub fn triples(self) -> Triples<'s, T> {
        Triples(self)
    }

    /// Also gives the text between tokens, so that the spans cover the rest of the input without a gap.
    pub fn lossless(self) -> Lossless<'s, T> {
        Lossless { covered: self.span().end, waiting: None, lexer: self }
    }
}

/// The iterator of [`Lexer::spanned`].
pub struct Spanned<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Iterator for Spanned<'s, T> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        Some((item, self.0.span()))
    }
}

/// The iterator of [`Lexer::triples`].
pub struct Triples<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Iterator for Triples<'s, T> {
    type Item = Result<(usize, T, usize), T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        let span = self.0.span();
        Some(item.map(|token| (span.start, token, span.end)))
    }
}

/// An item of [`Lexer::lossless`]. Every byte is in one of these three, so the enum is complete.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<T, E> {
    /// A token.
    Token(T),
    /// All that was skipped between two items, or a byte-order mark.
    Skipped,
    /// An error.
    Error(E),
}

/// The iterator of [`Lexer::lossless`].
pub struct Lossless<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    covered: usize,
    /// The item that follows the skipped text just returned.
    waiting: Option<Result<T, T::Error>>,
}

impl<'s, T: Lex<'s>> Iterator for Lossless<'s, T> {
    type Item = (Piece<T, T::Error>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.waiting.take().or_else(|| self.lexer.next());
        // After the last item the span is empty, at the end of input.
        let span = self.lexer.span();
        if span.start > self.covered {
            self.waiting = item;
            return Some((Piece::Skipped, core::mem::replace(&mut self.covered, span.start)..span.start));
        }
        self.covered = self.covered.max(span.end);
        Some((item?.map_or_else(Piece::Error, Piece::Token), span))
    }
}

macro_rules! wrapper {
    ($($name:ident),+) => {$(
        impl<'s, T> Clone for $name<'s, T>
        where
            T: Lex<'s, State: Clone, Error: Clone> + Clone,
        {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<'s, T: Lex<'s>> fmt::Debug for $name<'s, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.0).finish()
            }
        }
    )+};
}

wrapper!(Spanned, Triples);

impl<'s, T: Lex<'s>> fmt::Debug for Lossless<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Lossless").field(&self.lexer).finish()
    }
}
