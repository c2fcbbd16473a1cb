//! Guesses what the author of a pattern meant, to give better messages than the regex parser can.
//!
//! A guess affects only errors and warnings, never what a pattern matches.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, RepetitionKind, RepetitionRange};

use super::references::references;
use crate::syntax::Literal;

/// A mistake in a range of a regex, with its cure.
pub(super) struct Hint {
    pub range: Range<usize>,
    pub message: String,
    pub help: String,
}

impl Hint {
    pub fn new(range: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { range, message: message.into(), help: help.into() }
    }

    /// Whether this mistake gives a valid regex depends on what follows it. The same holds for the next.
    pub fn nested_class(bracket: usize) -> Self {
        Self::new(
            bracket..bracket + 1,
            "inside a class, `[` opens another class",
            "write `\\[` for the character",
        )
    }

    pub fn recursion(range: Range<usize>) -> Self {
        let help = "for nesting, use a mode with `push` and `pop`; for the flag, write `(?R:...)`";
        Self::new(range, "`(?R)` is the flag for CRLF line ends, and does not recurse", help)
    }
}

/// If a literal is clearly a regex whose `r` was forgotten, returns it as it should be written.
///
/// Operators such as `[]`, `.*` and `++` look like regexes too, so stronger evidence is needed. Less is needed
/// for a `skip` rule (`is_skipped`), because nobody skips the literal text `" +"`.
pub fn regex_meant_by(
    literal: &Literal,
    is_skipped: bool,
    is_pattern_name: impl Fn(&str) -> bool,
) -> Option<String> {
    /// A longer literal is taken to be data, and is not examined.
    const LONGEST: usize = 500;
    let text = str::from_utf8(&literal.value).ok().filter(|_| !literal.is_regex)?;
    if text.len() > LONGEST || !text.contains(['[', '\\', '(', '{', '|', '*', '+', '?']) {
        return None;
    }
    let names = text.match_indices('{').filter_map(|(at, _)| name_in_braces(&text[at..]));
    let mut regex = text.to_owned();
    for name in names.filter(|name| is_pattern_name(name)) {
        regex = regex.replace(&format!("{{{name}}}"), &format!("(?&{name})"));
    }
    let is_regex = !references(&regex).is_empty() || {
        let tree = ast::parse::Parser::new().parse(text).ok()?;
        let is_comment = ["//", "#", "--", ";"].iter().any(|opener| text.starts_with(opener));
        let Ok(is_found) = ast::visit(&tree, RegexEvidence { is_skipped, is_comment, is_found: false });
        is_found
    };
    is_regex.then(|| raw_string(&regex, literal.is_bytes))
}

pub(super) fn name_in_braces(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('{')?;
    let (name, after) = rest.split_at(rest.find(|it: char| !it.is_alphanumeric() && !"_-".contains(it))?);
    (after.starts_with('}') && name.starts_with(|it: char| it.is_alphabetic() || it == '_')).then_some(name)
}

/// What a class lists, unless it is an operation on two sets.
pub(super) fn members(set: &ClassSet) -> Option<&[ClassSetItem]> {
    match set {
        ClassSet::Item(ClassSetItem::Union(union)) => Some(&union.items),
        ClassSet::Item(item) => Some(std::slice::from_ref(item)),
        ClassSet::BinaryOp(_) => None,
    }
}

/// The regex as a grammar would have to write it.
pub fn raw_string(regex: &str, is_bytes: bool) -> String {
    let spell = |unit: char| match unit {
        '\t' | '\n' | '\r' => unit.escape_default().to_string(),
        _ if unit.is_control() => format!("\\x{:02X}", u32::from(unit)),
        _ => unit.to_string(),
    };
    let body: String = regex.chars().map(spell).collect();
    let runs = body.split('"').skip(1).map(|after| 1 + after.len() - after.trim_start_matches('#').len());
    let hashes = "#".repeat(runs.max().unwrap_or(0));
    format!("{}r{hashes}\"{body}\"{hashes}", if is_bytes { "b" } else { "" })
}

/// Looks for a construct that no operator or keyword contains by chance.
struct RegexEvidence {
    is_skipped: bool,
    /// Whether the text starts as a line comment does.
    is_comment: bool,
    is_found: bool,
}

impl ast::Visitor for RegexEvidence {
    type Output = bool;
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        self.is_found |= match ast {
            Ast::Repetition(repetition) => match &*repetition.ast {
                Ast::ClassBracketed(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_) => true,
                Ast::Dot(_) => self.is_skipped || self.is_comment,
                Ast::Literal(literal) if literal.c == ' ' => self.is_skipped,
                Ast::Literal(literal) if literal.c.is_whitespace() => true,
                Ast::Literal(_) => {
                    matches!(repetition.op.kind, RepetitionKind::Range(RepetitionRange::Bounded(..)))
                }
                Ast::Group(group) => matches!(*group.ast, Ast::Alternation(_)),
                _ => false,
            },
            Ast::ClassBracketed(class) => is_clearly_a_class(class),
            Ast::ClassPerl(_) => self.is_skipped && ast.span().start.offset == 0 && is_blank(ast),
            Ast::Alternation(choices) => choices.asts.iter().all(is_word),
            Ast::Concat(parts) => matches!(parts.asts[0], Ast::Flags(_)) || is_enclosed(&parts.asts),
            _ => false,
        };
        Ok(())
    }

    fn finish(self) -> Result<bool, Infallible> {
        Ok(self.is_found)
    }
}

/// Whether the parts are enclosed in `\b`, or have `.*` together with quotes or escaped punctuation, or have
/// `.*?`. A plain `<.*>` does not count, because it could be an operator.
fn is_enclosed(parts: &[Ast]) -> bool {
    let [first, inner @ .., last] = parts else { return false };
    let is_boundary =
        |ast: &Ast| matches!(ast, Ast::Assertion(it) if it.kind == ast::AssertionKind::WordBoundary);
    let is_delimiter = |ast: &Ast| matches!(ast, Ast::Literal(it) if "\"'`".contains(it.c) || it.kind == ast::LiteralKind::Meta);
    let is_any_text = |ast: &Ast| matches!(ast, Ast::Repetition(it) if matches!(*it.ast, Ast::Dot(_)) && (!it.greedy || parts.iter().any(is_delimiter)));
    is_boundary(first) && is_boundary(last) || inner.iter().any(is_any_text)
}

fn is_blank(ast: &Ast) -> bool {
    matches!(ast, Ast::ClassPerl(class) if class.kind == ast::ClassPerlKind::Space)
}

fn is_word(ast: &Ast) -> bool {
    let is_letter = |part: &Ast| matches!(part, Ast::Literal(it) if it.c.is_alphanumeric());
    matches!(ast, Ast::Concat(parts) if parts.asts.iter().all(is_letter))
}

/// `[a-z_]`, `[^"]` and `[ \t]` are classes, where `[x]`, `[ ]` and `[end-if]` may be text.
fn is_clearly_a_class(class: &ast::ClassBracketed) -> bool {
    let Some(items) = members(&class.kind) else { return false };
    let (mut ranges, mut letters, mut has_blank) = (0, 0, false);
    for item in items {
        match item {
            ClassSetItem::Range(range)
                if range.start.c.is_alphanumeric() && range.end.c.is_alphanumeric() =>
            {
                ranges += 1;
            }
            ClassSetItem::Ascii(_) | ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => ranges += 1,
            ClassSetItem::Literal(literal) => {
                letters += usize::from(literal.c.is_alphanumeric());
                has_blank |= literal.c.is_control();
            }
            _ => {}
        }
    }
    ranges > letters || letters == 0 && (has_blank || class.negated)
}
