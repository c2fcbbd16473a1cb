//! Every way to run a grammar, behind one check.

use fastrand::Rng;
use lexgen_core::{Error, Grammar, Lexicon, Token};
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Batch, Lexer, Source};

use crate::{ERROR, Item, assert_same, contract};

/// `str` or `[u8]`.
pub trait Text: Source + Sync {
    /// The lexicon for this kind of input.
    fn lexicon(grammar: &Grammar, is_lazy: bool) -> Result<Lexicon<Self>, Error>;
    /// Panics on bytes that do not fit.
    fn from_bytes(bytes: &[u8]) -> &Self;
}

impl Text for str {
    fn lexicon(grammar: &Grammar, is_lazy: bool) -> Result<Lexicon, Error> {
        if is_lazy { Lexicon::lazy(grammar) } else { Lexicon::new(grammar) }
    }

    fn from_bytes(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap()
    }
}

impl Text for [u8] {
    fn lexicon(grammar: &Grammar, is_lazy: bool) -> Result<Lexicon<Self>, Error> {
        if is_lazy { Lexicon::lazy_for_bytes(grammar) } else { Lexicon::for_bytes(grammar) }
    }

    fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }
}

/// One grammar as tables, as a lazy DFA, and as a lazy DFA whose cache holds next to nothing.
pub struct Engines<S: ?Sized = str> {
    spec: String,
    /// The tables.
    pub eager: Lexicon<S>,
    /// With the default cache.
    pub lazy: Lexicon<S>,
    cramped: Lexicon<S>,
}

impl<S: Text + ?Sized> Engines<S> {
    /// Panics if the grammar is refused, or if one of its dense tables is wrong.
    #[track_caller]
    pub fn new(spec: &str) -> Self {
        let mut grammar = Grammar::from_text(spec).unwrap_or_else(|error| panic!("{spec}\n{error}"));
        let [eager, lazy] = [false, true].map(|is_lazy| S::lexicon(&grammar, is_lazy).unwrap());
        contract::check(eager.tables(), S::IS_TEXT, spec);
        grammar.limits_mut().max_cache_bytes = 300;
        Self { spec: spec.to_owned(), eager, lazy, cramped: S::lexicon(&grammar, true).unwrap() }
    }

    /// The items of the textbook scanner.
    pub fn textbook(&self, input: &S) -> Vec<Item> {
        self.collect(self.eager.lexer(input).with_engine(Engine::Textbook))
    }

    /// Names the items of a lexer.
    pub fn collect(&self, lexer: Lexer<'_, Token<S>>) -> Vec<Item> {
        lexer.spanned().map(|(item, span)| (self.name(item.ok()), span)).collect()
    }

    /// Asserts that every engine, batches and streams all give `expected`.
    #[track_caller]
    pub fn check(&self, input: &S, expected: &[Item]) {
        let bytes = input.as_ref();
        let compare = |path: &str, actual: Vec<Item>| {
            let shown = || bytes[..bytes.len().min(300)].escape_ascii();
            assert_same(&actual, expected, || {
                format!("{path} on {} bytes \"{}\" of\n{}", bytes.len(), shown(), self.spec)
            });
        };
        for engine in Engine::available() {
            compare(&format!("{engine:?}"), self.collect(self.eager.lexer(input).with_engine(engine)));
        }
        let mut batch = Batch::new();
        self.eager.lexer(input).batch(&mut batch).unwrap();
        compare("batch", self.unbatch(&batch));
        let mut rng = Rng::with_seed(bytes.len() as u64);
        for (name, lexicon) in [("tables", &self.eager), ("lazy", &self.lazy), ("cramped", &self.cramped)] {
            // Building every state anew for each byte is too slow for a long input.
            if name != "cramped" || bytes.len() < 2000 {
                let most = [1, 3, 100, 3000][rng.usize(..4)].max(bytes.len() / 1000);
                compare(name, self.collect(lexicon.lexer(input)));
                compare(
                    &format!("{name} stream by {most}"),
                    self.stream(lexicon, bytes, || rng.usize(1..=most)),
                );
            }
        }
    }

    /// The items of a stream that is given chunks of the lengths that `next_len` says.
    pub fn stream(
        &self,
        lexicon: &Lexicon<S>,
        mut rest: &[u8],
        mut next_len: impl FnMut() -> usize,
    ) -> Vec<Item> {
        let (mut stream, mut items) = (lexicon.stream(), Vec::new());
        while !stream.is_finished() {
            if rest.is_empty() {
                stream.finish().unwrap();
            } else {
                stream.push(rest.split_off(..next_len().min(rest.len())).unwrap()).unwrap();
            }
            let tokens = stream.tokens();
            items.extend(
                tokens.map(|(item, span)| (self.name(item.ok()), span.start as usize..span.end as usize)),
            );
        }
        items
    }

    /// The tokens and errors of a batch, in one list.
    pub fn unbatch(&self, batch: &Batch<Token<S>>) -> Vec<Item> {
        let (mut items, mut errors) = (Vec::new(), batch.errors().iter().peekable());
        for index in 0..=batch.tokens().len() {
            while let Some(error) = errors.next_if(|error| error.index == index) {
                items.push((ERROR.to_owned(), error.span.clone()));
            }
            if let Some(&token) = batch.tokens().get(index) {
                items.push((
                    self.name(Some(token)),
                    batch.starts()[index] as usize..batch.ends()[index] as usize,
                ));
            }
        }
        items
    }

    /// The name of a token, or of an error.
    pub fn name(&self, token: Option<Token<S>>) -> String {
        token.map_or(ERROR, |token| self.eager.name(token.kind())).to_owned()
    }
}
