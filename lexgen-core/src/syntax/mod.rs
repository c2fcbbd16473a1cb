//! A grammar as it was written. Types, attributes and actions stay Rust tokens, for rustc to judge.

mod attributes;
mod cursor;
pub(crate) mod files;
mod header;
mod items;
mod splitter;
mod tokens;

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Span, TokenStream};

use crate::Limits;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::DEFAULT_NESTING;

#[derive(Default)]
pub(crate) struct Syntax {
    pub header: Option<Header>,
    pub options: Options,
    pub lets: Vec<Let>,
    pub modes: Vec<Mode>,
    pub rules: Vec<Rule>,
    /// Every file that was read, or should have been.
    pub files: Vec<PathBuf>,
    /// The span of each [`Place::anchor`].
    pub spans: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// Whether a part could not be read at all, so that names may be missing through no fault of their users.
    pub has_gaps: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub place: Place,
}

pub(crate) struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Name,
    pub lifetime: Option<TokenStream>,
}

/// An attribute that is passed on.
#[derive(Clone)]
pub(crate) struct Attribute {
    pub name: String,
    pub tokens: TokenStream,
    pub place: Place,
}

/// What `#[lexer(...)]` on the enum says.
pub(crate) struct Options {
    pub bytes: bool,
    pub ignore_case: bool,
    pub keep_bom: bool,
    pub search: bool,
    pub state: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
    pub allowed: Vec<Lint>,
    pub limits: Limits,
    pub max_nesting: u32,
}

/// A warning that `#[lexer(allow(...))]` can silence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lint {
    ShadowedRule,
    UnmatchableRule,
    UnreachableMode,
}

pub(crate) struct Let {
    pub name: Name,
    /// Empty after a mistake.
    pub choices: Vec<Literal>,
}

pub(crate) struct Mode {
    pub name: Name,
    pub parent: Option<Name>,
    pub attributes: Vec<Attribute>,
    pub allowed: Vec<Lint>,
}

pub(crate) struct Rule {
    /// An index into [`Syntax::modes`], or `None` at the top level.
    pub mode: Option<usize>,
    pub head: Head,
    pub place: Place,
    pub attributes: Vec<Attribute>,
    pub allowed: Vec<Lint>,
    pub priority: i64,
    pub ignore_case: bool,
    /// Empty for a variant with no pattern, and after a mistake.
    pub alternatives: Vec<Alternative>,
    pub command: Option<Command>,
    pub action: Option<TokenStream>,
}

pub(crate) enum Head {
    Token { name: Name, payload: Option<TokenStream> },
    Skip,
    More,
}

pub(crate) enum Alternative {
    Pattern { literal: Literal, context: Option<Context> },
    End(Place),
}

pub(crate) struct Context {
    pub literal: Literal,
    pub must_match: bool,
}

pub(crate) enum Command {
    Push(Name),
    Pop,
    Switch(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub value: Vec<u8>,
    pub is_regex: bool,
    /// Whether it has the prefix `b`.
    pub is_bytes: bool,
    /// As written, quotes and all.
    pub source: String,
    pub place: Place,
}

impl Syntax {
    /// Parses tokens. An `include` is relative to `folder`.
    pub fn from_tokens(stream: TokenStream, folder: &Path) -> Self {
        let mut parser = items::Parser::default();
        let tokens = tokens::anchored(stream, &mut parser.syntax.spans);
        let start = Place { anchor: (!parser.syntax.spans.is_empty()).then_some(0), excerpt: None };
        parser.grammar(tokens, Some(folder), &start)
    }

    /// Parses a text, which may not include files.
    pub fn from_text(text: &str) -> Self {
        let file = files::source_file(None, text);
        items::Parser::default().grammar(splitter::split(&file, None), None, &files::start_of(&file))
    }

    pub fn from_file(path: &Path) -> Self {
        let mut parser = items::Parser::default();
        match parser.open(path, &Place::default()) {
            Ok(file) => parser.grammar(splitter::split(&file, None), path.parent(), &files::start_of(&file)),
            Err(error) => parser.grammar(Err(error), None, &Place::default()),
        }
    }

    pub fn span(&self, place: &Place) -> Span {
        place.anchor.map_or_else(Span::call_site, |anchor| self.spans[anchor])
    }

    pub fn ident(&self, name: &Name) -> Ident {
        match name.text.strip_prefix("r#") {
            Some(raw) => Ident::new_raw(raw, self.span(&name.place)),
            None => Ident::new(&name.text, self.span(&name.place)),
        }
    }
}

impl Name {
    /// Without `r#`.
    pub fn plain(&self) -> &str {
        self.text.strip_prefix("r#").unwrap_or(&self.text)
    }
}

impl Rule {
    pub fn new(head: Head, place: Place) -> Self {
        Self {
            mode: None,
            head,
            place,
            attributes: Vec::new(),
            allowed: Vec::new(),
            priority: 0,
            ignore_case: false,
            alternatives: Vec::new(),
            command: None,
            action: None,
        }
    }
}

impl Lint {
    const ALL: [Self; 3] = [Self::ShadowedRule, Self::UnmatchableRule, Self::UnreachableMode];

    pub fn name(self) -> &'static str {
        match self {
            Self::ShadowedRule => "shadowed_rule",
            Self::UnmatchableRule => "unmatchable_rule",
            Self::UnreachableMode => "unreachable_mode",
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            bytes: false,
            ignore_case: false,
            keep_bom: false,
            search: false,
            state: None,
            error: None,
            runtime: None,
            allowed: Vec::new(),
            limits: Limits::default(),
            max_nesting: DEFAULT_NESTING,
        }
    }
}

/// Boxed, since the happy path should not carry a diagnostic's size.
type Parsed<T> = Result<T, Box<Diagnostic>>;

fn refuse<T>(place: &Place, message: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(place, message).into())
}

fn refuse_with_help<T>(place: &Place, message: impl Into<String>, help: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(place, message).with_help(help).into())
}
