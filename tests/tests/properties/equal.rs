//! The comparison of two grammars, against running both on all short inputs.

use std::ops::Range;

use fastrand::Rng;
use lexgen_core::Grammar;
use lexgen_inspect::{Item, Listing, Verdict, compare, sample};
use lexgen_runtime::{LexError, Source};
use lexgen_tests::engines::Text;
use lexgen_tests::model::{Command, Model, Outcome};
use lexgen_tests::seeds;

use crate::words::{accepted, grammar_and_words, pattern};

type Items = Vec<(Result<String, LexError>, Range<usize>)>;

/// A small change, which may or may not change the tokens.
fn mutate(rng: &mut Rng, model: &mut Model) {
    let (number, other, mode) =
        (rng.usize(..model.rules.len()), rng.usize(..model.rules.len()), rng.usize(..model.parents.len()));
    let rule = &mut model.rules[number];
    match (rng.u8(..9), rule.alternatives.first_mut()) {
        (0, Some(first)) => first.regex = pattern(rng),
        (1, Some(first)) => first.context = None,
        (2, Some(_)) => {
            rule.outcome = if rule.outcome == Outcome::Skip { Outcome::More } else { Outcome::Skip }
        }
        (3, _) => {
            rule.command = [None, Some(Command::Pop), Some(Command::Push(mode)), Some(Command::Switch(mode))]
                [rng.usize(..4)]
        }
        (4, _) => model.rules.swap(number, other),
        (5, _) => drop(model.rules.remove(number)),
        // Skipping or keeping more at once changes the matches, but often not the tokens.
        _ => {
            let silent = model.rules.iter_mut().filter(|it| !matches!(it.outcome, Outcome::Token(_)));
            silent.flat_map(|it| &mut it.alternatives).for_each(|it| it.regex = format!("(?:{})+", it.regex));
        }
    }
}

/// Checks the verdict on two grammars with the real engine, and returns it.
fn checked<S: Text + Source + ?Sized>(grammars: [&Grammar; 2], words: &[Vec<u8>], context: &str) -> Verdict {
    let lexicons = grammars.map(|grammar| S::lexicon(grammar, true).unwrap());
    let lex = |input: &[u8]| -> [Items; 2] {
        lexicons.each_ref().map(|lexicon| {
            let items = lexicon.lexer(S::from_bytes(input)).spanned();
            items.map(|(item, span)| (item.map(|it| lexicon.name(it.kind()).to_owned()), span)).collect()
        })
    };
    let differs = |input: &&Vec<u8>| matches!(lex(input), [first, second] if first != second);
    let len =
        |input: &[u8]| if S::IS_TEXT { str::from_utf8(input).unwrap().chars().count() } else { input.len() };
    let (comparison, shortest) = (compare(grammars).unwrap(), words.iter().find(differs));
    match &comparison.verdict {
        Verdict::Different(difference) => {
            let (input, results) = (&difference.input, lex(&difference.input));
            assert_ne!(results[0], results[1], "{difference:?}\n{context}");
            for (items, shown) in results.iter().zip(&difference.results) {
                let items = items.iter().map(|(item, span)| {
                    (
                        item.as_ref().map_or_else(
                            |error| Item::Error(error.kind(), error.message()),
                            |name| Item::Token(name),
                        ),
                        span.clone(),
                    )
                });
                assert_eq!(&Listing::new(input, items), shown, "{context}");
            }
            let may_be_longer = comparison.caveats.iter().any(|it| it.contains("shorter"));
            assert!(
                may_be_longer || shortest.is_none_or(|it| len(it) >= len(input)),
                "{shortest:?} beats {input:?}\n{context}"
            );
        }
        Verdict::Equal => {
            let samples: Vec<_> =
                grammars.iter().flat_map(|it| sample(it, None, 0).unwrap().inputs).collect();
            assert_eq!(shortest.or(samples.iter().find(differs)), None, "{context}");
        }
        Verdict::Undecided(reason) => {
            assert!(shortest.is_none() || reason.contains("Unicode"), "{shortest:?}\n{context}")
        }
    }
    comparison.verdict
}

#[test]
fn the_verdict_on_a_mutant_is_that_of_brute_force() {
    let (mut equal, mut different, mut undecided) = (0, 0, 0);
    for seed in seeds(24) {
        let mut rng = Rng::with_seed(seed);
        let (model, words) = grammar_and_words(&mut rng);
        let mut mutant = model.clone();
        mutate(&mut rng, &mut mutant);
        let [Some(mut first), Some(mut second)] = [&model, &mutant].map(accepted) else {
            continue;
        };
        let (is_search, max_depth) = (rng.u8(..8) == 0, if rng.u8(..8) == 0 { 2 } else { 1000 });
        for grammar in [&mut first, &mut second] {
            (grammar.is_search, grammar.limits.max_depth, grammar.limits.max_states) =
                (is_search, max_depth, 5000);
        }
        second.keeps_bom = rng.u8(..16) == 0;
        let check = if model.is_bytes { checked::<[u8]> } else { checked::<str> };
        match check([&first, &second], &words, &format!("seed {seed}\n{model}\n{mutant}")) {
            Verdict::Equal => equal += 1,
            Verdict::Different(_) => different += 1,
            Verdict::Undecided(_) => undecided += 1,
        }
    }
    println!("{equal} equal, {different} different, {undecided} undecided");
    assert!(equal.min(different) > 3 * undecided, "{equal} {different} {undecided}");
}

/// The shortest difference, or a word for any other verdict.
fn verdict(first: &str, second: &str) -> String {
    let text =
        |rules: &str| if rules.contains("enum") { rules.to_owned() } else { format!("enum T; {rules}") };
    let grammars = [first, second].map(|rules| Grammar::from_text(&text(rules)).unwrap());
    match checked::<str>(grammars.each_ref(), &[], &format!("{first}\n{second}")) {
        Verdict::Equal => "equal".to_owned(),
        Verdict::Different(difference) => String::from_utf8(difference.input).unwrap(),
        Verdict::Undecided(_) => "undecided".to_owned(),
    }
}

#[test]
fn refactorings_that_change_the_matches_are_proved() {
    let nested = |body| {
        format!(
            r#"A = "a"; skip "(" -> push(C); mode C {{ skip "(" -> push(C); skip ")" -> pop; skip {body}; }}"#
        )
    };
    for (first, second) in [
        (r#"skip " "; A = "a";"#, r#"A = "a"; skip r" +";"#),
        (r#"A = r"a\b";"#, r#"A = "a" not_followed_by r"\w";"#),
        (r#"A = "a" trailed_by "b"; B = "b";"#, r#"A = "a" followed_by "b"; B = "b";"#),
        (r#"T = until ";"; S = ";";"#, r#"T = r"[^;]+"; S = ";";"#),
        (r#"A = "a" followed_by r"b|cd*";"#, r#"A = "a" followed_by "b" | "a" followed_by "c";"#),
        (&nested(r#"r"[^()]""#), &nested(r#"r"[^()]+""#)),
        (
            r#"A = "a" -> push(M); mode M { B = "b" -> pop; }"#,
            r#"A = "a" -> push(N); mode N { B = "b" -> pop; }"#,
        ),
        (r#"A = "a" -> switch(M); mode M { A = "a" -> switch(Main); }"#, r#"A = "a";"#),
    ] {
        assert_eq!(verdict(first, second), "equal", "{first}");
    }
}

#[test]
fn differences_are_found_however_deep_they_lie() {
    // Only `a` reaches the third mode, and the difference shows when the lexer is back in it.
    let deep = |end| {
        format!(
            r#"A = "a" -> push(M); mode M {{ A = "a" -> push(N); }} mode N {{ A = "a" -> push(O); X = "x" -> pop; }}
        mode O {{ A = "a" -> push(O); skip "b" -> pop; {end} }}"#
        )
    };
    let limited = |depth| format!(r#"#[lexer(max_depth = {depth})] enum T; A = "a" -> push(Main);"#);
    for (first, second, input) in [
        (r#"A = r"a{1,30}";"#, r#"A = r"a{1,31}";"#, &*"a".repeat(31)),
        (r#"A = "a" followed_by r"b*c";"#, r#"A = "a" followed_by r"b{0,3}c";"#, "abbbbc"),
        (r#"more "a"; B = "b"; skip end;"#, r#"skip "a"; B = "b";"#, "a"),
        (r#"error("no") "a";"#, r#"error("no") "a" | "b";"#, "b"),
        (r#"A = "a"; E = end;"#, r#"A = "a";"#, ""),
        (r#"A = r"\p{L}";"#, r#"A = r"[\p{L}--ж]";"#, "ж"),
        (r#"A = "a" trailed_by "bb"; B = "ab";"#, r#"A = "a" followed_by "bb"; B = "ab";"#, "abb"),
        (
            r#"#[lexer(end_per_mode)] enum T; more "a"; E = end;"#,
            r#"#[lexer(end_per_mode)] enum T; skip "a"; E = end;"#,
            "ab",
        ),
        ("enum T;", "#[lexer(keep_bom)] enum T;", "\u{FEFF}"),
        (&deep(""), &deep(r#"X = "xyz";"#), "aaaxyz"),
        (&limited(40), &limited(50), &"a".repeat(41)),
    ] {
        assert_eq!(verdict(first, second), input, "{first}");
    }
}
