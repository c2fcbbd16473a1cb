//! Times the searches beside their peers, and prints a Markdown table. The contenders take turns, and each is judged
//! by its median.

use std::hint::black_box;
use std::time::Instant;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use lexgen_core::{Lexicon, OverlappingSearch};
use regex::bytes::{RegexBuilder, RegexSetBuilder};

use crate::texts::{Sampler, files};
use crate::vectorscan::Vectorscan;
use crate::{fetched, sets};

/// Enough that the peer never has to clear the cache of a lazy DFA.
const REGEX_MEMORY: usize = 1 << 30;

const SOURCE: [&str; 9] = [
    "sqlite3.c",
    "rust.rs",
    "c-files",
    "svelte",
    "lodash.js",
    "configure",
    "sql-files",
    "xml-files",
    "caniuse.json",
];
const SOURCE_LEN: usize = 20_000_000;
const PLANTED_EVERY: usize = 20_000;

/// Counts the matches in a text.
type Counter = Box<dyn Fn(&str) -> usize>;

/// Builds a contender from the regexes, unless it cannot take them.
type Build = fn(&[String]) -> Option<Counter>;

#[derive(Clone, Copy)]
enum Text {
    Source,
    /// Every twentieth line of the source, since the peer is slow. Each is searched by itself, as the rules for user agents and logs expect.
    LinesOfSource,
    /// The same, but every line is made to match.
    MatchingLines,
}

struct Row {
    name: &'static str,
    rules: fn() -> Vec<String>,
    text: Text,
    peer: Build,
}

const ROWS: [Row; 8] = [
    Row { name: "gitleaks, in source", rules: sets::gitleaks, text: Text::Source, peer: rule_by_rule },
    Row {
        name: "ua-parser, in source",
        rules: sets::user_agents,
        text: Text::LinesOfSource,
        peer: regex_set,
    },
    Row {
        name: "ua-parser, all lines match",
        rules: sets::user_agents,
        text: Text::MatchingLines,
        peer: regex_set,
    },
    Row {
        name: "five of grok, in source",
        rules: sets::grok_five,
        text: Text::LinesOfSource,
        peer: regex_set,
    },
    Row {
        name: "five of grok, all lines match",
        rules: sets::grok_five,
        text: Text::MatchingLines,
        peer: regex_set,
    },
    Row { name: "all of grok, in source", rules: sets::grok_all, text: Text::LinesOfSource, peer: regex_set },
    Row { name: "few words, in source", rules: || sets::words(10), text: Text::Source, peer: dictionary },
    Row { name: "many words, in source", rules: || sets::words(1000), text: Text::Source, peer: dictionary },
];

pub fn run(only: &[String]) {
    let rounds = std::env::var("ROUNDS").map_or(5, |it| it.parse().expect("ROUNDS must be a number"));
    let mut source: String = SOURCE.iter().map(|name| files(&fetched("corpus").join(name))).collect();
    source.truncate(source[..SOURCE_LEN].rfind('\n').expect("the source has lines") + 1);
    let some_lines: String = source.split_inclusive('\n').step_by(20).collect();
    let head = "rules and text | rules | matches | ready | first MB/s | MB/s | ÷ peer | with start-up | leftmost ÷ peer | ÷ Vectorscan";
    println!("| {head} |\n|{}", "---|".repeat(head.split('|').count()));
    for row in ROWS.iter().filter(|row| only.is_empty() || only.iter().any(|it| row.name.contains(it))) {
        let regexes = (row.rules)();
        let text = match row.text {
            Text::MatchingLines => Sampler::new(&regexes).plant(&"\n".repeat(2000), 0).replace("\n\n", "\n"),
            Text::LinesOfSource => Sampler::new(&regexes).plant(&some_lines, PLANTED_EVERY),
            Text::Source => Sampler::new(&regexes).plant(&source, PLANTED_EVERY),
        };
        let texts = if let Text::Source = row.text { vec![&text[..]] } else { text.lines().collect() };
        let [Some(ours), Some(leftmost), Some(peer), vectorscan] =
            race([overlapping, leftmost, row.peer, vectorscan], &regexes, &texts, rounds)
        else {
            panic!("only Vectorscan may be missing");
        };
        let speed = |time: f64| text.len() as f64 / time / 1e6;
        let cells = [
            format!("{} | {} | {}", row.name, regexes.len(), ours.matches),
            format!("{:.0} ms", ours.build.max(leftmost.build) * 1e3),
            format!("{:.0} | {:.0}", speed(ours.cold), speed(ours.warm)),
            format!("{:.2} | {:.2}", peer.warm / ours.warm, peer.total() / ours.total()),
            format!("{:.2}", peer.warm / leftmost.warm),
            vectorscan.map_or(String::new(), |it| format!("{:.2}", it.warm / ours.warm)),
        ];
        println!("| {} |", cells.join(" | "));
    }
}

/// Times in seconds.
struct Timing {
    matches: usize,
    build: f64,
    /// The first search, which builds the lazy states.
    cold: f64,
    warm: f64,
}

impl Timing {
    fn total(&self) -> f64 {
        self.build + self.cold
    }
}

fn timed<T>(task: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(task()), start.elapsed().as_secs_f64())
}

fn race<const N: usize>(
    builds: [Build; N],
    regexes: &[String],
    texts: &[&str],
    rounds: usize,
) -> [Option<Timing>; N] {
    let search = |counter: &Counter| timed(|| texts.iter().map(|text| counter(text)).sum());
    let mut contenders = builds.map(|build| {
        let (counter, build) = timed(|| build(regexes));
        let (matches, cold) = search(counter.as_ref()?);
        eprintln!("built in {build:.3} s, found {matches} in {cold:.3} s");
        Some((counter?, Timing { matches, build, cold, warm: cold }, Vec::new()))
    });
    for _ in 0..rounds {
        contenders.iter_mut().flatten().for_each(|(counter, _, times)| times.push(search(counter).1));
    }
    contenders.map(|contender| {
        let (_, timing, mut times) = contender?;
        times.sort_by(f64::total_cmp);
        Some(Timing { warm: *times.get(times.len() / 2).unwrap_or(&timing.warm), ..timing })
    })
}

fn overlapping(regexes: &[String]) -> Option<Counter> {
    let search = OverlappingSearch::new(&sets::grammar(regexes)).unwrap();
    Some(Box::new(move |text| search.matches(text).count()))
}

fn leftmost(regexes: &[String]) -> Option<Counter> {
    let lexicon = Lexicon::new(&sets::grammar(regexes)).unwrap();
    Some(Box::new(move |text| lexicon.lexer(text).count()))
}

/// On bytes and with Unicode off, which is the crate's fastest way.
fn each_regex(regexes: &[String]) -> Vec<regex::bytes::Regex> {
    let build = |regex| {
        RegexBuilder::new(regex).unicode(false).size_limit(REGEX_MEMORY).dfa_size_limit(REGEX_MEMORY).build()
    };
    regexes.iter().map(|regex| build(regex).unwrap()).collect()
}

fn rule_by_rule(regexes: &[String]) -> Option<Counter> {
    let each = each_regex(regexes);
    Some(Box::new(move |text| each.iter().map(|regex| regex.find_iter(text.as_bytes()).count()).sum()))
}

fn regex_set(regexes: &[String]) -> Option<Counter> {
    let set = RegexSetBuilder::new(regexes)
        .unicode(false)
        .size_limit(REGEX_MEMORY)
        .dfa_size_limit(REGEX_MEMORY)
        .build();
    let (set, each) = (set.unwrap(), each_regex(regexes));
    Some(Box::new(move |text| {
        set.matches(text.as_bytes()).iter().map(|rule| each[rule].find_iter(text.as_bytes()).count()).sum()
    }))
}

fn dictionary(words: &[String]) -> Option<Counter> {
    let mut builder = AhoCorasick::builder();
    let automaton =
        builder.match_kind(MatchKind::LeftmostLongest).kind(Some(AhoCorasickKind::DFA)).build(words).unwrap();
    Some(Box::new(move |text| automaton.find_iter(text).count()))
}

fn vectorscan(regexes: &[String]) -> Option<Counter> {
    let database = Vectorscan::new(regexes)?;
    eprintln!("Vectorscan accepts {} of the {} rules", database.rules, regexes.len());
    Some(Box::new(move |text| database.count(text)))
}
