//! Parses a definition into a regex that matches what logos would match, and works out its priority.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::pattern::escape;
use lexgen_compiler::tokens::Parsed;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::attributes::{Definition, Folding};
use super::report::Reports;
use super::rewrite;
use super::subpatterns::Subpatterns;

pub(super) struct Pattern {
    pub hir: Hir,
    pub priority: u64,
}

impl Pattern {
    pub fn new(definition: &Definition, subpatterns: &Subpatterns, reports: &mut Reports) -> Parsed<Self> {
        let Definition { text, is_regex, folding, .. } = definition;
        let ignores_case = *folding == Some(Folding::Case);
        let parse = |regex: String| {
            let mut parser = ParserBuilder::new();
            parser.utf8(false).unicode(!text.is_bytes).case_insensitive(ignores_case);
            parser.build().parse(&regex).map_err(|error| Diagnostic::error(&text.place, error.to_string()))
        };
        let hir = match (is_regex, ignores_case) {
            (true, _) => parse(subpatterns.expand(text)?)?,
            (false, true) => parse(escape(text))?,
            (false, false) => Hir::literal(&text.value[..]),
        };
        let computed = if *is_regex { priority(&hir) } else { 2 * text.value.len() as u64 };
        Ok(Self { hir: adapt(hir, definition, reports)?, priority: definition.priority.unwrap_or(computed) })
    }
}

pub(super) fn matches_empty(place: &Place) -> Diagnostic {
    Diagnostic::error(place, "this pattern can match the empty string, which is never a token")
        .with_help("make it read at least one character, say with `+` in place of `*`")
}

/// Rewrites a regex that the compiler would read differently from logos.
fn adapt(hir: Hir, definition: &Definition, reports: &mut Reports) -> Parsed<Hir> {
    let (is_lazy, is_nullable, place) = (is_lazy(&hir), rewrite::is_nullable(&hir), &definition.text.place);
    let folds_ascii = definition.folding == Some(Folding::AsciiCase);
    if !(is_lazy || is_nullable || folds_ascii) {
        return Ok(hir);
    }
    if is_lazy && definition.allows_greedy != Some(true) {
        let message = "this lazy repetition takes the longest match all the same, as it does in logos";
        let help = "say what it must not pass, as `[^>]*>` does in place of `.*?>`; \
            if the longest match is intended, add `allow_greedy = true`";
        reports.add(Diagnostic::warning(place, message).with_help(help));
    }
    let hir = rewrite::greedy(&hir, folds_ascii);
    if !is_nullable {
        return Ok(hir);
    }
    // Logos 0.16 refuses a pattern that can match the empty string. Earlier versions took its other matches,
    // so this does too, unless there are none or the pattern has an assertion, which those versions lacked.
    if !hir.properties().look_set().is_empty() || hir.properties().maximum_len() == Some(0) {
        return Err(matches_empty(place));
    }
    reports.add(Diagnostic { is_warning: true, ..matches_empty(place) });
    Ok(rewrite::non_empty(&hir))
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
