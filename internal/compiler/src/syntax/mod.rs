//! Parses the grammar language into a [`Syntax`], which is the grammar as it was written.
//!
//! Parsing always gives a `Syntax`, with the mistakes in [`Syntax::errors`]. Names are not looked up and
//! regexes are not parsed yet. Types, attributes and actions stay Rust tokens, so that rustc reports the
//! mistakes in them.

mod attributes;
mod expression;
pub mod files;
mod header;
mod items;
mod modes;
mod phrase;
mod rules;
pub mod splitter;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use proc_macro2::{Ident, Span, TokenStream};

use crate::Limits;
use crate::diagnostic::{Diagnostic, Place, SourceFile};
use crate::limits::DEFAULT_NESTING;
use crate::tokens::{self, Parsed};
pub use crate::tokens::{Literal, Name, leaves, words};

#[derive(Default)]
pub struct Syntax {
    pub header: Option<Header>,
    pub options: Options,
    pub lets: Vec<Let>,
    pub modes: Vec<Mode>,
    pub rules: Vec<Rule>,
    /// Every file that was read or could not be read. A change to any of them must cause a rebuild.
    pub files: Vec<PathBuf>,
    /// The span of each [`Place::anchor`].
    pub spans: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// Whether some part could not be parsed at all. An undefined name is then not reported, because that part
    /// may define it.
    pub has_gaps: bool,
}

/// The declaration of the enum, such as `pub enum Token<'s>;`.
pub struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Name,
    pub lifetime: Option<TokenStream>,
}

/// An attribute that is copied to the generated code.
#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    pub tokens: TokenStream,
    pub place: Place,
}

/// What `#[lexer(...)]` on the enum says.
pub struct Options {
    pub bytes: bool,
    pub ignore_case: bool,
    pub keep_bom: bool,
    pub search: bool,
    /// The name of the enum of kinds, if there is to be one.
    pub kind: Option<Name>,
    pub end_per_mode: bool,
    pub state: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
    pub allowed: Vec<Lint>,
    pub limits: Limits,
    pub max_nesting: u32,
}

/// A warning that `#[lexer(allow(...))]` can silence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lint {
    ShadowedRule,
    UnmatchableRule,
    UnreachableMode,
    RegexAsLiteral,
    CommandAsAction,
    PopWithoutPush,
    LazyBeforeContext,
    LazyAtEnd,
    CompetingUntil,
    HiddenCloser,
    SuspiciousClass,
    ForeignSyntax,
}

/// A named pattern: `let name = ...;`.
pub struct Let {
    pub name: Name,
    /// The alternatives. There are none if the definition has a mistake.
    pub choices: Vec<Literal>,
    pub allowed: Vec<Lint>,
}

pub struct Mode {
    pub name: Name,
    pub parent: Option<Name>,
    pub attributes: Vec<Attribute>,
    pub allowed: Vec<Lint>,
}

/// The modes that a rule is in.
#[derive(Clone)]
pub enum Modes {
    /// Each is an index into [`Syntax::modes`], or `None` for `Main`.
    Listed(Vec<Option<usize>>),
    /// `mode * { ... }`
    All,
}

pub struct Rule {
    pub modes: Modes,
    pub head: Head,
    pub place: Place,
    pub attributes: Vec<Attribute>,
    /// The attributes before the type of the payload.
    pub field_attributes: Vec<Attribute>,
    pub discriminant: Option<Discriminant>,
    /// What messages call its token.
    pub label: Option<Phrase>,
    /// The sets that the kind of its token is in.
    pub sets: Vec<Name>,
    pub allowed: Vec<Lint>,
    pub priority: i64,
    pub ignore_case: bool,
    /// Empty for a variant with no pattern, and after a mistake.
    pub alternatives: Vec<Alternative>,
    pub command: Option<Command>,
    pub action: Option<TokenStream>,
    /// The action's parameters after the lexer.
    pub groups: Vec<Name>,
}

/// The `258` of `Name = 258;`.
pub struct Discriminant {
    pub tokens: TokenStream,
    pub place: Place,
    /// The identifiers in it that are outside brackets. One of them may be a named pattern that was used by
    /// mistake.
    pub words: Vec<Name>,
}

/// What a rule starts with, which says what becomes of its match.
pub enum Head {
    Token { name: Name, payload: Option<TokenStream> },
    Skip,
    More,
    Error(Phrase),
}

/// Text that the grammar gives for use in messages: a label, or the message of an `error` rule.
pub struct Phrase {
    pub text: String,
    pub place: Place,
}

pub enum Alternative {
    Pattern {
        literal: Literal,
        context: Option<Context>,
    },
    /// `until P`, which matches the text up to where `P` matches.
    Until(Literal),
    End(Place),
}

/// Trailing context: `followed_by P`, `not_followed_by P` or `trailed_by P`.
pub struct Context {
    pub literal: Literal,
    pub must_match: bool,
    /// Whether it counts toward the length of the match.
    pub counts: bool,
}

pub enum Command {
    Push(Name),
    Pop,
    Switch(Name),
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

    /// Parses a part of a file, such as the body of a macro. An `include` is relative to `folder`.
    pub fn from_part(file: &Arc<SourceFile>, part: Range<usize>, folder: &Path) -> Self {
        let start = Place::in_file(file, part.start..part.start);
        items::Parser::default().grammar(splitter::split_part(file, part, None), Some(folder), &start)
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

impl Attribute {
    /// Whether it has this name, or is a `cfg_attr` that holds the word.
    pub fn mentions(&self, name: &str) -> bool {
        self.name == name || self.name == "cfg_attr" && words(&self.tokens).iter().any(|word| word == name)
    }

    /// Whether it sets the level of a lint of rustc or clippy.
    pub fn sets_lint(&self) -> bool {
        ["allow", "expect", "warn", "deny", "forbid"].iter().any(|level| self.mentions(level))
    }
}

impl Alternative {
    /// Its pattern, and that of its context.
    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        let (first, context) = match self {
            Self::Pattern { literal, context } => (Some(literal), context.as_ref()),
            Self::Until(stop) => (Some(stop), None),
            Self::End(_) => (None, None),
        };
        first.into_iter().chain(context.map(|it| &it.literal))
    }

    pub fn place(&self) -> &Place {
        match self {
            Self::Pattern { literal, .. } | Self::Until(literal) => &literal.place,
            Self::End(place) => place,
        }
    }

    /// The alternative as it was written, cut short for a message.
    pub fn abbreviated(&self) -> String {
        match self {
            Self::Pattern { literal, .. } => literal.abbreviated(),
            Self::Until(stop) => format!("until {}", stop.abbreviated()),
            Self::End(_) => "end".to_owned(),
        }
    }
}

impl Rule {
    pub fn new(head: Head, place: Place) -> Self {
        Self {
            modes: Modes::Listed(vec![None]),
            head,
            place,
            attributes: Vec::new(),
            field_attributes: Vec::new(),
            discriminant: None,
            label: None,
            sets: Vec::new(),
            allowed: Vec::new(),
            priority: 0,
            ignore_case: false,
            alternatives: Vec::new(),
            command: None,
            action: None,
            groups: Vec::new(),
        }
    }
}

impl Lint {
    const ALL: [Self; 12] = [
        Self::ShadowedRule,
        Self::UnmatchableRule,
        Self::UnreachableMode,
        Self::RegexAsLiteral,
        Self::CommandAsAction,
        Self::PopWithoutPush,
        Self::LazyBeforeContext,
        Self::LazyAtEnd,
        Self::CompetingUntil,
        Self::HiddenCloser,
        Self::SuspiciousClass,
        Self::ForeignSyntax,
    ];

    /// What stands between the cure in the help of a warning and the attribute that silences it.
    pub const HOW_TO_ALLOW: &str = "; if this is intended, add ";

    /// Adds `fix` and the way to silence this lint to a warning. Returns `None` if the lint is in `allowed`.
    pub fn report(self, warning: Diagnostic, fix: &str, allowed: &[Self]) -> Option<Diagnostic> {
        let help = format!("{fix}{}`#[lexer(allow({}))]`", Self::HOW_TO_ALLOW, self.name());
        (!allowed.contains(&self)).then(|| warning.with_help(help))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::ShadowedRule => "shadowed_rule",
            Self::UnmatchableRule => "unmatchable_rule",
            Self::UnreachableMode => "unreachable_mode",
            Self::RegexAsLiteral => "regex_as_literal",
            Self::CommandAsAction => "command_as_action",
            Self::PopWithoutPush => "pop_without_push",
            Self::LazyBeforeContext => "lazy_before_context",
            Self::LazyAtEnd => "lazy_at_end",
            Self::CompetingUntil => "competing_until",
            Self::HiddenCloser => "hidden_closer",
            Self::SuspiciousClass => "suspicious_class",
            Self::ForeignSyntax => "foreign_syntax",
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
            kind: None,
            end_per_mode: false,
            state: None,
            error: None,
            runtime: None,
            allowed: Vec::new(),
            limits: Limits::default(),
            max_nesting: DEFAULT_NESTING,
        }
    }
}

fn refuse<T>(place: &Place, message: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(place, message))
}

fn refuse_with_help<T>(place: &Place, message: impl Into<String>, help: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(place, message).with_help(help))
}
