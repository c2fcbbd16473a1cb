//! The error for a token that a parser has no use for.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

use crate::kinds::{KindSet, TokenKind, distinct, write_choices};

const END: &str = "the end of input";

/// A longer token is shown by its label.
const MAX_SHOWN_LEN: usize = 40;

/// What a [`Cursor`](super::Cursor) found, and all that the parser tried in that place.
///
/// It displays as "expected `;` or a name, found `=`", with the kinds in their order. The token is shown by its
/// text, or by its label if the text is long, empty or not printable.
///
/// ```
/// lexgen_macro::lexer! {
///     #[derive(Clone, Debug)]
///     #[lexer(kind = Kind)]
///     enum Token;
///     Plus = "+";
///     #[lexer(label = "a number")] Int = r"[0-9]+";
/// }
/// let error = Token::lexer("+").cursor(Kind::set(&[])).expect(Kind::Int).unwrap_err();
/// assert_eq!(error.to_string(), "expected a number, found `+`");
/// assert_eq!((error.found(), error.span()), (Some(Kind::Plus), 0..1));
/// assert_eq!(error.expecting("an operand").to_string(), "expected an operand, found `+`");
/// ```
// The box keeps a parser's results small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError<K: TokenKind>(Box<Details<K, KindSet<K>>>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details<K, Set> {
    tried: Tried<Set>,
    /// What to say in place of that.
    summary: Option<Cow<'static, str>>,
    found: Option<K>,
    /// The text of the token, if it can be shown.
    text: Option<String>,
    span: Range<usize>,
}

/// What a parser has tried in one place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tried<Set> {
    pub kinds: Set,
    pub end: bool,
}

impl<K: TokenKind> SyntaxError<K> {
    pub(super) fn new(tried: Tried<KindSet<K>>, found: Option<K>, text: &[u8], span: Range<usize>) -> Self {
        let is_shown =
            |text: &&str| !text.trim().is_empty() && text.chars().all(crate::printable::is_printable);
        let text =
            Some(text).filter(|text| text.len() <= MAX_SHOWN_LEN).and_then(|it| str::from_utf8(it).ok());
        Self(Box::new(Details {
            tried,
            summary: None,
            found,
            text: text.filter(is_shown).map(String::from),
            span,
        }))
    }

    /// The kinds that were tried.
    pub fn expected(&self) -> KindSet<K> {
        self.0.tried.kinds
    }

    /// The kind of the token, or `None` at the end of input.
    pub fn found(&self) -> Option<K> {
        self.0.found
    }

    /// The bytes of the token. At the end of input the span is empty.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The same error, whose message has words such as "an expression" in place of the list of kinds.
    #[must_use]
    pub fn expecting(mut self, summary: impl Into<Cow<'static, str>>) -> Self {
        self.0.summary = Some(summary.into());
        self
    }
}

impl<K: TokenKind> Display for SyntaxError<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { tried, summary, found, text, .. } = &*self.0;
        match summary {
            Some(summary) => write!(f, "expected {summary}, found ")?,
            None if *tried == Tried::default() => f.write_str("did not expect ")?,
            None => {
                f.write_str("expected ")?;
                let labels = tried.kinds.into_iter().map(K::label_of).chain(tried.end.then_some(END));
                write_choices(f, distinct(Vec::from_iter(labels).iter().copied()))?;
                f.write_str(", found ")?;
            }
        }
        match text {
            Some(text) => write!(f, "`{text}`"),
            None => f.write_str(found.map_or(END, K::label_of)),
        }
    }
}

impl<K: TokenKind> core::error::Error for SyntaxError<K> {}
