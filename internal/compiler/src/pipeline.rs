//! From a grammar to tables, stage by stage.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::Arc;

use crate::automata::alphabet::Alphabet;
use crate::automata::closure::{Key, Keying};
use crate::automata::minimize::minimize;
use crate::automata::subset::{Overflow, determinize};
use crate::automata::thompson::{Thompson, TooLarge};
use crate::automata::{Dfa, Nfa, NfaState, Tag};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RankedRule};
use crate::limits::Limit;
use crate::tables::keywords::{Extracted, extract};
use crate::tables::{Actions, Marks, TableData};
use crate::{Error, lints};

pub struct Compiled {
    pub tables: TableData,
    /// Its tags are codes.
    pub minimal: Dfa,
    pub nfa_states: usize,
    pub dfa_states: usize,
    pub warnings: Vec<Diagnostic>,
}

pub fn compile(grammar: &Grammar, actions: Actions) -> Result<Compiled, Error> {
    compile_with(grammar, actions, |nfa, dfa| lints::check(grammar, nfa, dfa))
}

/// `check` sees the DFA of all rules before it is minimized, and gives the warnings.
pub fn compile_with(
    grammar: &Grammar,
    actions: Actions,
    check: impl FnOnce(&Nfa, &Dfa) -> Vec<Diagnostic>,
) -> Result<Compiled, Error> {
    let alphabet = (!grammar.is_bytes).then(|| Arc::new(Alphabet::new(&grammar.patterns)));
    let rules = RuleNfa::over(grammar, alphabet.clone())?;
    let dfa = rules.determinize(grammar, Keying::ImportantStates)?;
    let (warnings, dfa_states) = (check(&rules.nfa, &dfa), dfa.nodes.len());
    let marks = Marks::new(grammar, actions);
    let minimal = minimal_by_code(dfa, &marks);
    let keywords = without_keywords(grammar, &rules, &minimal, &marks);
    let tables = TableData::new(grammar, &marks, &minimal, alphabet.as_deref(), keywords.as_ref());
    Ok(Compiled { tables, minimal, nfa_states: rules.nfa.nodes.len(), dfa_states, warnings })
}

fn minimal_by_code(mut dfa: Dfa, marks: &Marks) -> Dfa {
    marks.relabel(&mut dfa);
    minimize(&dfa).dfa
}

/// The DFA for the dense tables, if the grammar has keywords that a rule for names matches too.
fn without_keywords(grammar: &Grammar, rules: &RuleNfa, whole: &Dfa, marks: &Marks) -> Option<Extracted> {
    let mut nfa = None;
    extract(&rules.nfa, whole, marks, |left_out| {
        (!left_out.is_empty()).then_some(())?;
        let nfa = nfa.get_or_insert_with(|| rules.nfa.clone());
        for start in &rules.nfa.starts {
            let choices = rules.nfa.nodes[start.index()].epsilons.iter().filter(|it| !left_out.contains(it));
            nfa.nodes[start.index()].epsilons = choices.copied().collect();
        }
        let starts = Vec::from_iter(nfa.starts.iter().map(|&start| vec![start]));
        let dfa = determinize(nfa, &starts, Keying::ImportantStates, &grammar.limits).ok()?;
        Some(minimal_by_code(dfa, marks))
    })
}

/// The NFA of all rules. It has one start state for each mode.
pub struct RuleNfa {
    pub nfa: Nfa,
    /// The first state of each rule. The states of a rule are consecutive.
    pub firsts: Vec<NfaState>,
}

impl RuleNfa {
    /// Over bytes.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        Self::over(grammar, None)
    }

    /// Over characters, unless the grammar is for bytes or has too many classes of them.
    pub fn over_characters(grammar: &Grammar) -> Result<Self, Error> {
        Self::over(grammar, (!grammar.is_bytes).then(|| Arc::new(Alphabet::new(&grammar.patterns))))
    }

    fn over(grammar: &Grammar, alphabet: Option<Arc<Alphabet>>) -> Result<Self, Error> {
        let mut builder = Thompson::new(&grammar.patterns, grammar.limits.max_nfa_states);
        builder.nfa.alphabet = alphabet.filter(|alphabet| alphabet.fits());
        builder.nfa.starts = grammar.modes.iter().map(|_| builder.nfa.add_state()).collect();
        let (mut firsts, mut probing) = (Vec::new(), Vec::new());
        for (tag, rule) in grammar.tags().zip(&grammar.rules) {
            firsts.push(NfaState(builder.nfa.nodes.len() as u32));
            for alternative in &rule.alternatives {
                let start = match alternative.context.filter(|_| alternative.context_counts) {
                    Some((context, _)) => builder.trailed(alternative.pattern, context, tag),
                    None => builder.rule(alternative.pattern, alternative.context, tag),
                };
                let start =
                    start.map_err(|TooLarge| too_large(grammar, &largest(grammar, tag), Limit::NfaStates))?;
                rule.modes.iter().for_each(|mode| builder.nfa.add_epsilon(NfaState(mode.0.into()), start));
                if alternative.has_probe(&grammar.patterns) && !alternative.context_counts {
                    probing.push((tag, start));
                }
            }
        }
        refuse_nested_probes(grammar, &builder.nfa, &probing)?;
        for mode in grammar.mode_ids() {
            if let Some(parent) = grammar.mode(mode).parent {
                builder.nfa.add_epsilon(NfaState(mode.0.into()), NfaState(parent.0.into()));
            }
        }
        Ok(Self { nfa: builder.nfa, firsts })
    }

    pub fn determinize(&self, grammar: &Grammar, keying: Keying) -> Result<Dfa, Error> {
        let starts: Vec<_> = self.nfa.starts.iter().map(|&start| vec![start]).collect();
        determinize(&self.nfa, &starts, keying, &grammar.limits)
            .map_err(|overflow| too_large(grammar, &self.culprits(&overflow), overflow.limit))
    }

    /// The rule that a state is part of. The start states of modes have none.
    pub fn owner(&self, state: NfaState) -> Option<Tag> {
        self.firsts.partition_point(|&first| first <= state).checked_sub(1).map(|rule| Tag(rule as u32))
    }

    /// The rules whose shares of the latest DFA states vary most.
    fn culprits(&self, overflow: &Overflow) -> Vec<Tag> {
        const SAMPLE: usize = 1000;
        let (mut seen, mut variety) = (HashSet::new(), vec![0; self.firsts.len()]);
        for number in (0..overflow.subsets.len() as u32).rev().take(SAMPLE) {
            let members: Vec<_> = Key(overflow.subsets.get(number)).members().collect();
            for share in members.chunk_by(|&a, &b| self.owner(a) == self.owner(b)) {
                if let Some(owner) = self.owner(share[0]).filter(|_| seen.insert(share.to_vec())) {
                    variety[owner.0 as usize] += 1;
                }
            }
        }
        heaviest(&variety)
    }
}

/// The probe for `trailed_by` runs the other rules, and a probe cannot start another. `probing` lists the starts of
/// the choices that would.
fn refuse_nested_probes(grammar: &Grammar, nfa: &Nfa, probing: &[(Tag, NfaState)]) -> Result<(), Error> {
    let applies = |tag, mode| grammar.lineage(mode).any(|it| grammar.rule(tag).modes.contains(&it));
    for trailer in &nfa.trailers {
        let shares_mode =
            |tag| grammar.mode_ids().any(|mode| applies(trailer.tag, mode) && applies(tag, mode));
        if let Some(&(tag, _)) = probing.iter().find(|it| shares_mode(it.0) && nfa.is_rival(trailer, it.1)) {
            let (rule, other) = (grammar.rule(trailer.tag), grammar.rule(tag));
            let message = format!(
                "`{}` has `trailed_by`, so it cannot compete with `{}`, which looks ahead in another way",
                rule.name, other.name
            );
            return Err(Diagnostic::error(&rule.place, message)
                .with_related("a match of this rule can start with the same text", &other.place)
                .with_help("write `followed_by` in place of `trailed_by`, or use `trailed_by` in both rules")
                .into());
        }
    }
    Ok(())
}

/// The rules to blame for an NFA that became too large at the rule `last`.
fn largest(grammar: &Grammar, last: Tag) -> Vec<Tag> {
    if !grammar.is_search {
        return vec![last];
    }
    let size = |rule: &RankedRule| {
        rule.choices().into_iter().map(|it| grammar.patterns[it].measure.size).fold(0, u64::saturating_add)
    };
    heaviest(&Vec::from_iter(grammar.rules.iter().map(size)))
}

/// The rules with at least a quarter of the highest weight, the heaviest first.
fn heaviest(weights: &[u64]) -> Vec<Tag> {
    let least = weights.iter().max().map_or(0, |most| most.div_ceil(4));
    let mut tags =
        Vec::from_iter((0..weights.len() as u32).filter(|&it| weights[it as usize] >= least).map(Tag));
    tags.sort_by_key(|tag| Reverse(weights[tag.0 as usize]));
    tags
}

fn too_large(grammar: &Grammar, culprits: &[Tag], limit: Limit) -> Error {
    const NAMED: usize = 5;
    let excess = limit.excess(&grammar.limits);
    let Some(rule) = culprits.first().map(|&tag| grammar.rule(tag)) else {
        return Error::plain(format!("the grammar {excess}"));
    };
    let mut help = format!("simplify the rule, or raise the limit with `#[lexer({} = N)]`", limit.option());
    if grammar.is_search {
        let names =
            Vec::from_iter(culprits.iter().skip(1).take(NAMED).map(|&tag| grammar.rule(tag).name.as_str()));
        if !names.is_empty() {
            help += &format!("; the rules that add most after it are `{}`", names.join("`, `"));
        }
        help += "; with the usual limits, `lexgen search` runs such rules as they are, and so does a `Lexicon` with the feature `search` of lexgen-core";
    } else if limit != Limit::NfaStates {
        help += "; the lazy DFA (`Lexicon::lazy`, `lexgen tokenize --lazy`) builds states on demand and has no such limit";
    }
    Diagnostic::error(&rule.place, format!("with the rule `{}`, the grammar {excess}", rule.name))
        .with_help(help)
        .with_limit(limit)
        .into()
}

impl Nfa {
    /// Thompson's construction for a regex in `regex-syntax` syntax. The automaton accepts the
    /// regex's set of strings, in UTF-8, with `Tag(0)`.
    ///
    /// # Errors
    /// If the regex is invalid or too large, or has an assertion, which a plain NFA cannot express.
    pub fn from_regex(regex: &str) -> Result<Self, Error> {
        let grammar = Grammar::for_inspection(regex)?;
        let rule = grammar.rule(Tag(0));
        let mut builder = Thompson::new(&grammar.patterns, grammar.limits.max_nfa_states);
        let fragment = builder.fragment(rule.alternatives[0].pattern, false).map_err(|TooLarge| {
            Diagnostic::error(&rule.place, format!("the regex {}", Limit::NfaStates.excess(&grammar.limits)))
        })?;
        let mut nfa = builder.nfa;
        if nfa.nodes.iter().any(|node| node.guard.is_some()) {
            let error = Diagnostic::error(&rule.place, "a plain NFA cannot express an assertion");
            return Err(error.with_help("a run reads the whole word, so `^` and `$` are implied").into());
        }
        nfa.add_start(fragment.start);
        nfa.set_accept(fragment.end, Tag(0));
        Ok(nfa)
    }
}
