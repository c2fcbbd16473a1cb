//! Turns a [`Syntax`] into a [`Grammar`]: it looks up names, parses the patterns and sorts the rules.
//!
//! It goes on after a mistake, so as to report them all. A grammar that comes with errors is complete enough to
//! generate the types, but must not be compiled.

use std::collections::HashMap;

use lexgen_format::{Command, ModeId};
use proc_macro2::TokenStream;

use super::{
    Alternative, Grammar, MAX_NAMES, Mode, Outcome, RankedRule, Variant, kinds, markers, rank, suspicious,
};
use crate::diagnostic::{Diagnostic, Place};
use crate::pattern::Compiler;
use crate::syntax::{self, Head, Name, Syntax, words};

/// Whether a pattern may match the empty string. A rule of a lexer may not, but a regex that is only inspected
/// may.
#[derive(Clone, Copy, PartialEq)]
pub enum Empty {
    Refused,
    Allowed,
}

pub fn resolve(syntax: &Syntax, empty: Empty) -> (Grammar, Vec<Diagnostic>) {
    let mut resolver = Resolver {
        syntax,
        empty,
        compiler: Compiler::new(&syntax.lets, &syntax.options, syntax.has_gaps),
        variants: Vec::new(),
        variant_numbers: HashMap::new(),
        modes: Vec::new(),
        mode_ids: HashMap::new(),
    };
    let mut rules = Vec::new();
    if let Some(extra) = syntax
        .rules
        .get(MAX_NAMES)
        .map(|it| &it.place)
        .or(syntax.modes.get(MAX_NAMES).map(|it| &it.name.place))
    {
        resolver.report(too_many(extra));
    } else if let Some(error) = rank::too_much_shared(syntax) {
        resolver.report(error);
    } else {
        resolver.declare_modes();
        rules.extend((0..syntax.rules.len()).filter_map(|written| resolver.rule(written)));
    }
    let mut warnings = suspicious::in_lets(syntax, &resolver.compiler);
    warnings.extend(rules.iter().flat_map(|rule| suspicious::in_rule(syntax, rule, &resolver.compiler)));
    warnings.sort_by_key(|warning| position(syntax, &warning.place));
    let rules = rank::ranked(rules, &resolver.modes);
    let Resolver { compiler, mut variants, modes, .. } = resolver;
    for variant in &mut variants {
        variant.literal = sole_literal(syntax, variant);
        variant.label = kinds::label(syntax, variant);
    }
    let mut errors = [&syntax.errors[..], &compiler.errors, &kinds::check(syntax, &variants)].concat();
    errors.sort_by_key(|error| position(syntax, &error.place));
    let syntax::Options { bytes: is_bytes, keep_bom: keeps_bom, search: is_search, limits, .. } =
        syntax.options;
    let patterns = compiler.patterns;
    let mut grammar = Grammar {
        variants,
        modes,
        rules,
        patterns,
        is_bytes,
        keeps_bom,
        is_search,
        has_end_per_mode: syntax.options.end_per_mode,
        limits,
        warnings,
    };
    errors.extend(grammar.split_for_groups().err().into_iter().flat_map(|error| error.0));
    grammar.warnings.extend(markers::check(syntax, &grammar));
    (grammar, errors)
}

pub(super) fn too_many(extra: &Place) -> Diagnostic {
    Diagnostic::error(extra, format!("a grammar has at most {MAX_NAMES} rules, and as many modes"))
        .with_help("join rules of one token with `|`, or match a list of words with one regex")
}

struct Resolver<'s> {
    syntax: &'s Syntax,
    empty: Empty,
    compiler: Compiler<'s>,
    variants: Vec<Variant>,
    variant_numbers: HashMap<&'s str, u16>,
    /// `Main`, then one for each of [`Syntax::modes`].
    modes: Vec<Mode>,
    mode_ids: HashMap<&'s str, ModeId>,
}

impl<'s> Resolver<'s> {
    fn report(&mut self, error: Diagnostic) {
        self.compiler.errors.push(error);
    }

    fn declare_modes(&mut self) {
        let (syntax, everywhere) = (self.syntax, &self.syntax.options.allowed);
        self.modes.push(Mode::new("Main", Place::default(), everywhere.clone()));
        self.mode_ids.insert("Main", ModeId::MAIN);
        for (id, syntax::Mode { name, allowed, .. }) in (1..).map(ModeId).zip(&syntax.modes) {
            self.modes.push(Mode::new(name.plain(), name.place.clone(), [&everywhere[..], allowed].concat()));
            let first = *self.mode_ids.entry(name.plain()).or_insert(id);
            let error = Diagnostic::error(&name.place, format!("the mode `{}` is defined twice", name.text));
            if first == ModeId::MAIN {
                self.report(error.with_help("the top-level rules are the mode `Main`"));
            } else if first != id {
                self.report(
                    error.with_related("first defined here", &self.modes[usize::from(first.0)].place),
                );
            }
        }
        for (id, written) in (1..).map(ModeId).zip(&syntax.modes) {
            let Some(name) = &written.parent else { continue };
            let parent = self.mode_id(name);
            if std::iter::successors(parent, |it| self.modes[usize::from(it.0)].parent).any(|it| it == id) {
                self.report(Diagnostic::error(
                    &name.place,
                    format!("the mode `{}` inherits from itself", written.name.text),
                ));
            } else {
                self.modes[usize::from(id.0)].parent = parent;
            }
        }
    }

    fn mode_id(&mut self, name: &Name) -> Option<ModeId> {
        let id = self.mode_ids.get(name.plain()).copied();
        if id.is_none() && !self.syntax.has_gaps {
            let names: Vec<_> = self.modes.iter().take(20).map(|mode| mode.name.as_str()).collect();
            let help = format!("the modes are `{}`", names.join("`, `"));
            self.report(
                Diagnostic::error(&name.place, format!("unknown mode `{}`", name.text)).with_help(help),
            );
        }
        id
    }

    /// Resolves a rule. Returns `None` if it has no pattern, or a payload that conflicts with an earlier one.
    fn rule(&mut self, written: usize) -> Option<RankedRule> {
        let (rule, known_errors) = (&self.syntax.rules[written], self.compiler.errors.len());
        let (outcome, name) = match &rule.head {
            Head::Token { name, .. } => {
                (self.variant(name, written).map(Outcome::Variant), name.plain().to_owned())
            }
            Head::Skip => (Some(Outcome::Skip), nameless("skip", rule)),
            Head::More => (Some(Outcome::More), nameless("more", rule)),
            Head::Error(_) => (Some(Outcome::Error), nameless("error", rule)),
        };
        let alternatives =
            rule.alternatives.iter().filter_map(|it| self.alternative(it, rule, &name)).collect();
        let command = match &rule.command {
            None => Command::Stay,
            Some(syntax::Command::Pop) => Command::Pop,
            Some(syntax::Command::Push(name)) => self.mode_id(name).map_or(Command::Stay, Command::Push),
            Some(syntax::Command::Switch(name)) => self.mode_id(name).map_or(Command::Stay, Command::Switch),
        };
        let mut ranked = RankedRule {
            written,
            name,
            place: rule.place.clone(),
            modes: rank::modes_of(self.syntax, rule),
            priority: rule.priority,
            outcome: outcome.filter(|_| !rule.alternatives.is_empty())?,
            message: if let Head::Error(message) = &rule.head { Some(message.text.clone()) } else { None },
            command,
            alternatives,
            matches_end: rule.alternatives.iter().any(|it| matches!(it, syntax::Alternative::End(_))),
            action: rule.action.as_ref().map(|action| self.modes_named_in(action)),
            may_push: rule.action.as_ref().is_some_and(suspicious::may_push),
            groups: Vec::new(),
            allowed: [&rule.allowed[..], &self.syntax.options.allowed].concat(),
        };
        // A pattern with a mistake has no groups, so a missing group would be a false report.
        let is_whole = self.compiler.errors.len() == known_errors && !self.syntax.has_gaps;
        for parameter in &rule.groups {
            match ranked.group_for(parameter, &self.compiler.patterns) {
                Ok(group) => ranked.groups.push(group),
                Err(error) => self.compiler.errors.extend(is_whole.then_some(error)),
            }
        }
        Some(ranked)
    }

    fn alternative(
        &mut self,
        written: &'s syntax::Alternative,
        rule: &syntax::Rule,
        name: &str,
    ) -> Option<Alternative> {
        let ignore_case = rule.ignore_case || self.syntax.options.ignore_case;
        let (text, place) = (written.abbreviated(), written.place().clone());
        let (literal, context) = match written {
            syntax::Alternative::Until(literal) => {
                let stop = self.compiler.literal(literal, ignore_case);
                if self.compiler.patterns[stop].measure.always_matches {
                    let message =
                        format!("`{text}` stops at once, since its pattern can match the empty string");
                    let help = "make it read at least one character, say with `+` in place of `*`";
                    self.report(Diagnostic::error(&place, message).with_help(help));
                }
                let pattern = self.compiler.until(stop);
                return Some(Alternative { pattern, context: None, context_counts: false, text, place });
            }
            syntax::Alternative::Pattern { literal, context } => (literal, context.as_ref()),
            syntax::Alternative::End(place) => {
                if matches!(rule.head, Head::More) {
                    self.report(Diagnostic::error(
                        place,
                        "`more` cannot keep the end of input, since no match follows it",
                    ));
                }
                return None;
            }
        };
        let pattern = self.compiler.literal(literal, ignore_case);
        if self.compiler.patterns[pattern].measure.is_nullable && self.empty == Empty::Refused {
            let help = "make it read at least one character, say with `+` in place of `*`; \
                for the end of input, write `end`";
            let error = Diagnostic::error(&literal.place, format!("`{name}` can match the empty string"));
            self.report(error.with_help(help));
        }
        let context_counts = context.is_some_and(|it| it.counts);
        let context = context.map(|it| (self.compiler.literal(&it.literal, ignore_case), it.must_match));
        let mut parts = context.iter().map(|it| it.0).chain([pattern]);
        if context_counts && parts.any(|it| self.compiler.patterns[it].measure.is_lazy) {
            let error = Diagnostic::error(&place, "a choice with `trailed_by` cannot have a lazy repetition");
            self.report(error.with_help("make the repetition greedy, or write `followed_by`"));
        }
        Some(Alternative { pattern, context, context_counts, text, place })
    }

    /// The number of the variant, or `None` if its payload differs from that at its first mention.
    fn variant(&mut self, name: &'s Name, written: usize) -> Option<u16> {
        let number = *self.variant_numbers.entry(name.plain()).or_insert_with(|| {
            self.variants.push(Variant {
                name: name.plain().to_owned(),
                literal: None,
                label: String::new(),
                mentions: Vec::new(),
            });
            self.variants.len() as u16 - 1
        });
        let mentions = &mut self.variants[usize::from(number)].mentions;
        let [first, this] =
            [*mentions.first().unwrap_or(&written), written].map(|index| &self.syntax.rules[index]);
        let [first_type, this_type] = [first, this].map(|rule| match &rule.head {
            Head::Token { payload: Some(payload), .. } => format!("`{}`", type_text(payload)),
            _ => "none".to_owned(),
        });
        if first_type != this_type {
            let message = format!("`{}` has two payload types: {first_type} and {this_type}", name.text);
            let error =
                Diagnostic::error(&name.place, message).with_related("first mentioned here", &first.place);
            self.report(error.with_help("write the same type at each mention, or use two names"));
            return None;
        }
        mentions.push(written);
        self.check_discriminant(name, number, this);
        Some(number)
    }

    fn check_discriminant(&mut self, name: &Name, variant: u16, rule: &syntax::Rule) {
        let Some(value) = &rule.discriminant else { return };
        let mentions = self.variants[usize::from(variant)].mentions.iter().rev().skip(1);
        let earlier = mentions.filter_map(|&it| self.syntax.rules[it].discriminant.as_ref()).next();
        if let Some(word) = value.words.iter().find(|word| self.compiler.defines(word.plain())) {
            let error = Diagnostic::error(&word.place, format!("expected a pattern, found `{}`", word.text));
            self.report(error.with_help(format!("to use a named pattern, write r\"(?&{})\"", word.text)));
        } else if let Some(earlier) = earlier {
            let error = Diagnostic::error(&value.place, format!("`{}` has two discriminants", name.text));
            self.report(
                error.with_related("the other is here", &earlier.place).with_help("remove one of them"),
            );
        }
    }

    fn modes_named_in(&self, action: &TokenStream) -> Vec<ModeId> {
        words(action).iter().filter_map(|word| self.mode_ids.get(word.as_str()).copied()).collect()
    }
}

fn nameless(keyword: &str, rule: &syntax::Rule) -> String {
    format!(
        "{keyword} {}",
        rule.alternatives.first().map_or_else(String::new, syntax::Alternative::abbreviated)
    )
}

/// A type with spaces only between words, since compilers print tokens with different spacing.
fn type_text(tokens: &TokenStream) -> String {
    let is_word = |unit: char| unit.is_alphanumeric() || unit == '_';
    tokens.to_string().split_whitespace().fold(String::new(), |text, part| {
        let gap = if text.ends_with(is_word) && part.starts_with(is_word) { " " } else { "" };
        text + gap + part
    })
}

fn sole_literal(syntax: &Syntax, variant: &Variant) -> Option<String> {
    let alternatives = variant.mentions.iter().flat_map(|&written| &syntax.rules[written].alternatives);
    let mut texts = alternatives.map(|alternative| match alternative {
        syntax::Alternative::Pattern { literal, .. } if !literal.is_regex => {
            str::from_utf8(&literal.value).ok()
        }
        _ => None,
    });
    let first = texts.next()??;
    texts.all(|text| text == Some(first)).then(|| first.to_owned())
}

/// A key that sorts places in the order of the source.
fn position(syntax: &Syntax, place: &Place) -> impl Ord + use<> {
    let excerpt = place.excerpt.as_ref();
    let file =
        excerpt.and_then(|it| syntax.files.iter().position(|path| Some(path) == it.file.path.as_ref()));
    (place.anchor, file, excerpt.map(|it| it.range.start))
}
