//! A mistake in a program, from any stage.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen_runtime::{ErrorKind, LexError};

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
        let message = match error.kind() {
            ErrorKind::NoMatch => "unexpected character".to_owned(),
            ErrorKind::UnexpectedEnd => "the file ends inside a string".to_owned(),
            other => other.to_string(),
        };
        Self::new(message, error.span())
    }
}
