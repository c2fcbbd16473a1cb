//! Turns the definitions of an enum into a [`Grammar`].
//!
//! The engine does not run callbacks. Each callback gets a kind of token of its own, and the generated code
//! calls it when the engine returns that kind.

use lexgen_compiler::grammar::builder::{GrammarBuilder, ParsedRule, RuleError};
use lexgen_compiler::{Diagnostic, Grammar};

use super::attributes::Definition;
use super::callback::Callback;
use super::input::Input;
use super::item::{Item, Variant};
use super::pattern::{Pattern, PatternParser, matches_empty};
use super::report::Reports;
use super::subpatterns::Subpatterns;
use super::version::Bytes;

pub(super) struct Rules<'i> {
    pub item: &'i Item,
    /// In the order in which they are given to the compiler.
    pub rules: Vec<Rule<'i>>,
    /// In the order of their numbers. All that are [`Kind::Unit`] come first.
    pub kinds: Vec<Kind<'i>>,
    pub input: Input,
}

pub(super) struct Rule<'i> {
    pub definition: &'i Definition,
    /// `None` for a `skip`.
    pub variant: Option<&'i Variant>,
    pub pattern: Pattern,
    /// An index into [`Rules::kinds`], or `None` if the engine skips the match.
    kind: Option<usize>,
}

/// What the generated code does with a match.
#[derive(Clone, Copy)]
pub(super) enum Kind<'i> {
    Unit(&'i Variant),
    /// The payload is the matched text.
    Slice(&'i Variant),
    /// The callback of a variant or of a `skip`.
    Callback(Option<&'i Variant>, &'i Callback),
}

impl<'i> Rules<'i> {
    pub fn new(item: &'i Item, reports: &mut Reports) -> Self {
        let subpatterns = Subpatterns::new(&item.options.subpatterns, item.version, reports);
        let parser = PatternParser { version: item.version, input: Input::declared(item), subpatterns };
        let mut rules = Vec::new();
        for (variant, definition) in item.definitions() {
            let pattern = parser.parse(definition, reports);
            rules.extend(reports.check(pattern).map(|pattern| Rule {
                definition,
                variant,
                pattern,
                kind: None,
            }));
        }
        let input = if implies_bytes(item, &rules) { Input::Bytes } else { parser.input };
        // The generated code recognizes all unit variants by one comparison, so their kinds come first.
        rules.sort_by_key(|rule| !rule.is_plain_unit());
        let mut kinds = Vec::<Kind<'i>>::new();
        for rule in &mut rules {
            let Some(kind) = rule.outcome() else { continue };
            if !kinds.last().is_some_and(|last| last.is_same(kind)) {
                kinds.push(kind);
            }
            rule.kind = Some(kinds.len() - 1);
        }
        Self { item, rules, kinds, input }
    }

    /// Returns `None` if there are errors, whether they were found here or earlier.
    pub fn grammar(&self, reports: &mut Reports) -> Option<Grammar> {
        let (mut builder, mut variants) = (GrammarBuilder::new(self.input != Input::Text), Vec::new());
        let mut ranks = Vec::from_iter(self.rules.iter().map(Rule::rank));
        ranks.sort_unstable();
        for rule in &self.rules {
            let priority = ranks.partition_point(|&rank| rank < rule.rank()) as i64;
            if let Err(error) = rule.add_to(&mut builder, &mut variants, priority) {
                reports.add(rule.explain(error, self.item));
                if matches!(error, RuleError::TooMany { .. }) {
                    break;
                }
            }
        }
        (!reports.has_errors()).then(|| builder.finish())
    }

    /// The compiler's advice for a limit names options of `lexer!`, which this derive does not have.
    pub fn reword(&self, error: &Diagnostic, grammar: &Grammar) -> Diagnostic {
        let culprit =
            self.rules.iter().find(|rule| rule.definition.text.place.anchor == error.place().anchor);
        let (Some(limit), Some(rule)) = (error.limit, culprit) else { return error.clone() };
        let message =
            format!("with the rule `{}`, the grammar {}", rule.name(), limit.shortage(&grammar.limits));
        Diagnostic::error(error.place(), message)
    }
}

impl<'i> Rule<'i> {
    /// The name and the pattern, for messages.
    pub fn title(&self) -> String {
        format!("`{}` ({})", self.name(), self.definition.text.abbreviated())
    }

    /// Of two matches of one length, the higher rank wins.
    fn rank(&self) -> (u64, bool) {
        (self.pattern.priority, !self.pattern.is_cut_short)
    }

    fn name(&self) -> String {
        self.variant.map_or("skip".to_owned(), |variant| variant.name.to_string())
    }

    fn outcome(&self) -> Option<Kind<'i>> {
        match (&self.definition.callback, self.variant) {
            (Some(callback), _) if callback.only_skips => None,
            (Some(callback), variant) => Some(Kind::Callback(variant, callback)),
            (None, Some(variant)) if variant.has_payload => Some(Kind::Slice(variant)),
            (None, variant) => variant.map(Kind::Unit),
        }
    }

    /// `variants` has the compiler's number for each kind that was added before.
    fn add_to(
        &self,
        builder: &mut GrammarBuilder,
        variants: &mut Vec<u16>,
        priority: i64,
    ) -> Result<(), RuleError> {
        if self.kind == Some(variants.len()) {
            variants.push(builder.add_variant(self.name())?);
        }
        builder.add_rule(ParsedRule {
            name: self.name(),
            place: self.definition.text.place.clone(),
            pattern: self.pattern.hir.clone(),
            priority,
            variant: self.kind.map(|kind| variants[kind]),
        })
    }

    fn explain(&self, error: RuleError, item: &Item) -> Diagnostic {
        let place = &self.definition.text.place;
        let cure = match item.version.bytes() {
            Bytes::Implied if item.options.source.is_some() => "write `source = [u8]`",
            Bytes::Implied => "write it as a byte string, such as `b\"\\xFF\"`",
            Bytes::Stated | Bytes::Either => "put `#[logos(utf8 = false)]` on the enum",
        };
        match error {
            RuleError::MatchesEmpty => matches_empty(place),
            RuleError::MatchesInvalidUtf8 => Diagnostic::error(place, "this pattern can match invalid UTF-8")
                .with_help(format!("to lex `&[u8]`, {cure}")),
            RuleError::TooMany { most } => {
                Diagnostic::error(place, format!("an enum can have at most {most} patterns"))
                    .with_help("match the words with one regex, and look them up in a callback")
            }
        }
    }

    /// Whether the engine skips its matches.
    pub fn is_skipped(&self) -> bool {
        self.kind.is_none()
    }

    fn is_plain_unit(&self) -> bool {
        matches!(self.outcome(), Some(Kind::Unit(_)))
    }
}

impl Kind<'_> {
    fn is_same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Unit(one), Self::Unit(other)) | (Self::Slice(one), Self::Slice(other)) => {
                one.name == other.name
            }
            _ => false,
        }
    }
}

/// Whether what a byte string matches makes the input `[u8]`, though no attribute says so.
fn implies_bytes(item: &Item, rules: &[Rule<'_>]) -> bool {
    let needs_bytes =
        |rule: &Rule<'_>| rule.definition.text.is_bytes && !rule.pattern.hir.properties().is_utf8();
    item.version.bytes() == Bytes::Either && item.options.is_utf8.is_none() && rules.iter().any(needs_bytes)
}
