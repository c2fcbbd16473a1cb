//! Compares the matches of every rule, the leftmost matches and the groups with what the `regex` crate finds.
//!
//! That crate gives the start of a match. Its end is the crate's too if the rule has a lazy repetition, and otherwise
//! that of the longest match from there.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;

use lexgen_core::{Lexicon, OverlappingSearch};
use regex::{Regex, RegexBuilder};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::sets;
use crate::texts::{Sampler, files};

/// The number of a rule, and where it matches.
type Found = (usize, Range<usize>);

struct Oracle {
    regex: Regex,
    is_lazy: bool,
    longest: OnceCell<PikeVM>,
}

impl Oracle {
    fn new(regex: &str) -> Self {
        fn is_lazy(hir: &Hir) -> bool {
            matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy)
                || hir.kind().subs().iter().any(is_lazy)
        }
        Self {
            regex: RegexBuilder::new(regex).size_limit(1 << 30).build().unwrap(),
            is_lazy: is_lazy(&regex_syntax::parse(regex).unwrap()),
            longest: OnceCell::new(),
        }
    }

    fn find(&self, text: &str, from: usize) -> Option<Range<usize>> {
        let first = self.regex.find_at(text, from)?.range();
        if self.is_lazy {
            return Some(first);
        }
        let all = PikeVM::config().match_kind(MatchKind::All);
        let longest =
            self.longest.get_or_init(|| PikeVM::builder().configure(all).build(self.regex.as_str()).unwrap());
        let input = Input::new(text).range(first.start..).anchored(Anchored::Yes);
        Some(first.start..longest.find(&mut longest.create_cache(), input).unwrap().end())
    }
}

pub fn run() {
    let source = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../lexgen-cli/src"));
    let lines = Vec::from_iter(source.lines());
    let grok = sets::grok_all().into_iter().chain(sets::grok_five()).collect();
    for (name, regexes) in
        [("gitleaks", sets::gitleaks()), ("ua-parser", sets::user_agents()), ("grok", grok)]
    {
        let (mut sampler, mut rng) = (Sampler::new(&regexes), fastrand::Rng::with_seed(0));
        let mut texts = Vec::new();
        for rule in 0..regexes.len() {
            sampler.is_wide = false;
            let (alone, other) = (sampler.of_rule(rule), sampler.of_rule(rng.usize(..regexes.len())));
            let code = lines[rng.usize(..lines.len() - 5)..][..5].join("\n");
            sampler.is_wide = true;
            texts.extend([format!("{code}\n{other} {alone}\n{alone}{other}"), sampler.of_rule(rule), alone]);
        }
        let (matches, rules) = check(&regexes, &texts);
        assert!(rules * 10 >= regexes.len() * 9, "only {rules} rules of {name} have matched");
        println!(
            "{name}: {matches} matches of {rules} of the {} rules agree with the regex crate",
            regexes.len()
        );
    }
}

/// Returns how many matches there were, and of how many rules.
fn check(regexes: &[String], texts: &[String]) -> (usize, usize) {
    let (grammar, oracles) =
        (sets::grammar(regexes), Vec::from_iter(regexes.iter().map(|it| Oracle::new(it))));
    let (search, lexicon) = (OverlappingSearch::new(&grammar).unwrap(), Lexicon::new(&grammar).unwrap());
    let mut counts = vec![0; regexes.len()];
    for text in texts {
        let mut expected = Vec::<Found>::new();
        for (rule, oracle) in oracles.iter().enumerate() {
            let spans = std::iter::successors(oracle.find(text, 0), |last| oracle.find(text, last.end));
            expected.extend(spans.map(|span| (rule, span)));
        }
        expected.sort_by_key(|(rule, span)| (span.start, *rule));
        let mut found = Vec::new();
        for (it, span) in search.matches(text) {
            let rule = usize::from(it.kind().index());
            let regex = &oracles[rule].regex;
            if let Some(theirs) =
                regex.captures_at(text, span.start).filter(|it| it.get_match().range() == span)
            {
                let group = |name| Some((name, theirs.name(name)?.as_str().as_bytes()));
                let mut theirs = Vec::from_iter(regex.capture_names().flatten().filter_map(group));
                theirs.sort();
                assert_eq!(Vec::from_iter(it.groups()), theirs, "the groups of {regex} in {text:?}");
            }
            counts[rule] += 1;
            found.push((rule, span));
        }
        assert_eq!(found, expected, "the overlapping matches in {text:?}");

        let matching = Vec::from_iter(expected.iter().map(|it| it.0));
        let leftmost = |from: usize| {
            let found = matching.iter().filter_map(|&rule| Some((rule, oracles[rule].find(text, from)?)));
            found.min_by_key(|(rule, span)| (span.start, Reverse(span.end), *rule))
        };
        let expected = Vec::from_iter(std::iter::successors(leftmost(0), |(_, last)| leftmost(last.end)));
        let found = lexicon.lexer(text).spanned().map(|(it, span)| (it.unwrap().kind().index().into(), span));
        assert_eq!(Vec::from_iter(found), expected, "the leftmost matches in {text:?}");
    }
    (counts.iter().sum(), counts.iter().filter(|&&count| count > 0).count())
}
