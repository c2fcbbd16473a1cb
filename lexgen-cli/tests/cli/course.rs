//! The constructions of a course, in the library and on the command line, against brute force.

use std::collections::BTreeSet;

use lexgen_core::course::{Automaton, Format, RegexSyntax};
use regex::Regex;

use crate::paper::{ENDS_IN_01, Paper, with_file, words};
use crate::sandbox::assert_has;

fn random(seed: u64) -> (Paper, Automaton) {
    let paper = Paper::random(seed);
    let automaton = Automaton::parse(paper.to_file()).unwrap();
    (paper, automaton)
}

/// The automaton as the brute-force runner wants it.
fn on_paper(automaton: &Automaton) -> Paper {
    let names: Vec<_> = automaton.states().into_iter().map(str::to_owned).collect();
    assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), names.len());
    let named = |states: Vec<usize>| states.iter().map(|&it| names[it].clone()).collect();
    let edges = automaton.transitions().into_iter();
    let edges = edges.map(|it| [names[it.from].clone(), it.symbol.unwrap_or_default(), names[it.to].clone()]);
    Paper {
        starts: named(automaton.starts()),
        finals: named(automaton.accepting()),
        edges: edges.collect(),
        names,
    }
}

#[test]
fn each_operation_has_the_language_that_it_should() {
    let words = words("abé", 4);
    for seed in 0..60 {
        let ((first, a), (second, b)) = (random(seed), random(seed * 7 + 3));
        let results = [
            a.without_epsilons(),
            a.with_alphabet("éba").unwrap().complement(),
            a.reverse(),
            a.union(&b),
            a.intersection(&b),
            a.difference(&b),
        ];
        let results = results.map(|result| on_paper(&result.unwrap()));
        assert!(results[0].edges.iter().all(|edge| !edge[1].is_empty()));
        for word in &words {
            let (x, y) = (first.accepts(word), second.accepts(word));
            let expected =
                [x, !x, first.accepts(&word.chars().rev().collect::<String>()), x || y, x && y, x && !y];
            assert_eq!(results.each_ref().map(|it| it.accepts(word)), expected, "{seed} {word:?}");
            assert_eq!(a.accepts(word), x);
        }
    }
}

#[test]
fn the_regex_of_an_automaton_matches_its_words() {
    let words = words("abé", 4);
    for seed in 0..150 {
        let (paper, nfa) = random(seed);
        let nfa = if seed % 3 == 0 { nfa.determinize().unwrap() } else { nfa };
        let order = if seed % 2 == 0 { nfa.states() } else { Vec::new() };
        let regex = |syntax| nfa.eliminate_states(&order, syntax).unwrap().regex;
        let usual = Regex::new(&format!("^(?:{})$", regex(RegexSyntax::Usual))).unwrap();
        words
            .iter()
            .for_each(|word| assert_eq!(usual.is_match(word), paper.accepts(word), "{seed} {word:?}"));
        for syntax in [RegexSyntax::Textbook, RegexSyntax::Book] {
            let back = Automaton::from_regex(&regex(syntax), syntax).unwrap();
            assert_eq!(back.distinguishing_word(&nfa).unwrap(), None, "{seed}");
        }
    }
}

#[test]
fn a_regex_reads_back_whatever_its_symbols_are() {
    let symbols = ('\0'..='\x7F')
        .chain("ελϵΛ∅∪·∘Σ⁺\u{A0}\u{301}".chars())
        .map(|it| format!("'{}'", it.escape_unicode()));
    let symbols = symbols.chain([r"[\(-/∪]", r"[^a]", r"[\w]"].map(str::to_owned));
    let edges: Vec<_> = symbols.enumerate().map(|(n, symbol)| format!("{n} {symbol} {}\n", n + 1)).collect();
    let nfa = Automaton::parse(format!("start: 0\naccept: {}\n{}", edges.len(), edges.concat())).unwrap();
    for syntax in [RegexSyntax::Usual, RegexSyntax::Textbook, RegexSyntax::Book] {
        let back = Automaton::from_regex(&nfa.to_regex(syntax).unwrap(), syntax).unwrap();
        assert_eq!(back.distinguishing_word(&nfa).unwrap(), None, "{syntax:?}");
    }
}

#[test]
fn round_k_separates_the_states_that_a_word_of_k_symbols_does() {
    for seed in 0..80 {
        let nfa = random(seed).1;
        let (mut dfa, rounds) = (on_paper(&nfa.determinize().unwrap()), nfa.minimization_rounds().unwrap());
        dfa.names.push("dead".to_owned());
        let accepts = |state: usize, word: &str| dfa.accepts_from(&dfa.names[state..=state], word);
        for (k, round) in rounds.iter().enumerate() {
            let words = words("abé", k);
            let verdicts = |&state: &usize| words.iter().map(|word| accepts(state, word)).collect::<Vec<_>>();
            let kinds = |states: &[usize]| states.iter().map(verdicts).collect::<BTreeSet<_>>().len();
            assert!(round.groups.iter().all(|group| kinds(group) == 1), "{seed}");
            assert_eq!(kinds(&round.groups.concat()), round.groups.len(), "{seed}");
            for split in &round.splits {
                let [first, second] = split.groups.map(|it| round.groups[it][0]);
                assert_eq!(split.word.chars().count(), k);
                assert_ne!(accepts(first, &split.word), accepts(second, &split.word), "{seed}");
                assert_eq!(accepts(first, &split.word), accepts(split.ends[0], ""));
            }
        }
        // Each pair of states that ends up apart has got exactly one word.
        let pairs = |round: &lexgen_core::course::Round| {
            round
                .splits
                .iter()
                .map(|it| round.groups[it.groups[0]].len() * round.groups[it.groups[1]].len())
                .sum::<usize>()
        };
        let last = &rounds[rounds.len() - 1].groups;
        let apart = (last.concat().len().pow(2) - last.iter().map(|it| it.len().pow(2)).sum::<usize>()) / 2;
        assert_eq!(rounds.iter().map(pairs).sum::<usize>(), apart, "{seed}");
        assert!((0..=1).contains(&(last.len() - nfa.minimize().unwrap().states().len())), "{seed}");
    }
}

#[test]
fn the_subset_steps_replay_the_construction() {
    for seed in 0..80 {
        let nfa = random(seed).1;
        let edges = nfa.transitions();
        let targets = |states: &[usize], symbol: Option<&str>| -> BTreeSet<_> {
            edges
                .iter()
                .filter(|it| states.contains(&it.from) && it.symbol.as_deref() == symbol)
                .map(|it| it.to)
                .collect()
        };
        let (mut sets, steps) = (Vec::<Vec<usize>>::new(), nfa.subset_steps().unwrap());
        for step in &steps {
            let mut reached = match step.from {
                None => nfa.starts().into_iter().collect(),
                Some(from) => targets(&sets[from], Some(&step.symbol)),
            };
            assert!(reached.iter().eq(&step.moved));
            (0..5).for_each(|_| reached.extend(targets(&Vec::from_iter(reached.clone()), None)));
            assert!(reached.iter().eq(&step.closure));
            assert_eq!(step.is_new, !sets.contains(&step.closure));
            sets.extend(step.is_new.then(|| step.closure.clone()));
            assert_eq!((&sets[step.to], step.worklist.end), (&step.closure, sets.len()));
        }
        assert_eq!(steps.len(), 1 + nfa.determinize().unwrap().transitions().len());
    }
}

#[test]
fn the_command_line_gives_what_the_library_does() {
    let (first, second) = (random(7), random(11));
    let sandbox = with_file("a.nfa", first.0.to_file());
    sandbox.write("b.nfa", second.0.to_file());
    let (a, b) = (first.1, second.1);
    let results = [
        ("convert a.nfa --to epsilon-free", a.without_epsilons()),
        ("apply complement a.nfa --alphabet [x-z]", a.with_alphabet("xyz").unwrap().complement()),
        ("apply reverse a.nfa", a.reverse()),
        ("apply union a.nfa b.nfa", a.union(&b)),
        ("apply intersection a.nfa b.nfa", a.intersection(&b)),
        ("apply difference b.nfa a.nfa --to minimal", b.difference(&a).unwrap().minimize()),
    ];
    for (command, result) in results {
        let expected = result.unwrap().write(Format::Nfa).unwrap();
        assert_eq!(sandbox.run(&format!("{command} --format nfa")).clean(), expected);
    }
}

#[test]
fn steps_name_what_is_left_out_and_the_dead_state() {
    let sandbox = with_file("a.nfa", "start: p\naccept: q\np a q\nlost a p");
    let out = sandbox.run("convert a.nfa --to minimal --steps").clean();
    assert_has(
        &out,
        &[
            "No word leads to {lost}",
            "Round 0: {p,dead} {q}",
            "\"a\" is accepted from {p}, but not from {dead}",
        ],
    );
    assert_has(&sandbox.run("convert a.nfa --steps").clean(), &["move({p}, a) = {q}", "DFA: 2 states"]);
    assert_eq!(sandbox.run("apply intersection a b --to regex --textbook").clean(), "∅\n");
}

#[test]
fn what_cannot_be_done_is_refused() {
    let sandbox = with_file("a.nfa", ENDS_IN_01);
    let refusals = [
        ("apply union a.nfa", "takes two"),
        ("apply reverse a.nfa a.nfa", "takes one"),
        ("apply difference --regex a a.nfa", "which operand is the first"),
        ("apply union (aaa)* (aaaaa)* --max-states 10", "the product needs more than 10"),
        ("convert a.nfa --to regex --eliminate q9", "no state `q9`"),
        ("convert a.nfa --to regex --format dot", "`--format` is for an automaton"),
        ("convert a.nfa --eliminate q0", "is for `--to regex`"),
        ("convert a.nfa --steps --format json", "leave out `--format`"),
        ("convert a.nfa --steps --to nfa", "`--steps` is for"),
        ("apply complement [ab]*a[ab]{8} --to regex", "too large"),
    ];
    for (command, phrase) in refusals {
        sandbox.run(command).says(2, &[phrase]);
    }
}
