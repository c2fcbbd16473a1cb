//! Every way to run a lexer gives the tokens of the textbook scanner.
//!
//! Three bytes choose a grammar, one way to run it and a length, and the other bytes encode the text.
//! Compiling a grammar takes as long as hundreds of runs, so each compiled grammar is kept.

#![no_main]

use std::ops::Range;
use std::sync::OnceLock;

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon, Token};
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Batch, Kind, Lexer};
use lexgen_tests::engines::Text;
use lexgen_tests::random::{self, Excess, Features};
use lexgen_tests::shortcuts::Language;

/// The bytes of a fuzzer's input that stand for a piece of text. Random bytes would seldom match a rule.
const PIECES: Range<u8> = 0x80..0xE0;

/// The text is repeated until it has one of these lengths, since the lanes run only on a long input.
const LENGTHS: [usize; 8] = [0, 0, 0, 0, 0, 100, 400, 1400];

/// For the lazy DFA a text is repeated up to this length at most, since building states is slow under a sanitizer.
const LAZY_LENGTH: usize = 100;

static GRAMMARS: [OnceLock<TestGrammar>; 256] = [const { OnceLock::new() }; 256];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[number, way, length], encoded)) = data.split_first_chunk() else { return };
    let grammar = GRAMMARS[usize::from(number)].get_or_init(|| TestGrammar::new(number));
    let (way, mut text) = (Way::new(way), grammar.decode(encoded));
    let length = LENGTHS[usize::from(length) % LENGTHS.len()];
    if !matches!(way, Way::Lazy | Way::LazyStream(_)) || length <= LAZY_LENGTH {
        text = text.repeat(1 + length / text.len().max(1));
    }
    match &grammar.lexicons {
        ByInputType::Text(lexicons) => lexicons.compare(way, &String::from_utf8_lossy(&text), &grammar.spec),
        ByInputType::Bytes(lexicons) => lexicons.compare(way, &text, &grammar.spec),
    }
});

/// A random grammar, and the pieces of text that its inputs are made of.
struct TestGrammar {
    spec: String,
    pieces: Vec<Vec<u8>>,
    lexicons: ByInputType,
}

enum ByInputType {
    Text(Lexicons<str>),
    Bytes(Lexicons<[u8]>),
}

struct Lexicons<S: ?Sized> {
    tables: Lexicon<S>,
    lazy: Lexicon<S>,
}

/// A way to run a lexer. The number of a stream is the length of its chunks.
#[derive(Clone, Copy, Debug)]
enum Way {
    Engine(Engine),
    Batch,
    Stream(usize),
    Lazy,
    LazyStream(usize),
}

/// The kind of a token, or none for an error.
type Item = (Option<Kind>, Range<usize>);

impl TestGrammar {
    /// `LEXGEN_FUZZ_GRAMMARS` picks another set of 256 grammars.
    fn new(number: u8) -> Self {
        let set: u64 = std::env::var("LEXGEN_FUZZ_GRAMMARS").map_or(0, |it| it.parse().expect("a number"));
        let rng = &mut Rng::with_seed(set << 8 | u64::from(number));
        let features = Features::random(rng);
        let excesses = [Excess::Keywords, Excess::States, Excess::Characters, Excess::Modes];
        let (model, words) = match excesses.get(usize::from(u8::MAX - number)) {
            Some(&excess) => random::large_grammar(rng, features, excess),
            None if number % 3 == 1 => {
                let language = Language::random(rng);
                let words = Vec::from_iter((0..100).map(|step| language.input(rng, 2 + step * step / 64)));
                (language.model, words)
            }
            None => (random::grammar(rng, features), Vec::new()),
        };
        let pieces = PIECES.map(|byte| match words.is_empty() {
            true => random::input(rng, 1 + usize::from(byte % 3), model.is_bytes),
            false => random::input_with(rng, &words, 1, model.is_bytes),
        });
        let (pieces, spec) = (pieces.collect(), model.to_string());
        let mut grammar = Grammar::from_text(&spec).unwrap_or_else(|error| panic!("{spec}\n{error}"));
        if number.is_multiple_of(4) {
            grammar.limits_mut().max_cache_bytes = 2000;
        }
        let lexicons = match model.is_bytes {
            true => ByInputType::Bytes(Lexicons::new(&grammar)),
            false => ByInputType::Text(Lexicons::new(&grammar)),
        };
        Self { spec, pieces, lexicons }
    }

    fn decode(&self, encoded: &[u8]) -> Vec<u8> {
        let mut text = Vec::new();
        for &byte in encoded {
            match self.pieces.get(usize::from(byte.wrapping_sub(PIECES.start))) {
                Some(piece) => text.extend(piece),
                None => text.push(byte),
            }
        }
        text
    }
}

impl Way {
    fn new(byte: u8) -> Self {
        let chunk = [1, 2, 3, 7, 16, 50, 200, 1100][usize::from(byte >> 5)];
        match byte % 32 {
            0..2 => Self::Batch,
            2..6 => Self::Stream(chunk),
            6 => Self::Lazy,
            7 => Self::LazyStream(chunk),
            number => {
                let mut engines =
                    Engine::available().filter(|&it| it != Engine::Textbook).collect::<Vec<_>>();
                Self::Engine(engines.swap_remove(usize::from(number) % engines.len()))
            }
        }
    }
}

impl<S: Text + ?Sized> Lexicons<S> {
    fn new(grammar: &Grammar) -> Self {
        let [tables, lazy] = [false, true].map(|is_lazy| S::lexicon(grammar, is_lazy).unwrap());
        Self { tables, lazy }
    }

    fn compare(&self, way: Way, text: &S, spec: &str) {
        let actual = match way {
            Way::Engine(engine) => iterate(self.tables.lexer(text).with_engine(engine)),
            Way::Batch => batch(self.tables.lexer(text)),
            Way::Stream(chunk) => stream(&self.tables, text.as_ref(), chunk),
            Way::Lazy => iterate(self.lazy.lexer(text)),
            Way::LazyStream(chunk) => stream(&self.lazy, text.as_ref(), chunk),
        };
        let expected = iterate(self.tables.lexer(text).with_engine(Engine::Textbook));
        assert_eq!(actual, expected, "{way:?} on \"{}\" of\n{spec}", text.as_ref().escape_ascii());
    }
}

fn iterate<S: Text + ?Sized>(lexer: Lexer<'_, Token<S>>) -> Vec<Item> {
    lexer.spanned().map(|(item, span)| (item.ok().map(|token| token.kind()), span)).collect()
}

fn batch<S: Text + ?Sized>(mut lexer: Lexer<'_, Token<S>>) -> Vec<Item> {
    let (mut batch, mut items) = (Batch::new(), Vec::new());
    lexer.batch(&mut batch).unwrap();
    let mut errors = batch.errors().iter().peekable();
    for (index, token) in batch.tokens().iter().enumerate() {
        while let Some(error) = errors.next_if(|error| error.index == index) {
            items.push((None, error.span.clone()));
        }
        items.push((Some(token.kind()), batch.starts()[index] as usize..batch.ends()[index] as usize));
    }
    items.extend(errors.map(|error| (None, error.span.clone())));
    items
}

fn stream<S: Text + ?Sized>(lexicon: &Lexicon<S>, text: &[u8], chunk: usize) -> Vec<Item> {
    let (mut stream, mut chunks, mut items) = (lexicon.stream(), text.chunks(chunk), Vec::new());
    while !stream.is_finished() {
        match chunks.next() {
            Some(chunk) => stream.push(chunk).unwrap(),
            None => stream.finish().unwrap(),
        }
        items.extend(stream.tokens().map(|(item, span)| {
            (item.ok().map(|token| token.kind()), span.start as usize..span.end as usize)
        }));
    }
    items
}
