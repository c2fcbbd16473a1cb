//! Random sequences of every public call, from a parser and from actions, against a reference with no caches.

mod calls;
mod distant;
mod grammars;
mod inside_characters;
mod locator;
mod reference;
mod rules;
mod subject;

use std::fmt::Debug;
use std::ops::Range;

use calls::{Answer, Call, Caller, Habits, Memory, Record, Seen, Setting, Steer};
use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Batch, Kind, Lex, Lexer, Piece, Stream, Streamable, TokenList};
use lexgen_tests::model::Outcome;
use lexgen_tests::random::{self, Features};
use lexgen_tests::seeds;
use reference::Reference;
use rules::Rules;
use subject::{Remembers, Subject, seen};

/// One run of a property.
struct Trial<'s> {
    rules: &'s Rules,
    text: String,
    seed: u64,
    memory: Memory,
}

impl<'s> Trial<'s> {
    /// Most are short, which finds most faults. Every eighth is long enough for the lanes.
    fn new(rules: &'s Rules, seed: u64, setting: Setting) -> Self {
        let mut rng = Rng::with_seed(seed);
        let text = grammars::text(&mut rng, [0, 2, 4, 6, 9, 15, 40, 900][seed as usize % 8]);
        let habits = Habits::random(&mut rng, rules.modes(), setting);
        Self { rules, text, seed: rng.u64(..), memory: Memory { habits, ..Memory::default() } }
    }

    fn reference(&self) -> Reference<'_> {
        Reference::new(self.rules, &self.text, self.memory)
    }

    #[track_caller]
    fn assert_same<T: Debug + PartialEq>(&self, path: impl Debug, actual: &[T], expected: &[T]) {
        let at = actual.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let before =
            String::from_iter(expected[at.saturating_sub(8)..at].iter().map(|it| format!("{it:?}\n")));
        let (actual, expected) = (actual.get(at), expected.get(at));
        let text = String::from_iter(self.text.chars().take(200));
        assert!(
            actual == expected,
            "{path:?} with seed {} on {text:?}\n{before}  actual: {actual:?}\nexpected: {expected:?}",
            self.seed
        );
    }

    /// Takes runs of tokens, with a few calls between them.
    fn parse<'t, L: Steer<'t>>(&self, lex: &mut L) -> Vec<Record<'t>> {
        let habits = Habits::random(&mut Rng::with_seed(!self.seed), self.rules.modes(), Setting::Whole);
        let mut caller = Caller::new(self.seed, habits, false);
        let longest_run = [2, 2, 5, self.text.len() / 20 + 2][caller.rng.usize(..4)];
        while caller.records.len() < 20 + self.text.len() / 2 {
            (0..caller.rng.usize(..longest_run)).for_each(|_| caller.make(lex, Call::Next));
            (0..caller.rng.u8(..4)).for_each(|_| caller.make_any(lex));
        }
        caller.records
    }

    fn check_in_memory<'t, T: Subject<'t>>(&self, lexers: impl Iterator<Item = (Engine, Lexer<'t, T>)>) {
        let mut reference = self.reference();
        let (records, covered) = (self.parse(&mut reference), reference.view().span.end.min(reference.at));
        let rest = Vec::from_iter(std::iter::from_fn(|| Some((reference.next()?, reference.view().span))));
        for (number, (engine, mut lexer)) in lexers.enumerate() {
            self.assert_same(engine, &self.parse(&mut lexer), &records);
            match (self.seed as usize % 3 + number) % 3 {
                0 => self.assert_same(
                    engine,
                    &Vec::from_iter(lexer.spanned().map(|it| (seen(&it.0), it.1))),
                    &rest,
                ),
                1 => self.assert_same((engine, "batch"), &batched(lexer), &rest),
                _ => self.check_lossless(lexer, covered, &rest),
            }
        }
    }

    fn check_lossless<'t, T: Subject<'t>>(
        &self,
        lexer: Lexer<'t, T>,
        from: usize,
        rest: &[(Seen, Range<usize>)],
    ) {
        let (mut covered, mut items) = (from, Vec::new());
        let (mut pieces, mut rng) = (lexer.lossless(), Rng::with_seed(self.seed));
        while let Some((piece, span)) = pieces.next() {
            if rng.u8(..4) == 0 {
                pieces = pieces.clone();
            }
            assert_eq!(pieces.span(), span);
            assert!(
                span.start == covered && self.text.get(span.clone()).is_some(),
                "{span:?} after {covered}"
            );
            covered = span.end;
            match piece {
                Piece::Token(token) => items.push(seen(&Ok(token))),
                Piece::Error(error) => items.push(seen::<T>(&Err(error))),
                Piece::Skipped => assert!(!span.is_empty()),
            }
        }
        assert_eq!(covered, self.text.len());
        self.assert_same("lossless", &items, &Vec::from_iter(rest.iter().map(|it| it.0.clone())));
    }

    /// The caller drops the iterator at any point, and changes the mode and the state on it and on the stream.
    fn check_stream<'g, T>(&self, mut stream: Stream<'g, T>)
    where
        T: Streamable<Source = str, State: Remembers>,
        for<'a> T::Token<'a>: Subject<'a>,
    {
        let (mut rng, mut reference) = (Rng::with_seed(self.seed), self.reference());
        let (mut rest, mut is_over) = (self.text.as_bytes(), false);
        let longest_chunk = [1, 3, 20, 5000][rng.usize(..4)].max(rest.len() / 100);
        let (rarity, modes) = ([3, 30, 1000][rng.usize(..3)], self.rules.modes());
        let mut log = Vec::new();
        macro_rules! check {
            ($actual:expr, $expected:expr) => {
                let (actual, expected) = ($actual, $expected);
                log.push(format!("{actual:?}"));
                let last = &log[log.len().saturating_sub(12)..];
                assert_eq!(actual, expected, "seed {} on {:?} after {last:#?}", self.seed, self.text);
            };
        }
        macro_rules! steer {
            ($it:ident) => {
                let view = reference.view();
                check!((T::Token::mode_index($it.mode()), $it.state().digest()), (view.mode, view.digest));
                if rng.usize(..rarity) == 0 {
                    let mode = rng.u16(..modes);
                    log.push(format!("{}.set_mode({mode})", stringify!($it)));
                    $it.set_mode(T::Token::mode_at(mode));
                    reference.call(&Call::SetMode(mode));
                }
                if rng.usize(..rarity) == 0
                    && let Some(memory) = $it.state_mut().memory()
                {
                    memory.digest = rng.u64(..);
                    reference.memory.digest = memory.digest;
                }
            };
        }
        while !stream.is_finished() {
            match rest.split_off(..rng.usize(..=longest_chunk).min(rest.len())).unwrap() {
                [] if rest.is_empty() => is_over = stream.finish().is_ok(),
                chunk => stream.push(chunk).unwrap(),
            }
            log.push(format!("{} bytes to come", rest.len()));
            let (mut tokens, mut is_waiting) = (stream.tokens(), false);
            for _ in 0..[0, 1, 2, 3, usize::MAX][rng.usize(..5)] {
                let Some((item, span)) = tokens.next() else {
                    is_waiting = true;
                    break;
                };
                let (expected, view) = (reference.next(), reference.view());
                check!((Some(seen(&item)), span.start as usize..span.end as usize), (expected, view.span));
                assert!(
                    tokens.slice() == view.slice || tokens.slice().is_empty() && seen(&item) == Seen::EXTRA
                );
                steer!(tokens);
            }
            drop(tokens);
            if is_waiting && is_over {
                check!(stream.is_finished(), true);
                break;
            }
            // A stream that waits may have passed any number of matches that give no item.
            let place = (format!("{stream:?}"), stream.state().digest());
            while is_waiting
                && place != (format!("Stream {{ offset: {}, .. }}", reference.at), reference.memory.digest)
            {
                check!((&place, None), (&place, reference.step()));
            }
            steer!(stream);
        }
        check!(None, reference.next());
        check!(stream.state().digest(), reference.memory.digest);
    }
}

fn batched<'s, T: Subject<'s>>(mut lexer: Lexer<'s, T>) -> Vec<(Seen, Range<usize>)> {
    let mut batch = Batch::new();
    lexer.batch(&mut batch).unwrap();
    let spans = batch.starts().iter().zip(batch.ends()).map(|(&start, &end)| start as usize..end as usize);
    let mut items = Vec::from_iter(batch.tokens().iter().map(|token| seen(&Ok(token.clone()))).zip(spans));
    for error in batch.errors().iter().rev() {
        items.insert(error.index, (seen::<T>(&Err(error.error)), error.span.clone()));
    }
    items
}

fn any_engine(seed: u64) -> Engine {
    Rng::with_seed(seed).choice(Vec::from_iter(Engine::available())).unwrap()
}

macro_rules! properties {
    ($($grammar:ident),+) => {$(
        mod $grammar {
            use super::*;
            use crate::grammars::$grammar::{Token, rules};

            #[test]
            fn in_memory() {
                let rules = rules();
                for seed in seeds(240) {
                    let trial = Trial::new(&rules, seed, Setting::Whole);
                    let lexer = |engine| Token::lexer_with_state(&trial.text, trial.memory).with_engine(engine);
                    trial.check_in_memory(Engine::available().map(|engine| (engine, lexer(engine))));
                }
            }

            #[test]
            fn on_streams() {
                let rules = rules();
                for seed in seeds(600) {
                    let trial = Trial::new(&rules, seed, Setting::Stream { emits_earlier: seed % 3 == 0 });
                    trial.check_stream(Stream::<Token<'_>>::with_state(trial.memory).with_engine(any_engine(seed)));
                }
            }

            #[test]
            fn through_edits() {
                let rules = rules();
                for seed in seeds(160) {
                    let mut trial = Trial::new(&rules, seed, Setting::Edited);
                    let mut list = TokenList::new(Token::lexer_with_state(&trial.text, trial.memory));
                    for _ in 0..5 {
                        let replaced = trial.edit();
                        list.edit(replaced, Token::lexer_with_state(&trial.text, trial.memory)).unwrap();
                        trial.check_list(&list);
                    }
                }
            }
        }
    )+};
}

properties!(plain, modal, acting, acting_in_modes);

impl Trial<'_> {
    /// Replaces a few bytes of the text, and says which.
    fn edit(&mut self) -> Range<usize> {
        let mut rng = Rng::with_seed(self.seed);
        let boundary = |at: usize| (0..=at).rfind(|&at| self.text.is_char_boundary(at)).unwrap();
        let start = boundary(rng.usize(..=self.text.len()));
        let (replaced, pieces) = (start..boundary(start + rng.usize(..4)), rng.usize(..3));
        self.text.replace_range(replaced.clone(), &grammars::text(&mut rng, pieces));
        self.seed = rng.u64(..);
        replaced
    }

    fn check_list(&self, list: &TokenList<Memory>) {
        let mut reference = self.reference();
        let expected = std::iter::from_fn(|| match reference.call(&Call::Next) {
            Answer::Item(Some(Seen::Token { kind, .. })) => {
                Some((Some(Kind::new(kind)), reference.view().span))
            }
            Answer::Item(Some(_)) => Some((None, reference.view().span)),
            _ => None,
        });
        let actual = Vec::from_iter(list.iter().map(|it| (it.kind, it.span)));
        self.assert_same("a token list", &actual, &Vec::from_iter(expected));
    }
}

#[test]
fn random_grammars_as_tables_and_as_lazy_automata() {
    for seed in seeds(24) {
        let mut rng = Rng::with_seed(seed);
        let features = Features { bytes: false, ..Features::random(&mut rng) };
        let model = random::grammar(&mut rng, features);
        let grammar = Grammar::from_text(&model.to_string()).unwrap();
        let (eager, lazy) = (Lexicon::new(&grammar).unwrap(), Lexicon::lazy(&grammar).unwrap());
        let mut names = Vec::from_iter(model.rules.iter().filter_map(|rule| match &rule.outcome {
            Outcome::Token(name) => Some(name.clone()),
            _ => None,
        }));
        names.sort_by_key(|name| eager.kind(name));
        names.dedup();
        let acts = vec![false; model.rules.len()];
        let rules = Rules::new(model, acts, names);
        for len in [2, 5, 12, 30, 1000] {
            let text = String::from_utf8(random::input(&mut rng, len, false)).unwrap();
            let trial = Trial { rules: &rules, text, seed: rng.u64(..), memory: Memory::default() };
            let lexers =
                Engine::available().map(|engine| (engine, eager.lexer(&trial.text).with_engine(engine)));
            trial.check_in_memory(lexers.chain([(Engine::Textbook, lazy.lexer(&trial.text))]));
            trial.check_stream(eager.stream().with_engine(any_engine(trial.seed)));
            trial.check_stream(lazy.stream());
        }
    }
}
