//! An open file: its text, its lines and its tokens, kept in step through the client's changes.

use std::ops::Range;

use lexgen_runtime::{Change, ColumnUnit, EditorPosition, LineIndex, TokenList};
use lsp_types::{Diagnostic, DiagnosticSeverity, Position, TextDocumentContentChangeEvent};

use crate::lexer::Token;

/// All diagnostics are sent again after each change, so their number is bounded.
const MAX_DIAGNOSTICS: usize = 100;

pub struct Document {
    pub text: String,
    pub tokens: TokenList,
    /// What the client counts in a line.
    pub unit: ColumnUnit,
    lines: LineIndex<'static>,
}

impl Document {
    pub fn new(text: String, unit: ColumnUnit) -> Self {
        let (tokens, lines) = (TokenList::new(Token::lexer(&text)), LineIndex::new(&text).into_owned());
        Self { text, tokens, unit, lines }
    }

    /// Applies one change of the text, and says which tokens it has changed.
    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) -> Change {
        let replaced = change.range.map_or(0..self.text.len(), |range| self.span(range));
        self.text.replace_range(replaced.clone(), &change.text);
        self.lines.edit(replaced.clone(), &change.text).expect("the index gave this range");
        self.tokens.edit(replaced, Token::lexer(&self.text)).expect("the text was edited at this range")
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let errors = self.tokens.errors().take(MAX_DIAGNOSTICS);
        let errors = errors.filter_map(|(index, _)| self.tokens.error(index, Token::lexer(&self.text)));
        let diagnostics = errors.map(|error| Diagnostic {
            range: lsp_types::Range::new(self.position(error.span.start), self.position(error.span.end)),
            severity: Some(DiagnosticSeverity::ERROR),
            message: error.message,
            ..Diagnostic::default()
        });
        diagnostics.collect()
    }

    /// The bytes of a range. Any range will do: one that is too large is clamped, and one that is backwards turned.
    pub fn span(&self, range: lsp_types::Range) -> Range<usize> {
        let offset =
            |Position { line, character }| self.lines.offset(EditorPosition { line, character }, self.unit);
        let (start, end) = (offset(range.start), offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn position(&self, offset: usize) -> Position {
        let position = self.lines.editor_position(offset, self.unit).expect("the offset is in the text");
        Position::new(position.line, position.character)
    }
}
