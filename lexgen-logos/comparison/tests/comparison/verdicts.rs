//! Random enums, only expanded: the same are refused for a tie, at the same priority.

use std::collections::BTreeSet;

use crate::expand::{Version, derive_logos};
use crate::random::{RandomEnum, scale};

/// The numbers that follow `words` in the messages.
fn priorities(code: &str, words: &str) -> BTreeSet<u64> {
    let number =
        |rest: &str| rest.split(|unit: char| !unit.is_ascii_digit()).next().unwrap().parse().unwrap();
    code.split(words).skip(1).map(number).collect()
}

#[test]
fn the_same_enums_have_ties() {
    let (mut accepted, mut tied) = (0, 0);
    for it in RandomEnum::all().take(100 * scale()) {
        let (peer, ours) =
            (it.expand(logos_codegen::generate), it.expand(|tokens| derive_logos(tokens, Version::Lexgen)));
        if peer.contains("empty string") || peer.contains("universal start state") {
            assert!(ours.contains("empty string") || ours.contains("both match"), "{}", it.text);
            continue;
        }
        let (expected, found) =
            (priorities(&peer, "all at the priority "), priorities(&ours, "have priority "));
        assert_eq!(expected, found, "{}", it.text);
        assert_eq!(peer.contains("compile_error"), ours.contains("compile_error"), "{}", it.text);
        *(if expected.is_empty() { &mut accepted } else { &mut tied }) += 1;
    }
    assert!(accepted > 25 && tied > 5, "{accepted} accepted, {tied} tied");
}
