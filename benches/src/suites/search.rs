//! Many patterns at once, beside `regex` and `aho-corasick`.

use std::collections::BTreeSet;
use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use fastrand::Rng;
use lexgen_core::{Error, Grammar, Lexicon, Rule};
use lexgen_runtime::Source;
use lexgen_runtime::internal::Engine;
use regex::bytes::RegexBuilder;

use crate::race::{heading, throughput, time};
use crate::{Bench, corpus};

/// A match of some pattern is put into the input about this often, besides those that it has.
const PLANTED_EVERY: usize = 20_000;

/// The lengths of a line and of a packet, each of which is searched by itself.
const PIECES: [usize; 2] = [100, 1500];

/// Enough that the peer's lazy DFA never has to clear its cache.
const REGEX_MEMORY: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Literals,
    Folded,
    /// Each starts with a literal, which `regex` can look for.
    KeysAndUrls,
    /// Also addresses, which start with a class.
    Regexes,
}

/// A regex, and a text that it matches.
struct Pattern {
    regex: String,
    sample: String,
}

type Contender<'a> = Box<dyn FnMut() -> u64 + 'a>;

pub fn run(bench: &Bench) {
    let source = corpus::file("sqlite3.c") + &corpus::file("rust.rs");
    // Every third megabyte, which keeps the mix of code, tables and strings.
    let cargo = std::fs::read(env!("CARGO")).expect("cannot read cargo's executable");
    let program = Vec::from_iter(cargo.chunks(1 << 20).step_by(3)).concat();
    let kinds = [
        (Kind::Literals, "literals"),
        (Kind::Folded, "folded words"),
        (Kind::KeysAndUrls, "keys and URLs"),
        (Kind::Regexes, "keys, addresses and URLs"),
    ];
    heading(&[
        "search",
        "matches",
        "MB/s",
        "÷ regex",
        "÷ aho-corasick",
        "÷ a catch-all `skip`",
        "AVX2 ÷ regex",
        "no vectors ÷ regex",
        "lazy ÷ regex",
        "build",
    ]);
    for (input, is_bytes) in [("source", false), ("machine code", true)] {
        let whole = kinds.into_iter().flat_map(|kind| [10, 100, 1000].map(|count| (kind, count, None)));
        let in_pieces = PIECES.map(|len| (kinds[3], 100, Some(len))).into_iter().filter(|_| is_bytes);
        for ((kind, name), count, piece) in whole.chain(in_pieces) {
            let pieces = piece.map_or(String::new(), |len| format!(", {len} bytes at a time"));
            let row = format!("{count} {name} in {input}{pieces}");
            if !bench.wants(&row) {
                continue;
            }
            let patterns = patterns(kind, count);
            let text = planted(if is_bytes { &program } else { source.as_bytes() }, &patterns);
            let cells = if is_bytes {
                let texts = Vec::from_iter(text.chunks(piece.unwrap_or(text.len())));
                race(bench, kind, &patterns, &texts, [Lexicon::for_bytes, Lexicon::lazy_for_bytes])
            } else {
                let text = str::from_utf8(&text).expect("matches are planted between lines");
                race(bench, kind, &patterns, &[text], [Lexicon::new, Lexicon::lazy])
            };
            println!("| {row} | {} |", cells.join(" | "));
        }
    }
}

/// The words come from other source code, so some are common in the input, and many begin like its words.
fn patterns(kind: Kind, count: usize) -> Vec<Pattern> {
    let text = corpus::file("lodash.js");
    let is_word = |word: &&str| word.len() >= 5 && word.bytes().all(|byte| byte.is_ascii_lowercase());
    let words: BTreeSet<_> = text.split(|it: char| !it.is_ascii_alphabetic()).filter(is_word).collect();
    let mut words = Vec::from_iter(words);
    Rng::with_seed(0).shuffle(&mut words);
    // The peer takes the first alternative that matches, so the longest words come first.
    words[..count].sort_by_key(|word| std::cmp::Reverse(word.len()));
    let pattern = |(number, word): (usize, &&str)| {
        let (upper, tail) = (word.to_uppercase(), "A1".repeat(8));
        let (regex, sample) = match (kind, number % if kind == Kind::Regexes { 5 } else { 3 }) {
            (Kind::Literals, _) => (word.to_string(), word.to_string()),
            (Kind::Folded, _) => (format!("(?i:{word})"), upper),
            (_, 0) => (format!("{word}_[A-Za-z0-9]{{32}}"), format!("{word}_{tail}{tail}")),
            (_, 1) => (format!("{upper}[A-Z0-9]{{16}}"), format!("{upper}{tail}")),
            (_, 2) => (
                format!(r"https?://(?:www\.)?{word}\.[a-z]+[a-zA-Z0-9/._-]*"),
                format!("https://{word}.org/a"),
            ),
            (_, 3) => (format!(r"[a-z0-9._]+@{word}\.(?:com|org|net)"), format!("a.b@{word}.org")),
            _ => (
                format!(r"[0-9]{{1,3}}\.[0-9]{{1,3}}\.{}\.{}:[0-9]+", number / 250, number % 250),
                format!("10.0.{}.{}:80", number / 250, number % 250),
            ),
        };
        Pattern { regex, sample }
    };
    words[..count].iter().enumerate().map(pattern).collect()
}

fn planted(input: &[u8], patterns: &[Pattern]) -> Vec<u8> {
    let (mut text, mut due, mut rng) = (Vec::new(), 0, Rng::with_seed(1));
    for line in input.split_inclusive(|&byte| byte == b'\n') {
        if text.len() >= due {
            text.extend(format!(" {} ", patterns[rng.usize(..patterns.len())].sample).bytes());
            due += PLANTED_EVERY;
        }
        text.extend(line);
    }
    text
}

type Build<S> = fn(&Grammar) -> Result<Lexicon<S>, Error>;

/// Checks that all find the same spans, and gives the cells of a row.
fn race<S: Source + ?Sized>(
    bench: &Bench,
    kind: Kind,
    patterns: &[Pattern],
    texts: &[&S],
    [eager, lazy]: [Build<S>; 2],
) -> Vec<String> {
    let (bytes, is_text) = (Vec::from_iter(texts.iter().map(|&text| text.as_ref())), S::IS_TEXT);
    let grammar = |catch_all: Option<&str>| {
        let flags = if is_text { "" } else { "(?-u)" };
        let rules = patterns
            .iter()
            .enumerate()
            .map(|(n, it)| Rule::regex(format!("P{n}"), format!("{flags}{}", it.regex)));
        let rules = rules.chain(catch_all.map(|regex| Rule::skip(format!("{flags}{regex}"))));
        if is_text { Grammar::from_rules(rules) } else { Grammar::from_byte_rules(rules) }
            .expect("the patterns are valid")
    };
    let built = |build: Build<S>, grammar| build(&grammar).expect("the patterns are within the limits");
    let search = || built(eager, grammar(None).into_search());
    let build = time(|| drop(search()));
    // Each has tables of its own, so that none finds them already in the processor's cache.
    let ours = [
        (search(), Engine::Auto),
        (search(), Engine::Avx2),
        (search(), Engine::Portable),
        (built(eager, grammar(Some("(?s:.)"))), Engine::Auto),
    ];
    let lazy = built(lazy, grammar(None).into_search());
    let choice = Vec::from_iter(patterns.iter().map(|it| it.regex.as_str())).join("|");
    let regex = RegexBuilder::new(&choice)
        .unicode(is_text)
        .size_limit(REGEX_MEMORY)
        .dfa_size_limit(REGEX_MEMORY)
        .build();
    let regex = regex.expect("the patterns are valid");
    let mut dictionary = AhoCorasick::builder();
    dictionary.match_kind(MatchKind::LeftmostLongest).kind(Some(AhoCorasickKind::DFA));
    let dictionary =
        dictionary.ascii_case_insensitive(kind == Kind::Folded).build(patterns.iter().map(|it| &it.sample));
    let dictionary = dictionary.ok().filter(|_| matches!(kind, Kind::Literals | Kind::Folded));

    let mut contenders: Vec<Contender<'_>> = Vec::new();
    for (lexicon, engine) in &ours {
        let find = move |text| lexicon.lexer(text).with_engine(*engine).spanned().map(|(_, span)| span);
        contenders.push(Box::new(move || checksum(texts, find)));
    }
    contenders.push(Box::new(|| checksum(texts, |text| lazy.lexer(text).spanned().map(|(_, span)| span))));
    contenders.push(Box::new(|| checksum(&bytes, |text| regex.find_iter(text).map(|found| found.range()))));
    if let Some(dictionary) = &dictionary {
        contenders.push(Box::new(|| {
            checksum(&bytes, |text| dictionary.find_iter(text).map(|found| found.range()))
        }));
    }
    let sums: Vec<_> = contenders.iter_mut().map(|run| run()).collect();
    assert!(sums.iter().all(|&sum| sum == sums[0]), "the contenders find other spans: {sums:?}");
    let times =
        bench.race(&mut Vec::from_iter(contenders.iter_mut().map(|run| run as &mut dyn FnMut() -> u64)));
    let ratio = |peer: usize, ours: usize| {
        times.get(peer).map_or(String::new(), |it| format!("{:.2}", it / times[ours]))
    };
    let matches = bytes.iter().flat_map(|text| regex.find_iter(text)).count().to_string();
    let speed = throughput(bytes.iter().map(|text| text.len()).sum(), times[0]);
    let [auto, avx2, portable, catch_all, lazy, regex, dictionary] = std::array::from_fn(|number| number);
    let pairs = [
        (regex, auto),
        (dictionary, auto),
        (catch_all, auto),
        (regex, avx2),
        (regex, portable),
        (regex, lazy),
    ];
    let ratios = pairs.map(|(peer, ours)| ratio(peer, ours));
    [&[matches, speed], &ratios[..], &[format!("{:.0} ms", build * 1e3)]].concat()
}

fn checksum<'t, S: ?Sized, I: Iterator<Item = Range<usize>>>(
    texts: &[&'t S],
    find: impl Fn(&'t S) -> I,
) -> u64 {
    let add =
        |sum: u64, span: Range<usize>| sum.wrapping_mul(31).wrapping_add((span.start * 3 + span.end) as u64);
    texts.iter().fold(0, |sum, text| find(text).fold(sum, add))
}
