//! Chooses for a search between one DFA that is built ahead, and an automaton for each rule that is built on demand.
//!
//! The table is the faster of the two as long as the rules do not multiply each other's states. So it is tried first,
//! but with only as much work as a grammar of that size needs if they do not.

use std::sync::Arc;

use lexgen_compiler::pipeline::compile;
use lexgen_compiler::tables::{Actions, Marks, TableData, word_ranges};
use lexgen_runtime::Source;
use lexgen_search::{Leftmost, has_counted_gap};

use super::{Lexicon, States};
use crate::{Error, Grammar, Limits};

/// The steps of the subset construction that any search may take. They last a few hundredths of a second.
const FREE_WORK: u64 = 2_000_000;

/// The further steps for each NFA state.
const WORK_PER_STATE: u64 = 100;

/// With a counted gap, the table serves only to find the warnings, and is tried only up to this many NFA states.
const SMALL_NFA: usize = 5_000;

/// Whether the search is ours to plan. Someone who lowers a limit wants a grammar beyond it to be refused.
pub(super) fn is_free_to_choose(grammar: &Grammar, is_lazy: bool) -> bool {
    let (limits, usual) = (grammar.limits, Limits::default());
    let allows_any_dfa = is_lazy || limits.max_states >= usual.max_states && limits.work() >= usual.work();
    // The context of a `trailed_by` competes with the other rules, so they must all be in one automaton.
    let has_trailer = || grammar.rules.iter().flat_map(|rule| &rule.alternatives).any(|it| it.context_counts);
    grammar.is_search && !has_trailer() && limits.max_nfa_states >= usual.max_nfa_states && allows_any_dfa
}

/// The grammar with a limit on work that a DFA passes only if it grows faster than the NFA.
pub(super) fn on_a_budget(grammar: &Grammar) -> Grammar {
    let patterns = grammar.rules.iter().flat_map(|rule| rule.choices());
    let size = patterns.map(|it| grammar.patterns[it].measure.size).fold(0, u64::saturating_add);
    let (mut cheap, work) = (grammar.clone(), size.saturating_mul(WORK_PER_STATE).saturating_add(FREE_WORK));
    cheap.limits.max_work = Some(work.min(grammar.limits.work()));
    cheap
}

impl<S: Source + ?Sized> Lexicon<S> {
    pub(super) fn for_search(grammar: &Grammar, actions: Actions, is_lazy: bool) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        if !is_lazy {
            let (mut cheap, has_gap) = (on_a_budget(grammar), has_counted_gap(grammar));
            if has_gap {
                cheap.limits.max_nfa_states = SMALL_NFA;
            }
            warnings = match compile(&cheap, actions) {
                Ok(it) if !has_gap => {
                    return Ok(Self { warnings: it.warnings, ..Self::with_tables(grammar, it.tables) });
                }
                Ok(compiled) => compiled.warnings,
                Err(_) => grammar.warnings.clone(),
            };
        }
        let marks = Marks::new(grammar, actions);
        let tables = tables_without_states(grammar, &marks);
        let states = States::ForEachRule(Arc::new(Leftmost::new(grammar, marks.of_rule)?));
        Ok(Self { lazy: Some(states), warnings, ..Self::with_tables(grammar, tables) })
    }
}

/// The modes and rules of a search, without the prefilter that a table would need.
pub(super) fn tables_without_states(grammar: &Grammar, marks: &Marks) -> TableData {
    let mut plain = grammar.clone();
    plain.is_search = false;
    let mut tables = TableData::without_states(&plain, marks);
    (tables.header.is_search, tables.sections.words) = (true, word_ranges());
    tables
}
