//! Builds a [`Grammar`] for a front end that has a syntax of its own, such as `#[derive(Logos)]`.
//!
//! The front end parses its own patterns. A mistake comes back as a value, so that the front end can
//! describe it in the terms that its users know.

use lexgen_format::{Command, ModeId};
use regex_syntax::hir::Hir;

use super::{Alternative, Grammar, MAX_NAMES, Mode, Outcome, RankedRule, Variant};
use crate::Limits;
use crate::diagnostic::Place;
use crate::pattern::{Body, Patterns};

/// A grammar with one mode, to which rules are added in order. It treats a byte-order mark as ordinary input.
pub struct GrammarBuilder {
    grammar: Grammar,
}

/// A rule whose pattern has been parsed.
pub struct ParsedRule {
    /// What messages and graphs call the rule.
    pub name: String,
    /// Where errors about the rule are reported.
    pub place: Place,
    pub pattern: Hir,
    /// Among matches of one length the highest priority wins, and then the rule that was added first.
    pub priority: i64,
    /// The number of the token that a match gives, from [`GrammarBuilder::add_variant`]. `None` skips the match.
    pub variant: Option<u16>,
}

/// Why a rule or a variant cannot be added.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleError {
    MatchesEmpty,
    /// The grammar is for text, and the pattern can match bytes that are not UTF-8.
    MatchesInvalidUtf8,
    /// The grammar already has as many rules or variants as it can hold.
    TooMany {
        most: usize,
    },
}

impl GrammarBuilder {
    pub fn new(is_bytes: bool) -> Self {
        let grammar = Grammar {
            variants: Vec::new(),
            modes: vec![Mode::new("Main", Place::default(), Vec::new())],
            rules: Vec::new(),
            patterns: Patterns::default(),
            is_bytes,
            keeps_bom: true,
            is_search: false,
            has_end_per_mode: false,
            limits: Limits::default(),
            warnings: Vec::new(),
        };
        Self { grammar }
    }

    /// Adds a kind of token and returns its number. The numbers count up from 0.
    pub fn add_variant(&mut self, name: String) -> Result<u16, RuleError> {
        let number = check_room(self.grammar.variants.len())?;
        self.grammar.variants.push(Variant {
            label: name.clone(),
            name,
            literal: None,
            mentions: Vec::new(),
        });
        Ok(number as u16)
    }

    /// Adds a rule. [`RankedRule::written`] counts the rules that were added before it.
    pub fn add_rule(&mut self, rule: ParsedRule) -> Result<(), RuleError> {
        let ParsedRule { name, place, pattern, priority, variant } = rule;
        let written = check_room(self.grammar.rules.len())?;
        if !self.grammar.is_bytes && !pattern.properties().is_utf8() {
            return Err(RuleError::MatchesInvalidUtf8);
        }
        let pattern = self.grammar.patterns.add(Body::Regex { hir: pattern, references: Vec::new() });
        if self.grammar.patterns[pattern].measure.is_nullable {
            return Err(RuleError::MatchesEmpty);
        }
        self.grammar.rules.push(RankedRule {
            written,
            alternatives: vec![Alternative {
                pattern,
                context: None,
                context_counts: false,
                text: name.clone(),
                place: place.clone(),
            }],
            name,
            place,
            modes: vec![ModeId::MAIN],
            priority,
            outcome: variant.map_or(Outcome::Skip, Outcome::Variant),
            message: None,
            command: Command::Stay,
            matches_end: false,
            action: None,
            may_push: false,
            groups: Vec::new(),
            allowed: Vec::new(),
        });
        Ok(())
    }

    pub fn finish(self) -> Grammar {
        let mut grammar = self.grammar;
        grammar.rules.sort_by_key(|rule| std::cmp::Reverse(rule.priority));
        grammar.modes[0].rules = grammar.tags().collect();
        grammar
    }
}

fn check_room(len: usize) -> Result<usize, RuleError> {
    if len < MAX_NAMES { Ok(len) } else { Err(RuleError::TooMany { most: MAX_NAMES }) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limit;
    use crate::pipeline::compile;
    use crate::tables::Actions;

    fn rule(regex: &str, anchor: usize, priority: i64) -> ParsedRule {
        let pattern = regex_syntax::ParserBuilder::new().utf8(false).build().parse(regex).unwrap();
        let place = Place { anchor: Some(anchor), excerpt: None };
        ParsedRule { name: regex.to_owned(), place, pattern, priority, variant: None }
    }

    #[test]
    fn mistakes_come_back_as_values() {
        let mut builder = GrammarBuilder::new(false);
        assert_eq!(builder.add_rule(rule("a*", 0, 0)), Err(RuleError::MatchesEmpty));
        assert_eq!(builder.add_rule(rule(r"(?-u)\xFF", 0, 0)), Err(RuleError::MatchesInvalidUtf8));
        assert_eq!(GrammarBuilder::new(true).add_rule(rule(r"(?-u)\xFF", 0, 0)), Ok(()));
        let refusal = (0..=MAX_NAMES).find_map(|_| builder.add_variant(String::new()).err());
        assert_eq!(refusal, Some(RuleError::TooMany { most: MAX_NAMES }));
    }

    #[test]
    fn a_limit_is_reported_with_its_kind_and_the_place_of_the_rule() {
        let mut builder = GrammarBuilder::new(false);
        builder.add_rule(rule("((a{200}){200}){200}", 7, 0)).unwrap();
        builder.add_rule(rule("b", 8, 1)).unwrap();
        let error = compile(&builder.finish(), Actions::Ignore).err().unwrap();
        let [diagnostic] = error.diagnostics() else { panic!("{error}") };
        assert_eq!((diagnostic.limit, diagnostic.place.anchor), (Some(Limit::NfaStates), Some(7)));
    }
}
