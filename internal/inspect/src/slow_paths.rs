//! Names the rules that cannot run on the fast paths, and says why.

use std::collections::BTreeSet;
use std::fmt;

use lexgen_compiler::Grammar;
use lexgen_compiler::grammar::RankedRule;
use lexgen_compiler::tables::{Actions, Marks, Shortfalls};
use lexgen_format::{Code, ModeId};

/// What follows for a rule at whose probe the lanes lose their place.
const LOSES_PLACE: &str = "The rule is also a skip, changes the mode or competes with another such rule, so the text \
    around its matches is scanned one token at a time";

/// Rules that are slow for one reason.
pub struct SlowPath {
    /// In the order of the grammar.
    pub rules: Vec<String>,
    /// Why, and what follows from it.
    pub reason: String,
}

impl fmt::Display for SlowPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", listed(&self.rules), self.reason)
    }
}

fn listed(names: &[String]) -> String {
    const SHOWN: usize = 10;
    let (shown, more) = names.split_at(names.len().min(SHOWN));
    let more = if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
    format!("`{}`{more}", shown.join("`, `"))
}

pub(super) fn find(grammar: &Grammar, shortfalls: &Shortfalls) -> Vec<SlowPath> {
    let marks = Marks::new(grammar, Actions::Run);
    let slow_path = |is_meant: &dyn Fn(&RankedRule, Code) -> bool, reason: &str| {
        let rules = grammar.rules.iter().zip(&marks.of_rule).filter(|&(rule, &code)| is_meant(rule, code));
        let mut rules: Vec<_> = rules.map(|(rule, _)| rule).collect();
        rules.sort_by_key(|rule| rule.written);
        let mut seen = BTreeSet::new();
        let rules =
            Vec::from_iter(rules.iter().map(|rule| &rule.name).filter(|&name| seen.insert(name)).cloned());
        (!rules.is_empty()).then(|| SlowPath { rules, reason: reason.to_owned() })
    };
    let has = |codes: &[Code], code| codes.binary_search(&code).is_ok();
    let has_context = |rule: &RankedRule| rule.alternatives.iter().any(|it| it.context.is_some());
    let has_until =
        |rule: &RankedRule| rule.alternatives.iter().any(|it| grammar.patterns[it.pattern].is_until());
    let mode = |id: ModeId| &grammar.modes[usize::from(id.0)];
    let lineage = |&id: &ModeId| std::iter::successors(Some(id), |&id| mode(id).parent);
    let slow_or_inherited = BTreeSet::from_iter(shortfalls.modes_without_lanes.iter().flat_map(lineage));
    let slow_names = Vec::from_iter(shortfalls.modes_without_lanes.iter().map(|&id| mode(id).name.clone()));
    let paths = [
        slow_path(
            &|rule, code| has_context(rule) && has(&shortfalls.probing, code),
            &format!("the context needs more than one character of lookahead. {LOSES_PLACE}"),
        ),
        slow_path(
            &|rule, code| has_until(rule) && has(&shortfalls.probing, code),
            &format!(
                "`until` needs more than one character of lookahead to know where to stop. {LOSES_PLACE}"
            ),
        ),
        slow_path(
            &|_, code| has(&shortfalls.left_out, code),
            "the fast table has no room for all their states, so some of their tokens take a much slower scanner. Shorten counted repetitions, and check the length in an action",
        ),
        slow_path(
            &|_, code| has(&shortfalls.rare, code),
            "the grammar tells more than 251 kinds of character apart, so a token with one of the rarest takes a much slower scanner",
        ),
        slow_path(
            &|rule, _| rule.modes.iter().any(|mode| slow_or_inherited.contains(mode)),
            &format!(
                "the fast table has no room for every mode, so in {} tokens are scanned one at a time. Write the most used modes first",
                listed(&slow_names)
            ),
        ),
    ];
    paths.into_iter().flatten().collect()
}
