//! From the definitions of an enum to a [`Grammar`].
//!
//! Callbacks are no actions to the engine. Each is a kind of token, on which the generated code calls it.

use lexgen_compiler::diagnostic::{Diagnostic, Place};
use lexgen_compiler::grammar::{Empty, Grammar};
use lexgen_compiler::limits::MOST_NESTING;
use lexgen_compiler::syntax::{self, Alternative, Head, Literal, Name, Syntax};
use proc_macro2::Span;

use super::attributes::{Callback, Definition};
use super::item::{Item, Variant};
use super::pattern::Pattern;
use super::report::Reports;
use super::subpatterns::Subpatterns;

pub(super) struct Rules<'i> {
    /// As in [`Syntax::rules`]. The anchor of a place is an index here.
    pub rules: Vec<Rule<'i>>,
    /// By number. All that are [`Kind::Unit`] come first.
    pub kinds: Vec<Kind<'i>>,
    pub is_bytes: bool,
}

pub(super) struct Rule<'i> {
    pub definition: &'i Definition,
    /// `None` for a `skip`.
    pub variant: Option<&'i Variant>,
    pub pattern: Pattern,
    /// An index into [`Rules::kinds`], or `None` where the engine passes the match.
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
        let subpatterns = Subpatterns::new(&item.options.subpatterns, reports);
        let skips = item.options.skips.iter().map(|definition| (None, definition));
        let tokens =
            item.variants.iter().flat_map(|it| it.definitions.iter().map(move |one| (Some(it), one)));
        let mut rules = Vec::new();
        for (variant, definition) in skips.chain(tokens) {
            let pattern = Pattern::new(definition, &subpatterns, reports);
            rules.extend(reports.check(pattern).map(|pattern| Rule {
                definition,
                variant,
                pattern,
                kind: None,
            }));
        }
        let is_bytes = reads_bytes(item, &rules, reports);
        // A grammar numbers its kinds in order of first mention.
        rules.sort_by_key(|rule| !rule.is_plain_unit());
        let mut kinds = Vec::<Kind<'i>>::new();
        for rule in &mut rules {
            let Some(kind) = rule.outcome() else { continue };
            if !kinds.last().is_some_and(|last| last.is_same(kind)) {
                kinds.push(kind);
            }
            rule.kind = Some(kinds.len() - 1);
        }
        Self { rules, kinds, is_bytes }
    }

    pub fn grammar(&self) -> Result<Grammar, lexgen_compiler::Error> {
        let options = syntax::Options {
            bytes: self.is_bytes,
            keep_bom: true,
            // The regexes have been held to the usual depth, and some were printed anew with more groups.
            max_nesting: MOST_NESTING,
            ..Default::default()
        };
        let rules = self.rules.iter().enumerate().map(|(number, rule)| rule.to_syntax(number)).collect();
        Grammar::checked(&Syntax { options, rules, ..Syntax::default() }, Empty::Refused)
    }

    /// Reports a mistake that the grammar's own checks found. Their advice and options are those of `lexer!`.
    pub fn report(&self, diagnostic: &Diagnostic, reports: &mut Reports) {
        let rule = diagnostic.place.anchor.map(|number| &self.rules[number]);
        let message = diagnostic.message().split(", the limit").next().unwrap_or_default();
        reports.error(rule.map_or_else(Span::call_site, |it| it.definition.text.span), message);
    }
}

impl<'i> Rule<'i> {
    /// For messages.
    pub fn title(&self) -> String {
        const MAX_LEN: usize = 40;
        let source = &self.definition.text.source;
        let shown: String = source.chars().take_while(|unit| !unit.is_control()).take(MAX_LEN).collect();
        format!("`{}` ({shown}{})", self.name(), if shown.len() < source.len() { "..." } else { "" })
    }

    fn name(&self) -> String {
        self.variant.map_or("skip".to_owned(), |variant| variant.name.to_string())
    }

    fn outcome(&self) -> Option<Kind<'i>> {
        match (&self.definition.callback, self.variant) {
            (Some(callback), _) if callback.only_skips() => None,
            (Some(callback), variant) => Some(Kind::Callback(variant, callback)),
            (None, Some(variant)) if variant.has_payload => Some(Kind::Slice(variant)),
            (None, variant) => variant.map(Kind::Unit),
        }
    }

    fn to_syntax(&self, number: usize) -> syntax::Rule {
        let (place, pattern) = (Place { anchor: Some(number), excerpt: None }, &self.pattern);
        let head = self.kind.map_or(Head::Skip, |kind| {
            let text = if self.is_plain_unit() { self.name() } else { format!("{} #{kind}", self.name()) };
            Head::Token { name: Name { text, place: place.clone() }, payload: None }
        });
        let literal = Literal {
            value: pattern.value.clone(),
            is_regex: pattern.is_regex,
            is_bytes: !pattern.is_unicode,
            source: pattern.source(),
            place: place.clone(),
        };
        syntax::Rule {
            priority: i64::MIN.wrapping_add_unsigned(pattern.priority),
            ignore_case: pattern.ignores_case,
            alternatives: vec![Alternative::Pattern { literal, context: None }],
            ..syntax::Rule::new(head, place)
        }
    }

    /// Whether the engine skips its matches.
    pub fn is_passed(&self) -> bool {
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

/// Before logos 0.16 a byte string chose `[u8]` by itself. It still does where `str` could not be meant.
fn reads_bytes(item: &Item, rules: &[Rule<'_>], reports: &mut Reports) -> bool {
    let beyond_utf8 = || rules.iter().filter(|rule| !rule.pattern.is_utf8).map(|rule| &rule.definition.text);
    let is_bytes = item.options.is_utf8.map_or_else(|| beyond_utf8().any(|text| text.is_bytes), |it| !it);
    for text in beyond_utf8().filter(|_| !is_bytes) {
        let help = "to lex `&[u8]`, put `#[logos(utf8 = false)]` on the enum";
        reports.error(text.span, format!("this pattern can match invalid UTF-8\nhelp: {help}"));
    }
    is_bytes
}
