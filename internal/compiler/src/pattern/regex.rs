//! Parses one string literal with `regex-syntax`.
//!
//! That crate does not know `(?&name)`. So each one is replaced by a capture group of the same length, which
//! keeps the offsets of errors right. The syntax tree then gives the indices of those groups.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use super::foreign;
use super::hints::Hint;
use super::references::{masked, references};
use crate::diagnostic::{Diagnostic, Excerpt, Place};
use crate::syntax::{Literal, Options};

pub(super) struct Regex {
    pub hir: Hir,
    pub uses: Vec<Use>,
}

/// A `(?&name)`.
pub(super) struct Use {
    pub name: String,
    /// The capture group that stands for it.
    pub group: u32,
    pub range: Range<usize>,
}

pub(super) fn parse(literal: &Literal, ignore_case: bool, options: &Options) -> Result<Regex, Diagnostic> {
    let text = String::from_utf8_lossy(&literal.value);
    let regex = if literal.is_regex {
        translate(&text, literal, ignore_case, options)?
    } else if ignore_case {
        translate(&escape(literal), literal, ignore_case, options)?
    } else {
        Regex { hir: Hir::literal(&literal.value[..]), uses: Vec::new() }
    };
    if !options.bytes && !regex.hir.properties().is_utf8() {
        let error = Diagnostic::error(&literal.place, "this pattern can match invalid UTF-8");
        return Err(error.with_help("to lex `&[u8]`, put `#[lexer(bytes)]` on the enum"));
    }
    Ok(regex)
}

/// A regex that matches the literal as plain text. For a byte string it must be parsed with Unicode off.
pub fn escape(literal: &Literal) -> String {
    match literal.is_bytes {
        true => literal.value.iter().map(|byte| format!("\\x{byte:02X}")).collect(),
        false => regex_syntax::escape(&String::from_utf8_lossy(&literal.value)),
    }
}

/// The place of a range of bytes within a regex, or of the whole literal if the range cannot be located.
pub(super) fn within(literal: &Literal, range: Range<usize>) -> Place {
    let whole = literal.place.excerpt.clone().unwrap_or_else(|| Excerpt::whole(&literal.source));
    let hashes = literal.source.len() - literal.source.trim_end_matches('#').len();
    let start = (whole.range.end - hashes - 1).saturating_sub(literal.value.len());
    let range = start + range.start..start + range.end;
    let is_exact =
        literal.is_regex && whole.text() == literal.source && whole.file.text.get(range.clone()).is_some();
    Place {
        anchor: literal.place.anchor,
        excerpt: Some(if is_exact { Excerpt { range, ..whole } } else { whole }),
    }
}

fn translate(
    text: &str,
    literal: &Literal,
    ignore_case: bool,
    options: &Options,
) -> Result<Regex, Diagnostic> {
    let error_at = |span: &ast::Span, message: String| {
        Diagnostic::error(&within(literal, span.start.offset..span.end.offset), message)
    };
    let masked = masked(text);
    let tree = ast::parse::ParserBuilder::new().nest_limit(options.max_nesting).build().parse(&masked);
    let tree = tree.map_err(|error| match foreign::explain(text, &error) {
        Some(Hint { range, message, help }) => {
            Diagnostic::error(&within(literal, range), message).with_help(help)
        }
        None => explain(error.kind(), |message| error_at(error.span(), message)),
    })?;
    let Ok(layout) = ast::visit(&tree, Layout::default());
    let mut uses = Vec::new();
    for range in references(text) {
        let name = text[range.start + 3..range.end - 1].to_owned();
        let class = layout.classes.get(layout.classes.partition_point(|it| it.end <= range.start));
        if class.is_some_and(|class| class.contains(&range.start)) {
            let error = Diagnostic::error(
                &within(literal, range),
                format!("`(?&{name})` cannot be used inside `[...]`"),
            );
            return Err(error.with_help(format!("write it as a choice: `(?:[...]|(?&{name}))`")));
        }
        // A `(?&name)` that did not become a group is inside a comment of the regex.
        if let Ok(at) = layout.groups.binary_search_by_key(&range.start, |it| it.0) {
            uses.push(Use { name, group: layout.groups[at].1, range });
        }
    }
    let mut translator = TranslatorBuilder::new();
    translator.utf8(false).unicode(!literal.is_bytes).case_insensitive(ignore_case);
    let hir = translator.build().translate(&masked, &tree);
    Ok(Regex {
        hir: hir.map_err(|error| error_at(error.span(), format!("invalid regex: {}", error.kind())))?,
        uses,
    })
}

fn explain(kind: &ast::ErrorKind, error: impl Fn(String) -> Diagnostic) -> Diagnostic {
    match kind {
        ast::ErrorKind::UnsupportedLookAround => error("a regex cannot look around".to_owned()).with_help(
            "to look ahead, write `P followed_by Q` or `P not_followed_by Q`; to look behind, use a mode or an assertion",
        ),
        ast::ErrorKind::NestLimitExceeded(limit) => {
            error(format!("this regex nests more than {limit} deep, the limit `max_nesting`"))
                .with_help("raise it with `#[lexer(max_nesting = N)]`, or name a part with `let`")
        }
        ast::ErrorKind::UnsupportedBackreference => error("a regex cannot refer back to a group".to_owned())
            .with_help("match the opener, and find its closer in an action with `lex.consume_through(...)`"),
        ast::ErrorKind::RepetitionMissing => error(format!("invalid regex: {kind}"))
            .with_help("put a backslash before it, or drop the `r` if the whole pattern is literal text"),
        _ => error(format!("invalid regex: {kind}")),
    }
}

#[derive(Default)]
struct Layout {
    /// The offset and the index of each capture group.
    groups: Vec<(usize, u32)>,
    classes: Vec<Range<usize>>,
}

impl ast::Visitor for Layout {
    type Output = Self;
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        match ast {
            Ast::Group(group) => {
                self.groups.extend(group.capture_index().map(|it| (group.span.start.offset, it)))
            }
            Ast::ClassBracketed(class) => self.classes.push(class.span.start.offset..class.span.end.offset),
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}
