//! An overlapping search gives for each rule what a search with that rule alone gives.

use fastrand::Rng;
use lexgen_core::{Grammar, OverlappingSearch};
use lexgen_tests::model::{Model, Outcome};
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Features};
use lexgen_tests::{ERROR, Item, seeds};

fn streamed(search: &OverlappingSearch, input: &[u8], chunk_len: usize) -> Vec<Item> {
    let (mut stream, mut items) = (search.stream(), Vec::new());
    for chunk in input.chunks(chunk_len).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => stream.push(chunk),
            None => stream.finish(),
        }
        items.extend(
            stream.matches().map(|(it, span)| (it.name().to_owned(), span.start as usize..span.end as usize)),
        );
    }
    items
}

#[test]
fn random_rules_find_what_brute_force_finds_for_each() {
    let mut compared = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let features = Features { modes: false, ..Features::random(rng) };
        let mut model = random::grammar(rng, features);
        model.rules.retain(|rule| !rule.alternatives.is_empty());
        model.rules.iter_mut().for_each(|rule| (rule.command, rule.priority) = (None, 0));
        let search = OverlappingSearch::new(&Grammar::from_text(&model.to_string()).unwrap()).unwrap();
        let input = random::input(rng, 40, model.is_bytes);
        let mut expected = Vec::new();
        for rule in model.rules.iter().filter(|rule| matches!(rule.outcome, Outcome::Token(_))) {
            let alone = Model { rules: vec![rule.clone()], ..model.clone() };
            expected.extend(Oracle::new(&alone).lex(&input).into_iter().filter(|it| it.0 != ERROR));
        }
        expected.sort_by_key(|it| it.1.start);
        let found = Vec::from_iter(search.matches(&input).map(|(it, span)| (it.name().to_owned(), span)));
        assert_eq!(found, expected, "\"{}\" in {model}", input.escape_ascii());
        assert_eq!(
            streamed(&search, &input, rng.usize(1..4)),
            expected,
            "\"{}\" in {model}",
            input.escape_ascii()
        );
        compared += expected.len();
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn a_byte_that_is_not_utf8_is_no_character() {
    let search = OverlappingSearch::new(&Grammar::from_text(r#"enum T; A = r"\bk.+";"#).unwrap()).unwrap();
    let input = b"k1\xE9k2\xF0\x9F k\xC3\xA9\xC3";
    let expected = [0..2, 3..5, 8..11].map(|span| ("A".to_owned(), span));
    [1, 99].into_iter().for_each(|len| assert_eq!(streamed(&search, input, len), expected));
}

#[test]
fn a_stream_holds_only_what_may_still_match() {
    let search =
        OverlappingSearch::new(&Grammar::from_text(r#"enum T; A = r"(?s)<.*?key";"#).unwrap()).unwrap();
    let mut stream = search.stream();
    for (chunk, count, pending) in [("text ", 0, 0), ("a <b", 0, 2), (" key", 1, 0), (" <", 0, 1)] {
        stream.push(chunk);
        assert_eq!((stream.matches().count(), stream.pending_len()), (count, pending));
    }
}
