//! Random enums on random inputs: the same tokens, errors, spans and extras.

#![allow(dead_code, reason = "not every enum uses all its variants")]
#![allow(deprecated, clippy::duplicated_attributes, reason = "random enums draw warnings")]

use std::ops::Range;

use fastrand::Rng;

use crate::random::{ASSERTIONS, CHARACTERS, reads_bytes};

on_both!("both/subjects.rs");

pub struct Subject {
    text: &'static str,
    trace: fn(&[u8], bool) -> Vec<Step>,
}

#[derive(Debug, PartialEq)]
pub struct Step {
    item: Option<String>,
    span: Range<usize>,
    extras: usize,
}

fn steps(next: &mut dyn FnMut() -> Step) -> Vec<Step> {
    let mut steps = vec![next()];
    while steps[steps.len() - 1].item.is_some() {
        steps.push(next());
    }
    steps.push(next());
    steps
}

/// Pieces of the enum's own patterns make long matches and near misses likely.
fn input(rng: &mut Rng, subject: &Subject, pieces: usize) -> Vec<u8> {
    let strings = subject.text.split('"').skip(1).step_by(2);
    let words: Vec<_> = strings.flat_map(|it| it.split(|unit: char| unit.is_ascii_punctuation())).collect();
    let piece = |_| match rng.u8(..16) {
        0 if reads_bytes(subject.text) => vec![[0xFF, 0xC3, 0xA9, 0xE2][rng.usize(..4)]],
        0..8 => CHARACTERS[rng.usize(..CHARACTERS.len())].repeat(rng.usize(1..3)).into_bytes(),
        _ => words[rng.usize(..words.len())].into(),
    };
    (0..pieces).flat_map(piece).collect()
}

/// Returns how many tokens and how many errors of several bytes there were.
fn compare(is_partial: bool, lengths: impl Iterator<Item = usize> + Clone) -> (usize, usize) {
    let (mut rng, mut tokens, mut long_errors) = (Rng::with_seed(12), 0, 0);
    for (peer, ours) in on_logos::SUBJECTS.iter().zip(on_ours::SUBJECTS) {
        // Known differences: logos takes the end of a partial input for the end that `$` means, and
        // beside other assertions it may wait for a byte that cannot matter.
        if is_partial && ASSERTIONS.iter().any(|it| peer.text.contains(&it.escape_default().to_string())) {
            continue;
        }
        for pieces in lengths.clone() {
            let input = input(&mut rng, peer, pieces);
            let (expected, found) = ((peer.trace)(&input, is_partial), (ours.trace)(&input, is_partial));
            let difference = expected.iter().zip(&found).find(|(expected, found)| expected != found);
            if let Some((expected, found)) = difference {
                let rest = input[expected.span.start.min(found.span.start)..].escape_ascii().to_string();
                panic!("logos: {expected:?}\nours: {found:?}\nat b\"{rest:.80}\" with\n{}", peer.text);
            }
            for (item, span) in expected.iter().filter_map(|step| Some((step.item.as_ref()?, &step.span))) {
                tokens += usize::from(item.starts_with("Ok"));
                long_errors += usize::from(item.starts_with("Err") && span.len() > 4);
            }
        }
    }
    (tokens, long_errors)
}

#[test]
fn short_inputs_give_the_same_items() {
    let (tokens, long_errors) = compare(false, (0..300).map(|round| round % 12));
    assert!(tokens > 10_000 && long_errors > 1_000, "{tokens} tokens, {long_errors} long errors");
}

#[test]
fn partial_inputs_stop_at_the_same_place() {
    let (tokens, _) = compare(true, (0..300).map(|round| round % 8));
    assert!(tokens > 5_000, "{tokens} tokens");
}

/// Long enough for the engine to work ahead.
#[test]
fn long_inputs_give_the_same_items() {
    let (tokens, _) = compare(false, [300, 4_000].into_iter());
    assert!(tokens > 10_000, "{tokens} tokens");
}
