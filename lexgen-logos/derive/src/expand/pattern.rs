//! Parses a definition into a regex that matches what logos would match, and refuses what logos would refuse.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::pattern::escape;
use lexgen_compiler::tokens::Parsed;
use regex_syntax::ast::{self, Ast, RepetitionKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, Dot, Hir, HirKind, Repetition};

use super::attributes::{Definition, Folding};
use super::input::Input;
use super::priority::{self, Flags};
use super::report::Reports;
use super::rewrite;
use super::subpatterns::Subpatterns;
use super::version::{GreedyDot, StrayBytes, Support, Version};

pub(super) struct Pattern {
    pub hir: Hir,
    pub priority: u64,
    /// Whether logos reads only the first byte of a character with it, so that any whole match is longer there.
    pub is_cut_short: bool,
}

/// What all patterns of an enum share.
pub(super) struct PatternParser {
    pub version: Version,
    pub input: Input,
    pub subpatterns: Subpatterns,
}

impl PatternParser {
    pub fn parse(&self, definition: &Definition, reports: &mut Reports) -> Parsed<Pattern> {
        let Definition { text, is_regex, folding, .. } = definition;
        let by_length = 2 * text.value.len() as u64;
        let mut pattern = match (is_regex, folding) {
            (true, _) => self.regex(&self.subpatterns.expand(text)?, definition, reports)?,
            (false, Some(_)) => self.regex(&escape(text), definition, reports)?,
            (false, None) => {
                Pattern { hir: Hir::literal(&text.value[..]), priority: by_length, is_cut_short: false }
            }
        };
        let is_by_length = !is_regex && !self.version.folded_token_is_regex();
        pattern.priority =
            definition.priority.unwrap_or(if is_by_length { by_length } else { pattern.priority });
        pattern.hir = self.without_empty_match(pattern.hir, &text.place, reports)?;
        Ok(pattern)
    }

    fn regex(&self, regex: &str, definition: &Definition, reports: &mut Reports) -> Parsed<Pattern> {
        let (Self { version, .. }, Definition { text, folding, .. }) = (self, definition);
        let folds_first = *folding == Some(Folding::Case) || text.is_bytes && version.folds_bytes_first();
        let mut flags = Flags { is_unicode: !text.is_bytes, ignores_case: folding.is_some() && folds_first };
        let folds_ascii = folding.is_some() && !folds_first;

        let invalid = |error: regex_syntax::Error| Diagnostic::error(&text.place, error.to_string());
        let ast = ast::parse::Parser::new().parse(regex).map_err(|error| invalid(error.into()))?;
        let mut translator = TranslatorBuilder::new();
        translator.utf8(false).unicode(flags.is_unicode).case_insensitive(flags.ignores_case);
        let mut hir = translator.build().translate(regex, &ast).map_err(|error| invalid(error.into()))?;
        self.check(&ast, &hir, definition, reports)?;

        let priority = match version.classes_count_one() {
            true => priority::of_written(&ast, &mut flags),
            false => priority::of_simplified(&hir, folds_ascii && version.folded_token_is_regex()),
        };
        let is_cut_short = version.splits_characters() && has_lone_open_class(&hir);
        if folds_ascii || has_repetition(&hir, &|it| !it.greedy) {
            hir = rewrite::greedy(&hir, folds_ascii);
        }
        if self.input == Input::Bytes && version.stray_bytes() != StrayBytes::Never {
            hir = rewrite::with_stray_bytes(&hir, version.stray_bytes(), false);
        }
        Ok(Pattern { hir, priority, is_cut_short })
    }

    /// Refuses the syntax that this version does not have.
    fn check(&self, ast: &Ast, hir: &Hir, definition: &Definition, reports: &mut Reports) -> Parsed<()> {
        let (version, place) = (self.version, &definition.text.place);
        let allows_greedy = definition.allows_greedy == Some(true);
        let help = "write the repetitions out, as in `aaa?` for `a{2,3}`";
        version.require(version.has_counts() || !has_count(ast), place, "counted repetition", help)?;
        let is_known = version.has_assertions() || hir.properties().look_set().is_empty();
        version.require(
            is_known,
            place,
            "assertions such as `$`",
            "look at the text around it in a callback",
        )?;

        let help = "say what it must not pass, as `[^>]*>` does in place of `.*?>`";
        match version.lazy_repetition() {
            _ if !has_repetition(hir, &|it| !it.greedy) => {}
            Support::No => return Err(version.refusal(place, "lazy repetition", help)),
            Support::Warn if !allows_greedy => {
                let message =
                    "this lazy repetition takes the longest match all the same, as it does in logos";
                let help = format!("{help}; if the longest match is intended, add `allow_greedy = true`");
                reports.add(Diagnostic::warning(place, message).with_help(help));
            }
            _ => {}
        }

        let repeats = |dots: &[Dot]| {
            let is_dot = |sub: &Hir| dots.iter().any(|&dot| *sub == Hir::dot(dot));
            has_repetition(hir, &|it| it.greedy && it.max.is_none() && is_dot(&it.sub))
        };
        match version.greedy_dot() {
            GreedyDot::Partly if has_repetition(hir, &takes_all_input) => {
                let help = "say what it must not pass, as `'[^']*'` does in place of `'(?s).*'`";
                Err(version.refusal(place, "a repetition that takes all the rest of the input", help))
            }
            GreedyDot::OptIn if !allows_greedy && repeats(&DOTS) => {
                let help = "say what it must not pass, or add `allow_greedy = true`";
                Err(version.refusal(place, "a greedy repetition of `.` unless you allow it", help))
            }
            _ => Ok(()),
        }
    }

    fn without_empty_match(&self, hir: Hir, place: &Place, reports: &mut Reports) -> Parsed<Hir> {
        if !rewrite::is_nullable(&hir) {
            return Ok(hir);
        }
        let is_meaningless =
            !hir.properties().look_set().is_empty() || hir.properties().maximum_len() == Some(0);
        match self.version.empty_match() {
            Support::Yes => {}
            Support::Warn if !is_meaningless => {
                reports.add(Diagnostic { is_warning: true, ..matches_empty(place) })
            }
            _ => return Err(matches_empty(place)),
        }
        Ok(rewrite::non_empty(&hir))
    }
}

/// The meanings of `.` under all flags.
const DOTS: [Dot; 6] = [
    Dot::AnyChar,
    Dot::AnyByte,
    Dot::AnyCharExceptLF,
    Dot::AnyByteExceptLF,
    Dot::AnyCharExceptCRLF,
    Dot::AnyByteExceptCRLF,
];

pub(super) fn matches_empty(place: &Place) -> Diagnostic {
    Diagnostic::error(place, "this pattern can match the empty string, which is never a token")
        .with_help("make it read at least one character, say with `+` in place of `*`")
}

/// Whether it is `(?s).*` or `(?s).+`.
fn takes_all_input(Repetition { min, max, sub, .. }: &Repetition) -> bool {
    *min <= 1 && max.is_none() && [Dot::AnyChar, Dot::AnyByte].map(Hir::dot).contains(sub)
}

fn has_repetition(hir: &Hir, wanted: &dyn Fn(&Repetition) -> bool) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if wanted(repetition))
        || hir.kind().subs().iter().any(|part| has_repetition(part, wanted))
}

fn has_lone_open_class(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => rewrite::is_open(class),
        HirKind::Repetition(Repetition { max: None, .. }) => false,
        kind => kind.subs().iter().any(has_lone_open_class),
    }
}

fn has_count(ast: &Ast) -> bool {
    match ast {
        Ast::Repetition(it) => matches!(it.op.kind, RepetitionKind::Range(_)) || has_count(&it.ast),
        Ast::Group(group) => has_count(&group.ast),
        Ast::Alternation(choice) => choice.asts.iter().any(has_count),
        Ast::Concat(parts) => parts.asts.iter().any(has_count),
        _ => false,
    }
}
