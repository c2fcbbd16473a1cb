//! The tokens of one input as lines of text: what `lexgen test` stores, and what `lexgen equal` shows.
//!
//! A listing has no offsets, so an edit to the input changes only the lines that it touches. It has the skipped
//! text instead, so it holds the whole input.

mod diff;
mod file;

use std::ops::Range;

use lexgen_runtime::ErrorKind;

pub use self::file::is_listing;
use super::modes::Effect;
use super::run::Piece;
use super::skips::SKIP_NAME;

const ERROR_NAME: &str = "!error";

/// The tokens, the errors and the skipped text of an input.
///
/// ```
/// use lexgen_inspect::{Item, Listing};
///
/// let listing = Listing::new(b"a\r\n", [(Item::Token("Name"), 0..1)]);
/// assert_eq!(listing.to_file(), "lexgen tokens 1\nName            \"a\"\n!skip           \"\\r\\n\"\n");
/// assert_eq!(listing.input(), b"a\r\n");
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Listing {
    lines: Vec<Line>,
}

/// What a lexer gives.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// A token, by its name.
    Token(&'a str),
    /// An error, with its message if an `error` rule gave it.
    Error(ErrorKind, Option<&'a str>),
}

#[derive(Clone, Debug, PartialEq)]
struct Line {
    name: String,
    text: Vec<u8>,
    /// For an error, the name of its kind, or its message in quotes. Otherwise it is empty.
    cause: String,
}

impl Listing {
    /// Lists the items that a lexer gave for `input`, with their spans. They must be in order, and not overlap.
    pub fn new<'a>(input: &[u8], items: impl IntoIterator<Item = (Item<'a>, Range<usize>)>) -> Self {
        let line = |name: &str, span: Range<usize>, cause| Line {
            name: name.to_owned(),
            text: input[span].to_vec(),
            cause,
        };
        let gap = |span: Range<usize>| (!span.is_empty()).then(|| line(SKIP_NAME, span, String::new()));
        let (mut lines, mut covered) = (Vec::new(), 0);
        for (item, span) in items {
            lines.extend(gap(std::mem::replace(&mut covered, span.end)..span.start));
            lines.push(match item {
                Item::Token(name) => line(name, span, String::new()),
                Item::Error(_, Some(message)) => line(ERROR_NAME, span, file::quoted(message.as_bytes())),
                Item::Error(kind, None) => line(ERROR_NAME, span, format!("{kind:?}")),
            });
        }
        lines.extend(gap(covered..input.len()));
        Self { lines }
    }

    pub(super) fn of_pieces(input: &[u8], pieces: Vec<Piece<'_>>) -> Self {
        let items = pieces.into_iter().filter_map(|piece| match piece.effect {
            Effect::Token(name) => Some((Item::Token(name), piece.span)),
            Effect::Error(kind, message) => Some((Item::Error(kind, message), piece.span)),
            Effect::Skip | Effect::More => None,
        });
        Self::new(input, items)
    }

    /// The input that was listed.
    pub fn input(&self) -> Vec<u8> {
        self.lines.iter().flat_map(|line| &line.text).copied().collect()
    }

    /// Whether `input` is the one that was listed, except perhaps for CR before LF, which git adds and removes.
    pub fn is_of_checkout(&self, input: &[u8]) -> bool {
        fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
            text.split_inclusive(|&byte| byte == b'\n').flat_map(|line| match line.strip_suffix(b"\n") {
                Some(rest) => {
                    [&rest[..rest.iter().rposition(|&it| it != b'\r').map_or(0, |at| at + 1)], b"\n"]
                }
                None => [line, b""],
            })
        }
        lines(&self.input()).eq(lines(input))
    }

    /// One line of text for each item.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.lines.iter().map(Line::written)
    }
}

impl Line {
    fn written(&self) -> String {
        let space = if self.cause.is_empty() { "" } else { " " };
        format!("{:<15} {}{space}{}", self.name, file::quoted(&self.text), self.cause)
    }
}
