//! What all searches with one grammar share, and the working memory that each of them borrows from it.

use std::mem::take;
use std::sync::{Arc, Mutex, PoisonError};

use lexgen_compiler::automata::thompson::TooLarge;
use lexgen_compiler::grammar::RankedRule;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::{Diagnostic, Error, Grammar};
use lexgen_engine::{Effort, Input};

use crate::attempt::{Automata, Caches, Outcome, Records};
use crate::automaton::{RuleDfa, rule_nfa};
use crate::candidates::{Candidate, Candidates, Prefilter};
use crate::shape::Shape;

/// All rules together may have this many times the NFA states that one may.
const NFAS: usize = 10;

/// The factors and the NFAs of a grammar's rules.
pub struct Search {
    prefilter: Prefilter,
    automata: Automata,
    /// The memory of finished searches, so that the next one starts warm.
    idle: Mutex<Vec<Memory>>,
}

#[derive(Default)]
struct Memory {
    candidates: Candidates,
    caches: Caches,
}

/// Whether a rule has a gap such as `.{0,200}`. A DFA for it has to count, and a scan from each offset counts anew.
pub fn has_counted_gap(grammar: &Grammar) -> bool {
    let is_huge = |rule: &RankedRule| {
        rule.alternatives
            .iter()
            .any(|it| grammar.patterns[it.pattern].measure.size > grammar.limits.max_nfa_states as u64)
    };
    grammar.rules.iter().any(|it| is_huge(it) || Shape::of_rule(it, &grammar.patterns).has_counted_gap(true))
}

impl Search {
    /// # Errors
    /// If the NFA of a rule passes `max_nfa_states`, or all of them together pass ten times that. Also if a rule
    /// has `trailed_by`.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        let (limits, mut states) = (&grammar.limits, 0);
        let (mut automata, mut shapes) = (Automata::new(limits.max_cache_bytes), Vec::new());
        for rule in &grammar.rules {
            if let Some(trailed) = rule.alternatives.iter().find(|it| it.context_counts) {
                let error =
                    Diagnostic::error(&trailed.place, "a rule that searches alone cannot have `trailed_by`");
                return Err(error
                    .with_help("write `followed_by`, since no other rule competes with it")
                    .into());
            }
            let nfa = rule_nfa(rule, &grammar.patterns, limits.max_nfa_states).map_err(|TooLarge| {
                too_large(rule, format!("the rule `{}` {}", rule.name, Limit::NfaStates.excess(limits)))
            })?;
            states += nfa.nodes.len();
            if states > limits.max_nfa_states.saturating_mul(NFAS) {
                let excess =
                    format!("{NFAS} times the NFA states that the limit `max_nfa_states` allows a rule");
                return Err(too_large(
                    rule,
                    format!("with the rule `{}`, the search needs more than {excess}", rule.name),
                ));
            }
            let shape = Shape::of_rule(rule, &grammar.patterns);
            automata.push(RuleDfa::new(nfa, limits.max_cache_bytes), shape.counted_len());
            shapes.push(shape);
        }
        Ok(Self {
            prefilter: Prefilter::new(shapes, limits.max_cache_bytes),
            automata,
            idle: Mutex::default(),
        })
    }
}

fn too_large(rule: &RankedRule, message: String) -> Error {
    Diagnostic::error(&rule.place, message)
        .with_help("simplify the rule, or raise the limit with `#[lexer(max_nfa_states = N)]`")
        .with_limit(Limit::NfaStates)
        .into()
}

/// One search through one text.
pub struct Run {
    search: Arc<Search>,
    memory: Memory,
    records: Records,
}

impl Run {
    pub fn new(search: &Arc<Search>) -> Self {
        let idle = search.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Self { search: Arc::clone(search), memory: idle.unwrap_or_default(), records: Records::default() }
    }

    /// Another run through the same text, which knows of the same failures.
    pub fn duplicate(&self) -> Self {
        let mut copy = Self::new(&self.search);
        copy.records = self.records.share();
        copy
    }

    /// The first candidate from `from` on that lies before the offset `end`, which is within the input.
    #[inline]
    pub fn next_candidate(
        &mut self,
        input: &Input<'_>,
        from: Candidate,
        end: u64,
        effort: &mut Effort,
    ) -> Option<Candidate> {
        self.memory.candidates.next(&self.search.prefilter, input, from, end, effort)
    }

    #[inline]
    pub fn attempt(&mut self, input: &Input<'_>, candidate: Candidate, effort: &mut Effort) -> Outcome {
        self.search.automata.attempt(&mut self.memory.caches, &mut self.records, input, candidate, effort)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let mut memory = take(&mut self.memory);
        memory.candidates.forget_text();
        self.search.idle.lock().unwrap_or_else(PoisonError::into_inner).push(memory);
    }
}
