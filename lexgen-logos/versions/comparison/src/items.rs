//! Runs random enums on random inputs, and compares the first item, its span and the extras.
//!
//! The `regex` crate tells where the longest matches end, which does not depend on any priority. The stand-in must
//! always end there. It must also agree with logos, except where a version before 0.16 has one of its faults: it ends
//! elsewhere, it has to go back to an earlier match, it may split a character, or its error has another length.

use std::ops::Range;

use fastrand::Rng;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

use crate::random::{CHARACTERS, RandomEnum, Rule, Variety};

/// One enum, derived by logos and by the stand-in.
pub struct Subject {
    pub seed: u64,
    pub peer: fn(&[u8]) -> Step,
    pub ours: fn(&[u8]) -> Step,
}

#[derive(Debug, PartialEq)]
pub struct Step {
    pub item: Option<String>,
    pub span: Range<usize>,
    pub extras: usize,
}

/// The longest matches of an input one after the other, up to its end or to where nothing matches.
struct Matches {
    spans: Vec<Range<usize>>,
    failure: Option<usize>,
    /// The start of the first match after which a longer one is still possible, and then fails.
    overshoot: Option<usize>,
}

pub fn compare(minor: u8, subjects: &[Subject]) {
    let (mut rng, mut tokens, mut wrong, mut differences) = (Rng::with_seed(21), 0, 0, Vec::new());
    for subject in subjects {
        let it = RandomEnum::new(minor, subject.seed, Variety::ToRun);
        let oracle = oracle(&it, minor);
        let (mut cache, has_open_class) = (oracle.create_cache(), it.rules.iter().any(Rule::has_open_class));
        for _ in 0..400 {
            let input = input(&mut rng, it.is_bytes);
            let (peer, ours) = ((subject.peer)(&input), (subject.ours)(&input));
            let matches = Matches::new(&oracle, &mut cache, &input);
            let is_fault = !matches.allow(&peer)
                || matches.overshoot.is_some_and(|at| at <= ours.span.start)
                || has_open_class && !input.is_ascii()
                || peer.is_unmatched() && ours.is_unmatched();
            if !matches.allow(&ours) || peer != ours && !(minor < 16 && is_fault) {
                let (input, text) = (input.escape_ascii(), it.text(minor));
                differences.push(format!("logos: {peer:?}\nours: {ours:?}\non b\"{input}\" with\n{text}"));
                break;
            }
            tokens += usize::from(peer == ours && ours.item.is_some() && !ours.is_unmatched());
            wrong += usize::from(peer != ours && !ours.is_unmatched());
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
    println!("{tokens} tokens are the same, and logos gets {wrong} wrong");
    assert!(tokens > 100 * subjects.len() && tokens > 5 * wrong);
}

fn oracle(it: &RandomEnum, minor: u8) -> DFA {
    let regexes = Vec::from_iter(it.rules.iter().map(|rule| rule.regex(minor)));
    let mut builder = DFA::builder();
    builder.configure(DFA::config().match_kind(MatchKind::All));
    builder.syntax(syntax::Config::new().utf8(false)).thompson(thompson::Config::new().utf8(false));
    builder.build_many(&regexes).unwrap()
}

/// Whether some match starts with `text`. The DFA reports a match one byte late, so it must outlive one more byte.
fn can_go_on(oracle: &DFA, cache: &mut Cache, text: &[u8]) -> bool {
    let start = oracle.start_state_forward(cache, &Input::new(text).anchored(Anchored::Yes)).unwrap();
    let state = text.iter().fold(start, |state, &byte| oracle.next_state(cache, state, byte).unwrap());
    (0..=u8::MAX).any(|byte| !oracle.next_state(cache, state, byte).unwrap().is_dead())
}

fn input(rng: &mut Rng, is_bytes: bool) -> Vec<u8> {
    let pieces = rng.usize(1..6);
    let piece = |_| match rng.u8(..12) {
        0 if is_bytes => vec![0xFF],
        _ => CHARACTERS[rng.usize(..CHARACTERS.len())].into(),
    };
    (0..pieces).flat_map(piece).collect()
}

impl Matches {
    fn new(oracle: &DFA, cache: &mut Cache, input: &[u8]) -> Self {
        let (mut this, mut at) = (Self { spans: Vec::new(), failure: None, overshoot: None }, 0);
        while at < input.len() {
            let found = oracle.try_search_fwd(cache, &Input::new(input).range(at..).anchored(Anchored::Yes));
            let Some(end) = found.unwrap().map(|it| it.offset()).filter(|&end| end > at) else {
                return Self { failure: Some(at), ..this };
            };
            if input.get(at..=end).is_some_and(|text| can_go_on(oracle, cache, text)) {
                this.overshoot.get_or_insert(at);
            }
            this.spans.push(at..end);
            at = end;
        }
        this
    }

    /// Whether some priorities would give this step, after skipping the matches before it.
    fn allow(&self, step: &Step) -> bool {
        match step.item {
            None => self.failure.is_none(),
            Some(_) if step.is_unmatched() => self.failure == Some(step.span.start),
            Some(_) => self.spans.contains(&step.span),
        }
    }
}

impl Step {
    /// Whether it is the error for text that nothing matches. The callbacks give another.
    fn is_unmatched(&self) -> bool {
        matches!(self.item.as_deref(), Some("Unknown" | "Err(0)"))
    }
}
