//! Turns the lexer's tokens into the protocol's semantic tokens.
//!
//! A semantic token lies on one line, and says where it starts relative to the one before it.

use std::ops::Range;

use lexgen_runtime::{ColumnUnit, ListedToken};
use lsp_types::{Position, SemanticToken, SemanticTokenType, SemanticTokensLegend};

use crate::document::Document;
use crate::lexer::Kind;

/// A type of semantic token. Its number is its index in the [`legend`].
#[derive(Clone, Copy)]
enum Style {
    Keyword,
    Variable,
    Number,
    String,
    Operator,
    Comment,
}

pub fn legend() -> SemanticTokensLegend {
    use SemanticTokenType as Type;
    let types = [Type::KEYWORD, Type::VARIABLE, Type::NUMBER, Type::STRING, Type::OPERATOR, Type::COMMENT];
    SemanticTokensLegend { token_types: types.to_vec(), token_modifiers: Vec::new() }
}

fn style(token: &ListedToken) -> Option<Style> {
    use Kind::*;
    match token.kind_as()? {
        Let | Print | If | Else | While | Bool => Some(Style::Keyword),
        Name => Some(Style::Variable),
        Int => Some(Style::Number),
        Quote | Chunk | Escape => Some(Style::String),
        Plus | Minus | Star | Slash | Less | Greater | Equal | Assign => Some(Style::Operator),
        Semicolon | OpenParen | CloseParen | OpenBrace | CloseBrace | Interpolate | End => None,
    }
}

/// Text of one style on one line. It is not empty.
struct Highlight {
    span: Range<usize>,
    style: Style,
}

/// The highlights of the tokens at these indices, and of the comments before each.
fn highlights(document: &Document, indices: Range<usize>) -> impl Iterator<Item = Highlight> {
    let before = indices.start.checked_sub(1).and_then(|index| document.tokens.get(index));
    let mut end = before.map_or(0, |token| token.span.end);
    let styled = document.tokens.iter_from(indices.start).take(indices.len()).flat_map(move |token| {
        let skipped = std::mem::replace(&mut end, token.span.end)..token.span.start;
        [
            Some((comments_in(&document.text, skipped), Style::Comment)),
            style(&token).map(|it| (token.span, it)),
        ]
    });
    styled
        .flatten()
        .flat_map(|(span, style)| lines(&document.text, span).map(move |span| Highlight { span, style }))
}

/// The lexer skips white space and comments, so all of the skipped text but its blank ends is shown as a comment.
fn comments_in(text: &str, skipped: Range<usize>) -> Range<usize> {
    let rest = text[skipped.clone()].trim_start_matches('\u{FEFF}').trim_start();
    let start = skipped.end - rest.len();
    start..start + rest.trim_end().len()
}

/// The parts of a span that lie between line ends and are not empty.
fn lines(text: &str, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut next = span.start;
    let parts = text.as_bytes()[span].split(|&byte| byte == b'\r' || byte == b'\n').map(move |part| {
        let start = next;
        next += part.len() + 1;
        start..start + part.len()
    });
    parts.filter(|part| !part.is_empty())
}

/// The semantic tokens that have a byte in `span`.
pub fn in_span(document: &Document, span: Range<usize>) -> Vec<SemanticToken> {
    let (tokens, end) = (&document.tokens, document.text.len());
    // The first item that ends after the offset, or else the first of the empty ones at the end: an error or `End`.
    let index_after = |offset| {
        let next = tokens.tokens_in(offset..end).next().and_then(|token| tokens.index_at(token.span.start));
        next.unwrap_or_else(|| tokens.len() - tokens.tokens_in(end..end).count())
    };
    let near = highlights(document, index_after(span.start)..index_after(span.end) + 1);
    let mut encoder = Encoder { document, previous: None };
    near.filter(|it| it.span.start < span.end && it.span.end > span.start)
        .map(|it| encoder.encode(it))
        .collect()
}

/// Encodes highlights in the order of the text.
pub struct Encoder<'d> {
    document: &'d Document,
    /// The offset at which the previous highlight starts.
    previous: Option<usize>,
}

impl<'d> Encoder<'d> {
    /// An encoder that has passed the tokens before `index`.
    pub fn at(document: &'d Document, index: usize) -> Self {
        let previous = (0..index).rev().find_map(|index| highlights(document, index..index + 1).last());
        Self { document, previous: previous.map(|it| it.span.start) }
    }

    /// The semantic tokens for the lexer's tokens at these indices, which must be the next ones.
    pub fn tokens(&mut self, indices: Range<usize>) -> impl Iterator<Item = SemanticToken> {
        highlights(self.document, indices).map(|highlight| self.encode(highlight))
    }

    fn encode(&mut self, Highlight { span, style }: Highlight) -> SemanticToken {
        // Counting the few bytes since the previous highlight is faster than asking the index.
        let delta = match self.previous.replace(span.start) {
            Some(previous) => self.extent(previous..span.start),
            None => self.document.position(span.start),
        };
        SemanticToken {
            delta_line: delta.line,
            delta_start: delta.character,
            length: self.extent(span).character,
            token_type: style as u32,
            token_modifiers_bitset: 0,
        }
    }

    /// How many lines end in a span, and the width of what follows the last of them.
    fn extent(&self, span: Range<usize>) -> Position {
        let (mut extent, mut before) = (Position::default(), None);
        for character in self.document.text[span].chars() {
            match (character, self.document.unit) {
                ('\n', _) if before == Some('\r') => {}
                ('\n' | '\r', _) => extent = Position::new(extent.line + 1, 0),
                (_, ColumnUnit::Bytes) => extent.character += character.len_utf8() as u32,
                (_, ColumnUnit::Utf16) => extent.character += character.len_utf16() as u32,
                _ => extent.character += 1,
            }
            before = Some(character);
        }
        extent
    }
}
