//! The lazy DFA beside that of `regex-automata`.

use lexgen_core::{Grammar, Lexicon};
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::{Anchored, Input, MatchKind};

use crate::consumer::sum;
use crate::race::Time;
use crate::spec::Spec;
use crate::{Bench, heap};

/// The default size of our cache, which the peer gets too.
const CACHE_BYTES: usize = 8 << 20;

/// Our time and the peer's, with caches that last from run to run.
pub fn race(bench: &Bench, spec: &Spec, text: &str) -> Vec<Time> {
    let lexicon = lexicon(spec);
    let (regexes, kinds): (Vec<_>, Vec<_>) = spec.regexes().into_iter().unzip();
    let config = DFA::config().match_kind(MatchKind::All).cache_capacity(CACHE_BYTES);
    let dfa = DFA::builder().configure(config).build_many(&regexes).expect("the regexes are valid");
    let mut cache = dfa.create_cache();
    let mut ours = || {
        let items = lexicon.lexer(text).spanned();
        items.fold(0, |total, (item, span)| {
            sum(total, item.unwrap().kind().index().into(), span.start, span.end)
        })
    };
    let mut theirs = || longest_matches(&dfa, &mut cache, &kinds, text);
    assert_eq!(ours(), theirs());
    bench.race(&mut [&mut ours, &mut theirs])
}

pub fn heap(spec: &Spec, text: &str) -> usize {
    heap::peak(|| assert!(lexicon(spec).lexer(text).all(|item| item.is_ok())))
}

fn lexicon(spec: &Spec) -> Lexicon {
    Grammar::from_text(&spec.text).and_then(|grammar| Lexicon::lazy(&grammar)).expect("the grammar is valid")
}

fn longest_matches(dfa: &DFA, cache: &mut Cache, kinds: &[Option<u32>], text: &str) -> u64 {
    let (mut total, mut input) = (0, Input::new(text).anchored(Anchored::Yes));
    while input.start() < text.len() {
        let found = dfa.try_search_fwd(cache, &input).ok().flatten().expect("the input has no error");
        if let Some(kind) = kinds[found.pattern()] {
            total = sum(total, kind, input.start(), found.offset());
        }
        input.set_start(found.offset());
    }
    total
}
