//! A view of the tokens for a parser that is written by hand.
//!
//! The `reader` fills a `store` ahead of the parser, and this module moves through it. `steering` goes back, with
//! the help of `marks` and `history`.

mod history;
mod marks;
mod reader;
mod steering;
mod store;
mod syntax_error;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use marks::Mark;
pub use syntax_error::SyntaxError;

use self::marks::Marks;
use self::reader::Reader;
use self::store::Entry;
use self::syntax_error::Tried;
use crate::{BatchError, HasKind, KindSet, Lex, Lexer, Source, TokenKind};

/// Taken tokens are dropped when there are this many.
const MAX_TAKEN: usize = 128;

/// The tokens of a text, for recursive descent. Get one from [`Lexer::cursor`].
///
/// It passes over trivia, and collects lexical errors instead of returning them. The methods `at...`, `eat...` and
/// `expect...` remember what they tried in vain, so an error lists all that could have come next. `next` takes any
/// token.
///
/// ```
/// lexgen_macro::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     #[lexer(kind = Kind)]
///     enum Token<'s>;
///     #[lexer(sets(TRIVIA))] Space = r"\s+";
///     #[lexer(label = "a name")] Name(&'s str) = r"[a-z]+";
///     Comma = ",";
///     Semicolon = ";";
/// }
/// let mut cursor = Token::lexer("a, b ?? c;").cursor(Kind::TRIVIA);
/// assert_eq!(cursor.expect(Kind::Name), Ok(Token::Name("a")));
/// while cursor.eat(Kind::Comma).is_some() {
///     cursor.expect(Kind::Name)?;
/// }
/// assert_eq!(cursor.expect(Kind::Semicolon).unwrap_err().to_string(), "expected `,` or `;`, found `c`");
/// assert_eq!(cursor.errors()[0].span, 5..7);
/// # Ok::<(), lexgen_runtime::SyntaxError<Kind>>(())
/// ```
pub struct Cursor<'s, T: Lex<'s> + HasKind> {
    /// The index of the next token in the reader's store. The token before it is never dropped.
    next: usize,
    tried: Tried<KindSet<T::Kind>>,
    reader: Reader<'s, T>,
    marks: Marks,
}

impl<'s, T: Lex<'s> + HasKind + Clone> Lexer<'s, T> {
    /// A [`Cursor`] over the remaining tokens, which passes over those whose kind is in `trivia`.
    #[inline]
    pub fn cursor(self, trivia: KindSet<T::Kind>) -> Cursor<'s, T> {
        Cursor {
            next: 0,
            tried: Tried::default(),
            reader: Reader::new(self, trivia),
            marks: Marks::default(),
        }
    }
}

impl<'s, T: Lex<'s> + HasKind + Clone> Cursor<'s, T> {
    /// Whether the next token has this kind.
    #[inline(always)]
    pub fn at(&mut self, kind: T::Kind) -> bool {
        self.find(kind).is_some()
    }

    /// Whether the kind of the next token is in the set.
    #[inline(always)]
    pub fn at_any(&mut self, kinds: KindSet<T::Kind>) -> bool {
        self.find_any(kinds).is_some()
    }

    /// Whether no token is left. The token of an `end` rule counts like any other.
    #[inline]
    pub fn at_end(&mut self) -> bool {
        let is_at_end = self.entry(0).is_none();
        self.tried.end |= !is_at_end;
        is_at_end
    }

    /// Takes the next token if it has this kind.
    #[inline(always)]
    pub fn eat(&mut self, kind: T::Kind) -> Option<T> {
        self.find(kind).map(|entry| self.take_entry(entry))
    }

    /// Takes the next token if its kind is in the set.
    #[inline(always)]
    pub fn eat_any(&mut self, kinds: KindSet<T::Kind>) -> Option<T> {
        self.find_any(kinds).map(|entry| self.take_entry(entry))
    }

    /// Takes the next token, which must have this kind.
    ///
    /// # Errors
    /// If it has another, or there is none. No token is taken then.
    #[inline(always)]
    pub fn expect(&mut self, kind: T::Kind) -> Result<T, SyntaxError<T::Kind>> {
        self.eat(kind).ok_or_else(|| self.unexpected())
    }

    /// Takes the next token, whose kind must be in the set.
    ///
    /// # Errors
    /// If it is not, or there is none. No token is taken then.
    #[inline(always)]
    pub fn expect_any(&mut self, kinds: KindSet<T::Kind>) -> Result<T, SyntaxError<T::Kind>> {
        self.eat_any(kinds).ok_or_else(|| self.unexpected())
    }

    /// Checks that no token is left.
    ///
    /// # Errors
    /// If one is.
    pub fn expect_end(&mut self) -> Result<(), SyntaxError<T::Kind>> {
        if self.at_end() { Ok(()) } else { Err(self.unexpected()) }
    }

    /// The error for the next token, with all that was tried since a token was last taken.
    #[cold]
    pub fn unexpected(&mut self) -> SyntaxError<T::Kind> {
        let source = self.reader.lexer.source.bytes();
        let span = self.span_at(0).unwrap_or(source.len()..source.len());
        SyntaxError::new(self.tried, self.kind(), &source[span.clone()], span)
    }

    /// Takes tokens until the kind of the next one is in the set, or none is left. Returns the span of those that
    /// it took, if there were any.
    pub fn skip_to(&mut self, kinds: KindSet<T::Kind>) -> Option<Range<usize>> {
        let mut skipped: Option<Range<usize>> = None;
        while let Some(Entry { span, .. }) = self.entry(0).filter(|it| !T::Kind::is_in(it.kind, &kinds)) {
            skipped = Some(skipped.map_or(span.start, |it| it.start)..span.end);
            self.step();
        }
        skipped
    }

    /// The kind of the next token.
    #[inline(always)]
    pub fn kind(&mut self) -> Option<T::Kind> {
        self.kind_at(0)
    }

    /// The kind of the token that is `distance` after the next.
    #[inline(always)]
    pub fn kind_at(&mut self, distance: usize) -> Option<T::Kind> {
        self.entry(distance)?.kind.try_into().ok()
    }

    /// The next token, which is not taken.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<T> {
        self.peek_at(0)
    }

    /// The token that is `distance` after the next.
    #[inline(always)]
    pub fn peek_at(&mut self, distance: usize) -> Option<T> {
        let entry = self.entry(distance)?;
        Some(self.reader.token(&self.reader.tokens, self.next + distance, entry))
    }

    /// The bytes of the token that is `distance` after the next.
    #[inline]
    pub fn span_at(&mut self, distance: usize) -> Option<Range<usize>> {
        Some(self.entry(distance)?.span.range())
    }

    /// The bytes of the token that was taken last. Before the first, it is `0..0`.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.reader.tokens.entries.get(self.next.wrapping_sub(1)).map_or(0..0, |entry| entry.span.range())
    }

    /// The text of the token that was taken last.
    #[inline(always)]
    pub fn slice(&self) -> &'s T::Source {
        &self.reader.lexer.source[self.span()]
    }

    /// The trivia before the next token, with their spans. If no token is left, those before the end of input.
    pub fn trivia(&mut self) -> impl DoubleEndedIterator<Item = (T, Range<usize>)> + ExactSizeIterator {
        self.trivia_at(0)
    }

    /// The trivia right before the token that is `distance` after the next.
    pub fn trivia_at(
        &mut self,
        distance: usize,
    ) -> impl DoubleEndedIterator<Item = (T, Range<usize>)> + ExactSizeIterator {
        self.entry(distance);
        self.reader.trivia(self.taken().saturating_add(distance))
    }

    /// The lexical errors before the next token, in order. A run of unmatched characters is one error. The `index`
    /// of an error counts the tokens before it that are no trivia.
    pub fn errors(&mut self) -> &[BatchError<T::Error>] {
        self.entry(0);
        &self.reader.errors[..self.reader.errors_before(self.taken() + 1)]
    }

    /// Lexes the rest of the text, and returns all lexical errors.
    pub fn into_errors(mut self) -> Vec<BatchError<T::Error>> {
        self.skip_to(KindSet::<T::Kind>::default());
        self.reader.errors
    }

    /// The lexer, for its `state`, its `source` and `explain`. It may stand anywhere ahead of the cursor.
    pub fn lexer(&self) -> &Lexer<'s, T> {
        &self.reader.lexer
    }

    /// The lexer's state. The actions of the tokens that the parser has looked at have run already.
    pub fn state_mut(&mut self) -> &mut T::State {
        &mut self.reader.lexer.state
    }

    /// How many tokens the parser has taken.
    #[inline(always)]
    fn taken(&self) -> usize {
        self.reader.tokens.dropped + self.next
    }

    #[inline(always)]
    fn find(&mut self, kind: T::Kind) -> Option<Entry> {
        if let Some(Entry { span, .. }) = self.entry(0).filter(|entry| entry.kind == kind.into()) {
            // The caller's kind is usually a constant, which leaves no choice to make when the token is built.
            return Some(Entry { span, kind: kind.into() });
        }
        self.tried.kinds = self.tried.kinds | kind;
        None
    }

    #[inline(always)]
    fn find_any(&mut self, kinds: KindSet<T::Kind>) -> Option<Entry> {
        let found = self.entry(0).filter(|entry| T::Kind::is_in(entry.kind, &kinds));
        if found.is_none() {
            self.tried.kinds = self.tried.kinds | kinds;
        }
        found
    }

    #[inline(always)]
    fn take_entry(&mut self, entry: Entry) -> T {
        let token = self.reader.token(&self.reader.tokens, self.next, entry);
        self.step();
        token
    }

    #[inline(always)]
    fn step(&mut self) {
        (self.next, self.tried) = (self.next + 1, Tried::default());
    }

    #[inline(always)]
    fn entry(&mut self, distance: usize) -> Option<Entry> {
        if self.next.saturating_add(distance) >= self.reader.tokens.entries.len() {
            self.read_to(distance);
        }
        self.reader.tokens.entries.get(self.next.saturating_add(distance)).copied()
    }

    #[inline(never)]
    fn read_to(&mut self, distance: usize) {
        // Dropping moves the tokens ahead, so it waits until they are the smaller half.
        let is_worthwhile = self.next > MAX_TAKEN.max(self.reader.tokens.entries.len() / 2);
        if is_worthwhile && !self.marks.are_alive() {
            self.reader.drop_before(self.next - 1);
            self.next = 1;
        }
        while self.reader.tokens.entries.len() - self.next <= distance && self.reader.read() {}
    }
}

impl<'s, T: Lex<'s> + HasKind + Clone> Iterator for Cursor<'s, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.entry(0).map(|entry| self.take_entry(entry))
    }
}

impl<'s, T: Lex<'s> + HasKind + Clone> fmt::Debug for Cursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("span", &self.span()).finish_non_exhaustive()
    }
}
