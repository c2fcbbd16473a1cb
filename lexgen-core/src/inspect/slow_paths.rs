//! Names the rules that cannot run on the fast paths, and says why.

use lexgen_runtime::internal::Code;

use crate::Grammar;
use crate::grammar::RankedRule;
use crate::tables::{Actions, Marks, Shortfalls};

/// Rules that are slow for one reason.
pub struct SlowPath {
    /// In the order of the grammar.
    pub rules: Vec<String>,
    /// Why, and what follows from it.
    pub reason: String,
}

pub(super) fn find(grammar: &Grammar, shortfalls: &Shortfalls) -> Vec<SlowPath> {
    let marks = Marks::new(grammar, Actions::Run);
    let slow_path = |is_meant: &dyn Fn(&RankedRule, Code) -> bool, reason: &str| {
        let rules = grammar.rules.iter().zip(&marks.of_rule).filter(|&(rule, &code)| is_meant(rule, code));
        let mut rules: Vec<_> = rules.map(|(rule, _)| rule).collect();
        rules.sort_by_key(|rule| rule.written);
        let mut rules: Vec<_> = rules.into_iter().map(|rule| rule.name.clone()).collect();
        rules.dedup();
        (!rules.is_empty()).then(|| SlowPath { rules, reason: reason.to_owned() })
    };
    let has = |codes: &[Code], code| codes.binary_search(&code).is_ok();
    let has_context = |rule: &RankedRule| rule.alternatives.iter().any(|it| it.context.is_some());
    let paths = [
        slow_path(
            &|rule, code| has_context(rule) && has(&shortfalls.probing, code),
            "the next character does not always decide the context; such a token is scanned a second time, outside the lanes",
        ),
        slow_path(
            &|_, code| has(&shortfalls.left_out, code),
            "the fast table has no room for all their states; a token that reaches one of the others takes the textbook scanner",
        ),
        slow_path(
            &|_, code| has(&shortfalls.rare, code),
            "the grammar tells more than 251 kinds of character apart; a token with one of the rarest takes the textbook scanner",
        ),
        slow_path(
            &|rule, _| shortfalls.direct_modes.binary_search(&rule.mode).is_ok(),
            "the fast table has no room for a copy of every mode; theirs is scanned one token at a time, outside the lanes",
        ),
    ];
    paths.into_iter().flatten().collect()
}
