//! Warns where two `until` patterns with different markers compete in one mode.
//!
//! The longest match wins, so the text runs on to the further marker, past the nearer one.

use std::collections::HashSet;

use lexgen_format::ModeId;

use super::{Grammar, RankedRule};
use crate::diagnostic::Diagnostic;
use crate::pattern::{escape, raw_string};
use crate::syntax::{Alternative, Lint, Literal, Syntax};

pub(super) fn check(syntax: &Syntax, grammar: &Grammar) -> Vec<Diagnostic> {
    let markers_of = |mode: ModeId| {
        let rules = grammar.mode(mode).rules.iter().map(|&tag| grammar.rule(tag));
        Vec::from_iter(rules.flat_map(|rule| markers(syntax, rule).map(move |marker| (rule, marker))))
    };
    let own: Vec<_> = grammar.mode_ids().map(markers_of).collect();
    let mut reported = HashSet::new();
    let in_mode = |mode: ModeId| {
        let &(first_rule, first) = own[usize::from(mode.0)].first()?;
        let mut all = grammar.lineage(mode).flat_map(|mode| &own[usize::from(mode.0)]);
        let &(rule, other) = all.find(|(_, other)| as_regex(other) != as_regex(first))?;
        reported.insert([first_rule.written, rule.written]).then_some(())?;
        let message = format!(
            "of `until {}` and `until {}` the longer text wins, so it runs past the nearer marker",
            first.abbreviated(),
            other.abbreviated()
        );
        let both =
            raw_string(&format!("{}|{}", as_regex(first), as_regex(other)), first.is_bytes || other.is_bytes);
        let warning =
            Diagnostic::warning(&first.place, message).with_related("the other marker is here", &other.place);
        let fix = format!("to stop at the nearer one, write a single `until {both}`");
        Lint::CompetingUntil.report(warning, &fix, &[&first_rule.allowed[..], &rule.allowed].concat())
    };
    grammar.mode_ids().filter_map(in_mode).collect()
}

fn markers<'s>(syntax: &'s Syntax, rule: &RankedRule) -> impl Iterator<Item = &'s Literal> + use<'s> {
    let choices = syntax.rules[rule.written].alternatives.iter();
    choices.filter_map(|choice| if let Alternative::Until(marker) = choice { Some(marker) } else { None })
}

fn as_regex(marker: &Literal) -> String {
    let text = String::from_utf8_lossy(&marker.value);
    match marker.is_regex {
        // A flag must not reach the other marker.
        true if text.starts_with("(?") => format!("(?:{text})"),
        true => text.into_owned(),
        false => escape(marker),
    }
}
