//! A definition as a pattern of the grammar language that matches what logos would, with its priority.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};
use syn::{Error, Result};

use super::attributes::{Definition, Folding};
use super::report::Reports;
use super::rewrite;
use super::subpatterns::Subpatterns;

pub(super) struct Pattern {
    /// Literal text, or a regex.
    pub value: Vec<u8>,
    pub is_regex: bool,
    pub is_unicode: bool,
    pub ignores_case: bool,
    /// Whether it matches nothing but UTF-8.
    pub is_utf8: bool,
    pub priority: u64,
}

const LAZY: &str = "this lazy repetition takes the longest match all the same, as it does in logos\n\
    help: say what it must not pass, as `[^>]*>` does in place of `.*?>`; \
    if the longest match is intended, add `allow_greedy = true`";

const NULLABLE: &str = "this pattern can match the empty string, which is never a token\n\
    help: make it read at least one character, say with `+` in place of `*`";

impl Pattern {
    pub fn new(definition: &Definition, subpatterns: &Subpatterns, reports: &mut Reports) -> Result<Self> {
        let Definition { text, is_regex, folding, .. } = definition;
        let (is_unicode, ignores_case) = (!text.is_bytes, *folding == Some(Folding::Case));
        let (value, hir, computed) = if *is_regex {
            let regex = subpatterns.expand(text)?;
            let mut parser = ParserBuilder::new();
            parser.utf8(false).unicode(is_unicode).case_insensitive(ignores_case);
            let hir = parser.build().parse(&regex).map_err(|error| Error::new(text.span, error))?;
            let priority = priority(&hir);
            (regex.into_bytes(), hir, priority)
        } else {
            (text.value.clone(), Hir::literal(&text.value[..]), 2 * text.value.len() as u64)
        };
        let (is_utf8, priority) = (hir.properties().is_utf8(), definition.priority.unwrap_or(computed));
        let this = Self { value, is_regex: *is_regex, is_unicode, ignores_case, is_utf8, priority };
        Ok(match adapt(&hir, definition, reports)? {
            None => this,
            Some(hir) => {
                let value = hir.to_string().into_bytes();
                Self { value, is_regex: true, is_unicode: true, ignores_case: false, ..this }
            }
        })
    }

    /// As the grammar language would spell it. Patterns that are spelled alike are compiled once.
    pub fn source(&self) -> String {
        let prefix = if self.is_unicode { "" } else { "b" };
        match self.is_regex {
            true => format!("{prefix}r\"{}\"", String::from_utf8_lossy(&self.value)),
            false => format!("{prefix}\"{}\"", self.value.escape_ascii()),
        }
    }
}

/// Another regex, where the grammar language would read this one otherwise than logos.
fn adapt(hir: &Hir, definition: &Definition, reports: &mut Reports) -> Result<Option<Hir>> {
    let (is_lazy, is_nullable, span) = (is_lazy(hir), rewrite::is_nullable(hir), definition.text.span);
    let folds_ascii = definition.folding == Some(Folding::AsciiCase);
    if !(is_lazy || is_nullable || folds_ascii) {
        return Ok(None);
    }
    if is_lazy && definition.allows_greedy != Some(true) {
        reports.warning(span, LAZY);
    }
    let mut hir = rewrite::greedy(hir, folds_ascii);
    // Logos 0.16 refuses these. Earlier versions take the matches that are not empty, and have no assertions.
    if is_nullable {
        if !hir.properties().look_set().is_empty() || hir.properties().maximum_len() == Some(0) {
            return Err(Error::new(span, NULLABLE));
        }
        reports.warning(span, NULLABLE);
        hir = rewrite::non_empty(&hir);
    }
    Ok(Some(hir))
}

/// Two for each character or class of the shortest match. The parser bounds the depth.
fn priority(hir: &Hir) -> u64 {
    let parts = hir.kind().subs().iter().map(priority);
    match hir.kind() {
        HirKind::Literal(literal) => {
            2 * str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count()) as u64
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(repetition) => priority(&repetition.sub).saturating_mul(repetition.min.into()),
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) | HirKind::Concat(_) => {
            parts.fold(0, u64::saturating_add)
        }
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
