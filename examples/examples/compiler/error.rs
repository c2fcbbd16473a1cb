//! A mistake in a program, from any stage.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen_runtime::{ErrorKind, LexError, SyntaxError, TokenKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub message: String,
    pub span: Range<usize>,
}

impl Error {
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { message: message.into(), span }
    }

    /// The message above its line of the source.
    pub fn render(&self, path: &str, source: &str) -> String {
        let mark = AnnotationKind::Primary.span(self.span.clone());
        let snippet = Snippet::source(source).path(path).annotation(mark);
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.message).element(snippet)])
    }
}

impl From<LexError> for Error {
    fn from(error: LexError) -> Self {
        // An unclosed string is shown from where it opens.
        let start = error.span().start.min(error.entered_at().unwrap_or(usize::MAX));
        let message = match error.kind() {
            ErrorKind::NoMatch => "unexpected character".to_owned(),
            other => error.message().map_or(other.to_string(), str::to_owned),
        };
        Self::new(message, start..error.span().end)
    }
}

impl<K: TokenKind> From<SyntaxError<K>> for Error {
    fn from(error: SyntaxError<K>) -> Self {
        Self::new(error.to_string(), error.span())
    }
}
