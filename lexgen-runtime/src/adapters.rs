//! A lexer's items in the shapes that parsers want.

use core::fmt;
use core::ops::{Deref, DerefMut, Range};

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
    ///
    /// Where the spans of emitted tokens overlap or are out of order, they are cut to fit.
    pub fn lossless(self) -> Lossless<'s, T> {
        let start = self.span().end.min(self.driver.offset());
        Lossless { piece: start..start, waiting: None, lexer: self }
    }

    /// As [`spanned`](Self::spanned), but a run of characters that no rule matches gives one error, and not one for
    /// each character. An error that was peeked at before it is taken stays as it is.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     enum Token;
    ///     skip " ";
    ///     Word = r"[a-z]+";
    /// }
    /// let items = Token::lexer("ab ¿¡? !cd").merge_errors().map(|(item, span)| (item.is_ok(), span));
    /// assert_eq!(Vec::from_iter(items), [(true, 0..2), (false, 3..8), (false, 9..10), (true, 10..12)]);
    /// ```
    #[inline]
    pub fn merge_errors(self) -> MergeErrors<'s, T> {
        MergeErrors(self)
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to its lexer.
///
/// ```
/// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
/// let items = Vec::from_iter(Token::lexer("go 12").spanned());
/// assert_eq!(items, [(Ok(Token::Word), 0..2), (Ok(Token::Int), 3..5)]);
/// ```
pub struct Spanned<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Iterator for Spanned<'s, T> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        Some((item, self.0.span()))
    }
}

/// The iterator of [`Lexer::merge_errors`]. It dereferences to its lexer.
pub struct MergeErrors<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Iterator for MergeErrors<'s, T> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.0.find_if_ready();
        let item = self.0.take_token(found).map(Ok).or_else(|| self.0.advance_merging(found))?;
        Some((item, self.0.span()))
    }
}

/// The iterator of [`Lexer::triples`]. It dereferences to its lexer.
///
/// ```
/// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
/// let items = Vec::from_iter(Token::lexer("go 12").triples());
/// assert_eq!(items, [Ok((0, Token::Word, 2)), Ok((3, Token::Int, 5))]);
/// ```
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
///
/// ```
/// use lexgen_runtime::Piece;
/// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
/// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
///
/// let (text, mut marked) = ("a ? b", String::new());
/// for (piece, span) in lexicon.lexer(text).lossless() {
///     match piece {
///         Piece::Token(_) | Piece::Skipped => marked += &text[span],
///         Piece::Error(_) => marked += &format!("[{}]", &text[span]),
///     }
/// }
/// assert_eq!(marked, "a [?] b");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<T, E> {
    /// A token.
    Token(T),
    /// All that was skipped between two items, or a byte-order mark.
    Skipped,
    /// An error.
    Error(E),
}

/// The iterator of [`Lexer::lossless`]. It dereferences to its lexer, which after a skipped piece has read the next item already.
///
/// ```
/// use lexgen_runtime::Piece;
/// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
///
/// let pieces = Vec::from_iter(Token::lexer("go  ").lossless());
/// assert_eq!(pieces, [(Piece::Token(Token::Word), 0..2), (Piece::Skipped, 2..4)]);
/// ```
pub struct Lossless<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    /// The last one, where the text covered so far ends.
    piece: Range<usize>,
    /// The item that follows the skipped text just returned.
    waiting: Option<Result<T, T::Error>>,
}

impl<'s, T: Lex<'s>> Lossless<'s, T> {
    /// The bytes of the piece that `next` returned last.
    pub fn span(&self) -> Range<usize> {
        self.piece.clone()
    }

    /// The text of that piece.
    pub fn slice(&self) -> &'s T::Source {
        &self.lexer.source[self.span()]
    }

    /// Where the text starts that this item or one queued behind it covers.
    fn claimed_from(&self, start: usize) -> usize {
        // An action's own result comes last, and usually starts first.
        #[cfg(feature = "alloc")]
        return (self.lexer.waiting.emitted().rev())
            .try_fold(start, |first, it| Some(first.min(it.span.start)).filter(|&it| it > self.piece.end))
            .unwrap_or(self.piece.end);
        #[cfg(not(feature = "alloc"))]
        return start;
    }
}

impl<'s, T: Lex<'s>> Iterator for Lossless<'s, T> {
    type Item = (Piece<T, T::Error>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.waiting.take().or_else(|| self.lexer.next());
        // After the last item the span is empty, at the end of input.
        let (covered, span) = (self.piece.end, self.lexer.span());
        // Text that the lexer has yet to pass is not skipped, whatever span a token was emitted with.
        let claimed = self.claimed_from(span.start).min(self.lexer.driver.offset());
        if claimed > covered {
            (self.waiting, self.piece) = (item, covered..claimed);
            return Some((Piece::Skipped, self.span()));
        }
        let piece = item?.map_or_else(Piece::Error, Piece::Token);
        self.piece = covered..if span.start > covered { covered } else { span.end.max(covered) };
        Some((piece, self.span()))
    }
}

macro_rules! dereference {
    ($($name:ident.$field:tt),+) => {$(
        impl<'s, T: Lex<'s>> Deref for $name<'s, T> {
            type Target = Lexer<'s, T>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.$field
            }
        }

        impl<'s, T: Lex<'s>> DerefMut for $name<'s, T> {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.$field
            }
        }
    )+};
}

dereference!(Spanned.0, MergeErrors.0, Triples.0, Lossless.lexer);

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

wrapper!(Spanned, MergeErrors, Triples);

impl<'s, T> Clone for Lossless<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone(), piece: self.piece.clone(), waiting: self.waiting.clone() }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Lossless<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Lossless").field(&self.lexer).finish()
    }
}
