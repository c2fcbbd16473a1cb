//! The samples of a grammar, against what all short inputs reach. They are also inputs for every engine.

use std::collections::HashSet;

use fastrand::Rng;
use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::automata::closure::Keying;
use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::{Dfa, DfaState};
use lexgen_compiler::pipeline::RuleNfa;
use lexgen_compiler::tables::word_ranges;
use lexgen_core::{Grammar, Lexicon};
use lexgen_inspect::sample;
use lexgen_tests::engines::{Engines, Text};
use lexgen_tests::model::Outcome;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Features};
use lexgen_tests::seeds;

use crate::words::grammar_and_words;

#[derive(Debug, PartialEq, Eq, Hash)]
enum Reached {
    Rule(String),
    /// A state, and a class of symbols or the answer to a fork.
    Transition(DfaState, usize),
}

/// Follows the engine through inputs, and notes what the DFA does from each place where a match is tried. Every rule
/// of the grammar must give a token, so that the engine stops at all those places.
struct Meter<'g, S: ?Sized> {
    grammar: &'g Grammar,
    lexicon: Lexicon<S>,
    dfa: Dfa,
    classes: ByteClasses,
    words: Vec<u8>,
}

impl<'g, S: Text + ?Sized> Meter<'g, S> {
    fn new(grammar: &'g Grammar) -> Self {
        let nfa = RuleNfa::over_characters(grammar).unwrap();
        let dfa = nfa.determinize(grammar, Keying::ImportantStates).unwrap().minimize();
        let (lexicon, classes) = (S::lexicon(grammar, true).unwrap(), ByteClasses::of_dfa(&dfa));
        Self { grammar, lexicon, dfa, classes, words: word_ranges() }
    }

    fn reached(&self, inputs: &[Vec<u8>]) -> HashSet<Reached> {
        let mut reached = HashSet::new();
        for input in inputs {
            let text = input.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| S::IS_TEXT).unwrap_or(input);
            let mut lexer = self.lexicon.lexer(S::from_bytes(input));
            while let (mode, Some(item)) = (lexer.mode(), lexer.next()) {
                reached.extend(item.map(|token| Reached::Rule(self.lexicon.name(token.kind()).to_owned())));
                let mode = self.grammar.modes.iter().position(|it| self.lexicon.mode(&it.name) == Some(mode));
                let start = lexer.span().start - (input.len() - text.len());
                if start < text.len() {
                    self.run(self.dfa.starts[mode.unwrap()], text, start, &mut reached);
                }
            }
        }
        reached
    }

    /// Returns whether the run was a probe that matched.
    fn run(
        &self,
        mut next: Option<DfaState>,
        text: &[u8],
        mut at: usize,
        reached: &mut HashSet<Reached>,
    ) -> bool {
        while let Some(state) = next {
            let answer = match self.dfa.label(state) {
                Label::Found => return true,
                Label::Look(look) => look.holds(&text[..at], &text[at..], &self.words),
                Label::Probe => self.run(self.dfa.next(state, PROBE), text, at, reached),
                Label::Pass | Label::Accept(_) => {
                    let Some((onward, len)) = self.dfa.read(state, &text[at..]) else { break };
                    let unit = || str::from_utf8(&text[at..at + len]).unwrap().chars().next().unwrap();
                    let symbol = self.dfa.alphabet.as_ref().map_or(text[at], |it| it.symbol(unit()));
                    reached.insert(Reached::Transition(state, self.classes.class(symbol)));
                    (next, at) = (onward, at + len);
                    continue;
                }
            };
            reached.insert(Reached::Transition(state, answer.into()));
            next = self.dfa.next(state, if answer { YES } else { NO });
        }
        false
    }
}

#[test]
fn samples_reach_all_that_any_short_input_reaches() {
    fn check<S: Text + ?Sized>(spec: &str, words: &[Vec<u8>], seed: u64) -> bool {
        let mut grammar = Grammar::from_text(spec).unwrap();
        grammar.limits_mut().max_states = 100_000;
        let (samples, meter) = (sample(&grammar, None, seed).unwrap(), Meter::<S>::new(&grammar));
        let (reached, possible) = (meter.reached(&samples.inputs), meter.reached(words));
        let missed: Vec<_> = possible.difference(&reached).collect();
        assert!(missed.is_empty() || !samples.is_exhaustive, "seed {seed} misses {missed:?} of\n{spec}");
        // A rule whose `pop` fails wins without giving its token.
        let silent =
            grammar.rules.iter().filter(|it| spec.contains("pop") || samples.missed_rules.contains(&it.name));
        let silent: Vec<_> = silent.map(|it| &it.name).collect();
        for rule in &grammar.rules {
            let is_reached = reached.contains(&Reached::Rule(rule.name.clone()));
            assert!(is_reached || silent.contains(&&rule.name), "{} of\n{spec}", rule.name);
            assert!(
                !is_reached || !samples.is_exhaustive || !samples.missed_rules.contains(&rule.name),
                "{spec}"
            );
        }
        samples.is_exhaustive
    }
    let is_exhaustive = seeds(12).map(|seed| {
        let (mut model, words) = grammar_and_words(&mut Rng::with_seed(seed));
        (0..)
            .zip(&mut model.rules)
            .for_each(|(number, rule)| rule.outcome = Outcome::Token(format!("R{number}")));
        (if model.is_bytes { check::<[u8]> } else { check::<str> })(&model.to_string(), &words, seed)
    });
    let (exhaustive, others): (Vec<_>, Vec<_>) = is_exhaustive.partition(|&it| it);
    println!("{} exhaustive, {} not", exhaustive.len(), others.len());
    assert!(exhaustive.len() > 5 * others.len());
}

#[test]
fn every_engine_agrees_with_the_oracle_on_the_samples_of_random_grammars() {
    fn check<S: Text + ?Sized>(spec: &str, oracle: &mut Oracle<'_>, seed: u64) {
        let (engines, mut grammar) = (Engines::<S>::new(spec), Grammar::from_text(spec).unwrap());
        grammar.limits_mut().max_states = 2000;
        for input in sample(&grammar, None, seed).unwrap().inputs {
            engines.check(S::from_bytes(&input), &oracle.lex(&input));
        }
    }
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let features = Features::random(&mut rng);
        let model = random::grammar(&mut rng, features);
        (if model.is_bytes { check::<[u8]> } else { check::<str> })(
            &model.to_string(),
            &mut Oracle::new(&model),
            seed,
        );
    }
}

#[test]
fn every_engine_agrees_on_the_samples_of_example_grammars() {
    for spec in [
        include_str!("../../../examples/grammars/json.lexgen"),
        include_str!("../../../examples/grammars/xml.lexgen"),
    ] {
        let (engines, samples) =
            (Engines::<str>::new(spec), sample(&Grammar::from_text(spec).unwrap(), None, 0).unwrap());
        assert!(samples.is_exhaustive && samples.missed_rules.is_empty(), "{:?}", samples.missed_rules);
        for input in samples.inputs.iter().map(|input| str::from_utf8(input).unwrap()) {
            engines.check(input, &engines.textbook(input));
        }
    }
}

#[test]
fn a_failed_match_may_span_several_pushes() {
    let grammar = Grammar::from_text(r#"enum T; A = "a" -> push(Main); B = "aaaab";"#).unwrap();
    let transitions = sample(&grammar, None, 0).unwrap().transitions;
    assert_eq!(transitions.reached, transitions.total);
}
