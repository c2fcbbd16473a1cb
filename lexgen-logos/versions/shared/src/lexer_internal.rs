//! The trait `logos::internal::LexerInternal`. It is hidden, but closures have it in scope, and published crates
//! import it to read ahead.

use current::Span;
use current::internal::set_span;

/// What the two forms of the trait need from a lexer of any version.
pub trait Cursor<'source>: Iterator {
    /// The input, and the span of the current token.
    fn __place(&self) -> (&'source [u8], Span);

    /// Makes a range the current token. What lies beyond the input is cut off.
    fn __set_span(&mut self, span: Span);
}

impl<'source, Token: current::Logos<'source>> Cursor<'source> for current::Lexer<'source, Token> {
    #[inline]
    fn __place(&self) -> (&'source [u8], Span) {
        (current::internal::bytes(self.source()), self.span())
    }

    #[inline]
    fn __set_span(&mut self, span: Span) {
        set_span(self, span);
    }
}

/// The form up to logos 0.15, in which offsets count from the end of the current token.
pub mod relative {
    use current::Source;
    use current::source::Chunk;

    use super::Cursor;

    /// The methods that generated code calls in logos.
    pub trait LexerInternal<'source>: Cursor<'source> {
        /// The chunk after the current token.
        #[inline]
        fn read<T: Chunk<'source>>(&self) -> Option<T> {
            self.read_at(0)
        }

        /// The chunk `n` bytes after the current token.
        #[inline]
        fn read_at<T: Chunk<'source>>(&self, n: usize) -> Option<T> {
            let (bytes, span) = self.__place();
            bytes.read(span.end.checked_add(n)?)
        }

        /// As [`read_at`](Self::read_at), for a chunk that is known to be there.
        ///
        /// # Safety
        /// The chunk must end within the input.
        #[cfg(not(feature = "forbid_unsafe"))]
        #[inline]
        unsafe fn read_unchecked<T: Chunk<'source>>(&self, n: usize) -> T {
            self.read_at(n).expect("the chunk ends beyond the input")
        }

        /// As [`read_byte`](Self::read_byte).
        ///
        /// # Safety
        /// The byte must be in the input.
        #[cfg(not(feature = "forbid_unsafe"))]
        #[inline]
        unsafe fn read_byte_unchecked(&self, n: usize) -> u8 {
            self.read_byte(n)
        }

        /// The byte `n` bytes after the current token. It panics if there is none.
        #[inline]
        fn read_byte(&self, n: usize) -> u8 {
            self.read_at(n).expect("the byte is beyond the input")
        }

        /// Whether there is a chunk after the current token, and it passes the test.
        #[inline]
        fn test<T: Chunk<'source>, F: FnOnce(T) -> bool>(&self, test: F) -> bool {
            self.test_at(0, test)
        }

        /// As [`test`](Self::test), `n` bytes further on.
        #[inline]
        fn test_at<T: Chunk<'source>, F: FnOnce(T) -> bool>(&self, n: usize, test: F) -> bool {
            self.read_at(n).is_some_and(test)
        }

        /// Adds bytes to the current token, even if that ends inside a character.
        #[inline]
        fn bump_unchecked(&mut self, size: usize) {
            let (_, span) = self.__place();
            self.__set_span(span.start..span.end.saturating_add(size));
        }

        /// Starts the current token anew at its end.
        #[inline]
        fn trivia(&mut self) {
            let (_, span) = self.__place();
            self.__set_span(span.end..span.end);
        }

        /// Does nothing. In logos it stores an item, which the lexer replaces before anybody can see it.
        fn set(&mut self, _: Self::Item) {}

        /// Does nothing, for the same reason as [`set`](Self::set).
        fn error(&mut self) {}

        /// Does nothing, for the same reason as [`set`](Self::set).
        fn end(&mut self) {}
    }

    impl<'source, Lexer: Cursor<'source>> LexerInternal<'source> for Lexer {}
}

/// The form of logos 0.16, in which offsets count from the start of the input.
pub mod absolute {
    use current::internal::{is_partial, set_span};
    use current::source::Chunk;
    use current::{Lexer, Logos, Source};

    /// The methods that generated code calls in logos.
    pub trait LexerInternal<'source> {
        /// The start of the current token.
        fn offset(&self) -> usize;

        /// The chunk at `offset`.
        fn read<T: Chunk<'source>>(&self, offset: usize) -> Option<T>;

        /// Starts the current token anew at its end.
        fn trivia(&mut self);

        /// Ends the current token at the first boundary from `offset` on.
        fn end_to_boundary(&mut self, offset: usize);

        /// Ends the current token at `offset`.
        fn end(&mut self, offset: usize);

        /// Whether more input may follow.
        fn is_prefix(&self) -> bool;
    }

    impl<'source, Token: Logos<'source>> LexerInternal<'source> for Lexer<'source, Token> {
        #[inline]
        fn offset(&self) -> usize {
            self.span().start
        }

        #[inline]
        fn read<T: Chunk<'source>>(&self, offset: usize) -> Option<T> {
            self.source().read(offset)
        }

        #[inline]
        fn trivia(&mut self) {
            set_span(self, self.span().end..self.span().end);
        }

        #[inline]
        fn end_to_boundary(&mut self, offset: usize) {
            self.end(self.source().find_boundary(offset));
        }

        #[inline]
        fn end(&mut self, offset: usize) {
            set_span(self, self.span().start..offset);
        }

        #[inline]
        fn is_prefix(&self) -> bool {
            is_partial(self)
        }
    }
}
