//! Errors and warnings about a grammar, and the places that they point to.
//!
//! Every stage and every front end builds them one way: `Diagnostic::error` or `Diagnostic::warning`, followed
//! by `with_help` and `with_related` as needed. The message says what is wrong, and the help says what to write
//! instead.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::limits::Limit;

/// The reasons why a grammar or a regex was refused. It holds all the mistakes that were found.
///
/// `Debug` prints the same as `Display`, so that it reads well through `unwrap`.
///
/// ```
/// use lexgen_core::Grammar;
///
/// let error = Grammar::from_text(r#"enum Token; A = r"a("; B = r"b*";"#).unwrap_err();
/// let messages: Vec<_> = error.diagnostics().iter().map(|it| it.message()).collect();
/// assert_eq!(messages, ["invalid regex: unclosed group", "`B` can match the empty string"]);
/// ```
#[derive(Clone)]
pub struct Error(#[doc(hidden)] pub Vec<Diagnostic>);

/// One error or warning. `Display` shows it with its source line.
///
/// ```
/// use lexgen_core::Grammar;
///
/// let error = Grammar::from_text("enum Token;\nOpen = \"(\" -> push(Inner);").unwrap_err();
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!(diagnostic.message(), "unknown mode `Inner`");
/// assert_eq!(diagnostic.help(), Some("the modes are `Main`"));
/// assert_eq!((diagnostic.line(), diagnostic.column()), (Some(2), Some(20)));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    #[doc(hidden)]
    pub is_warning: bool,
    #[doc(hidden)]
    pub message: String,
    #[doc(hidden)]
    pub place: Place,
    #[doc(hidden)]
    pub related: Option<Box<(String, Place)>>,
    #[doc(hidden)]
    pub help: Option<String>,
    /// The limit that was passed, if that is what went wrong.
    #[doc(hidden)]
    pub limit: Option<Limit>,
}

/// Where something is in a grammar.
#[derive(Clone, Debug, Default)]
pub struct Place {
    /// The index of a token in the input of a macro. In an included file, it is the token of the `include`.
    pub anchor: Option<usize>,
    /// The source text, if it is known. A macro does not know the text of its own input.
    pub excerpt: Option<Excerpt>,
}

/// A range of bytes in a source text.
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The whole text.
    pub file: Arc<SourceFile>,
    /// The bytes that the diagnostic is about.
    pub range: Range<usize>,
}

/// The text of a grammar, or of a single pattern.
#[derive(Debug)]
pub struct SourceFile {
    /// The file that it was read from, if any.
    pub path: Option<PathBuf>,
    /// The decoded text, in which every line ends in LF.
    pub text: String,
}

impl Error {
    /// The mistakes, in the order of the grammar.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    /// An error that has no place in a grammar.
    #[doc(hidden)]
    pub fn plain(message: String) -> Self {
        Diagnostic::error(&Place::default(), message).into()
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl Diagnostic {
    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to write instead, if the message does not make that obvious.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file it is in, if the grammar was read from one.
    pub fn path(&self) -> Option<&Path> {
        self.place.excerpt.as_ref()?.file.path.as_deref()
    }

    /// The line it is on, from 1.
    pub fn line(&self) -> Option<usize> {
        Some(self.place.excerpt.as_ref()?.line())
    }

    /// The column it starts in, from 1, in characters.
    pub fn column(&self) -> Option<usize> {
        Some(self.place.excerpt.as_ref()?.column())
    }

    /// Whether this is only a warning, so that the grammar can still be used.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    #[doc(hidden)]
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// A second place, with a label that says how it relates to the first.
    #[doc(hidden)]
    pub fn related(&self) -> Option<(&str, &Place)> {
        self.related.as_deref().map(|(label, place)| (label.as_str(), place))
    }

    /// The text of `Display` without the leading "error" or "warning".
    #[doc(hidden)]
    pub fn body(&self) -> String {
        let mut lines = vec![self.message.clone()];
        lines.extend(self.place.excerpt.iter().map(|it| it.draw("")));
        lines.extend(self.related().and_then(|(label, place)| Some(place.excerpt.as_ref()?.draw(label))));
        lines.extend(self.help.iter().map(|help| format!("help: {help}")));
        lines.join("\n")
    }

    #[doc(hidden)]
    pub fn error(place: &Place, message: impl Into<String>) -> Self {
        Self {
            is_warning: false,
            message: message.into(),
            place: place.clone(),
            related: None,
            help: None,
            limit: None,
        }
    }

    #[doc(hidden)]
    pub fn warning(place: &Place, message: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::error(place, message) }
    }

    #[doc(hidden)]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    #[doc(hidden)]
    pub fn with_related(self, label: impl Into<String>, place: &Place) -> Self {
        Self { related: Some(Box::new((label.into(), place.clone()))), ..self }
    }

    #[doc(hidden)]
    pub fn with_limit(self, limit: Limit) -> Self {
        Self { limit: Some(limit), ..self }
    }
}

impl Place {
    /// Some bytes of a file that was not reached through a macro.
    pub fn in_file(file: &Arc<SourceFile>, range: Range<usize>) -> Self {
        Self { anchor: None, excerpt: Some(Excerpt { file: Arc::clone(file), range }) }
    }
}

impl Excerpt {
    /// How many characters to show on either side of the caret in a very long line.
    const MARGIN: usize = 60;

    #[doc(hidden)]
    pub fn whole(text: &str) -> Self {
        Self { file: Arc::new(SourceFile { path: None, text: text.to_owned() }), range: 0..text.len() }
    }

    #[doc(hidden)]
    pub fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }

    /// The line on which the bytes start, from 1.
    pub fn line(&self) -> usize {
        1 + self.file.text[..self.range.start].matches('\n').count()
    }

    fn column(&self) -> usize {
        1 + self.before().chars().count()
    }

    fn before(&self) -> &str {
        self.file.text[..self.range.start].rsplit('\n').next().unwrap_or_default()
    }

    /// Draws the source line with carets under the range.
    fn draw(&self, label: &str) -> String {
        let printable = |unit: char| if unit.is_control() { ' ' } else { unit };
        let hidden = self.before().chars().count().saturating_sub(Self::MARGIN);
        let before: String = self.before().chars().skip(hidden).map(printable).collect();
        let rest = self.file.text[self.range.start..].split('\n').next().unwrap_or_default();
        let rest: String = rest.chars().take(2 * Self::MARGIN).map(printable).collect();
        let width = self.text().chars().count().min(rest.chars().count()).max(1);
        let carets = format!("{}{} {label}", " ".repeat(before.chars().count()), "^".repeat(width));
        let heading = match &self.file.path {
            Some(path) => format!(" --> {}:{}:{}\n", path.display(), self.line(), self.column()),
            None if self.file.text.contains('\n') => {
                format!(" --> line {}, column {}\n", self.line(), self.column())
            }
            None => String::new(),
        };
        format!("{heading}    {before}{}\n    {}", rest.trim_end(), carets.trim_end())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", if self.is_warning { "warning" } else { "error" }, self.body())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// Writes bytes as a Rust literal: a string if they are UTF-8, and a byte string if not.
pub fn quoted(word: &[u8]) -> String {
    str::from_utf8(word).map_or_else(|_| format!("b\"{}\"", word.escape_ascii()), |text| format!("{text:?}"))
}
