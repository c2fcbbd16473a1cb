//! `cases/ends.jsonl` on every engine: where `until` ends a token, and what an `end` rule hands on.

use lexgen_tests::Item;
use lexgen_tests::engines::Engines;

#[test]
fn each_case_gives_its_tokens() {
    for line in include_str!("../../cases/ends.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let expected: Vec<(String, usize, usize)> = serde_json::from_value(case["expect"].clone()).unwrap();
        let expected: Vec<Item> = expected.into_iter().map(|(name, start, end)| (name, start..end)).collect();
        Engines::new(case["spec"].as_str().unwrap()).check(case["input"].as_str().unwrap(), &expected);
    }
}
