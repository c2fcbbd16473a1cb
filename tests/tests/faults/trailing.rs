//! What a scanner from lex needs: `trailed_by` and `end_per_mode`.

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::internal::Engine;
use lexgen_tests::engines::{Engines, Text};
use lexgen_tests::model::Model;
use lexgen_tests::oracle::{Oracle, is_lazy, parse};
use lexgen_tests::random::{self, Features};
use lexgen_tests::{seeds, show};

#[track_caller]
fn tokens(options: &str, rules: &str, input: &str) -> String {
    let engines = Engines::<str>::new(&format!("{options} enum Token; {rules}"));
    let items = engines.textbook(input);
    engines.check(input, &items);
    show(&items)
}

#[test]
fn the_context_counts_toward_the_length() {
    let rules = r#"Three = "abc"; Two = "ab" trailed_by "cd"; Five = "abcde"; One = r".";"#;
    assert_eq!(tokens("", rules, "abcd"), "Two 0..2, One 2..3, One 3..4");
    assert_eq!(tokens("", rules, "abcx"), "Three 0..3, One 3..4");
    assert_eq!(tokens("", rules, "abcde"), "Five 0..5");
    let rules = r#"Long = r"a+" trailed_by r"a+b"; One = r".";"#;
    assert_eq!(tokens("", rules, "aaab"), "Long 0..2, One 2..3, One 3..4");
}

#[test]
fn only_the_mode_where_the_input_ends_has_its_end_rule_run() {
    let rules = r#"more "m"; A = "a" -> push(A); B = "b" -> push(B); C = "c" -> push(C); End = end;
        mode A {} mode B { InB = end; } mode C { InC = end -> switch(Main); }"#;
    let tokens = |input| tokens("#[lexer(end_per_mode)]", rules, input);
    assert_eq!(tokens("m"), "End 1..1");
    assert_eq!(tokens("a"), "A 0..1");
    assert_eq!(tokens("b"), "B 0..1, InB 1..1");
    assert_eq!(tokens("c"), "C 0..1, InC 1..1, End 1..1");
}

fn agrees_with_oracle<S: Text + ?Sized>(model: &Model, rng: &mut Rng) {
    let (engines, mut oracle) = (Engines::<S>::new(&model.to_string()), Oracle::new(model));
    for len in [0, 1, 2, 4, 6, 9, 14, 25, 40] {
        let input = random::input(rng, len, model.is_bytes);
        engines.check(S::from_bytes(&input), &oracle.lex(&input));
    }
    let long = random::input(rng, 900, model.is_bytes);
    engines.check(S::from_bytes(&long), &engines.textbook(S::from_bytes(&long)));
}

#[test]
fn random_grammars_agree_with_the_oracle() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let features = Features { contexts: false, ..Features::random(&mut rng) };
        let grammar = random::grammar(&mut rng, features);
        let mut model = Model { contexts_count: true, has_end_per_mode: rng.bool(), ..grammar };
        for alternative in model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            let context = random::regex(&mut rng, Features { lazy: false, ..features }, 2);
            let is_trailed = rng.bool() && !is_lazy(&parse(&alternative.regex));
            alternative.context = is_trailed.then_some((context, true));
        }
        match model.is_bytes {
            true => agrees_with_oracle::<[u8]>(&model, &mut rng),
            false => agrees_with_oracle::<str>(&model, &mut rng),
        }
    }
}

#[test]
fn long_contexts_and_long_rivals_take_linear_time() {
    for rules in [
        r#"A = "a" trailed_by r"a*";"#,
        r#"A = "a" trailed_by "a"; B = r"a+b"; C = "a";"#,
        r#"A = r"a+" trailed_by r"a*b"; C = "a";"#,
    ] {
        let engines = Engines::<str>::new(&format!("enum Token; {rules}"));
        for lexicon in [&engines.eager, &engines.lazy] {
            let [few, many] = [1_000, 10_000].map(|len| {
                let text = "a".repeat(len);
                let mut lexer = lexicon.lexer(&text).with_engine(Engine::Textbook);
                assert_eq!(lexer.by_ref().flatten().count(), len);
                lexer.steps()
            });
            assert!(few >= 1_000 && many < 13 * few, "{rules}: {few} steps grew to {many}");
        }
    }
}

#[test]
fn what_cannot_be_combined_with_it_is_refused() {
    let error = |rules: &str| {
        let lexicon = Grammar::from_text(&format!("enum Token; {rules}")).and_then(|it| Lexicon::lazy(&it));
        lexicon.err().map(|error| error.diagnostics()[0].message().to_owned())
    };
    let clash = "`A` has `trailed_by`, so it cannot compete with `B`, which looks ahead in another way";
    assert_eq!(error(r#"A = "a" trailed_by "b"; B = "ab" followed_by "c";"#).unwrap(), clash);
    assert_eq!(error(r#"A = "a" trailed_by "b"; mode M: Main { B = until "c"; }"#).unwrap(), clash);
    assert_eq!(error(r#"A = "ax" trailed_by "b"; B = "a" followed_by "x"; mode M { C = until "c"; }"#), None);
    let lazy = "a choice with `trailed_by` cannot have a lazy repetition";
    assert_eq!(error(r#"A = r"a+?" trailed_by "b";"#).unwrap(), lazy);
}
