//! `cases/tokens.jsonl` through generated code and every engine.

use lexgen_core::Grammar;
use lexgen_tests::engines::Engines;
use lexgen_tests::{Item, assert_same, named, seeds};
use serde_json::Value;

fn cases() -> impl Iterator<Item = Value> {
    include_str!("../cases/tokens.jsonl").lines().map(|line| serde_json::from_str(line).unwrap())
}

// One case has a rule that matches nothing.
#[allow(deprecated)]
fn generated(id: &str) -> fn(&str) -> Vec<Item> {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"))
}

fn text<'v>(case: &'v Value, field: &str) -> &'v str {
    case[field].as_str().unwrap()
}

#[test]
fn each_case_gives_its_tokens_or_is_refused() {
    for case in cases() {
        if let Some(word) = case["refused"].as_str() {
            let error = Grammar::from_text(text(&case, "spec")).unwrap_err();
            assert!(error.diagnostics()[0].message().contains(word), "{error}");
            continue;
        }
        let expected: Vec<(String, usize, usize)> = serde_json::from_value(case["expect"].clone()).unwrap();
        let expected: Vec<Item> = expected.into_iter().map(|(name, start, end)| (name, start..end)).collect();
        Engines::new(text(&case, "spec")).check(text(&case, "input"), &expected);
        assert_eq!(generated(text(&case, "id"))(text(&case, "input")), expected);
    }
    assert_eq!(cases().count(), 37);
}

/// Seams fall at tenths of a short input, and a block ends near 32,000 bytes. Shifting moves each token across them.
#[test]
fn engines_agree_when_a_case_is_repeated_and_shifted() {
    for (number, case) in (0..).zip(cases().filter(|case| case.get("expect").is_some())) {
        let (engines, input) = (Engines::<str>::new(text(&case, "spec")), text(&case, "input"));
        let shifted = input
            .char_indices()
            .step_by(2)
            .take(seeds(6).end.min(6) as usize)
            .map(|(shift, _)| (shift, 600 + 13 * shift));
        for (shift, len) in shifted.chain(seeds(12).contains(&number).then_some((0, 34_000))) {
            let glue = ["", "\n", " "][shift % 3];
            let long = input[shift..].to_owned() + &format!("{glue}{input}").repeat(len / input.len());
            let expected = engines.textbook(&long);
            engines.check(&long, &expected);
            assert_same(&generated(text(&case, "id"))(&long), &expected, || case["id"].to_string());
        }
    }
}
