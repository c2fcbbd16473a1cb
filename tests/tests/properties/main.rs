//! Random grammars and inputs, on every engine, against the oracle.

mod equal;
mod sample;
mod words;

use fastrand::Rng;
use lexgen_runtime::internal::{Engine, Uses};
use lexgen_runtime::{Batch, TokenList};
use lexgen_tests::engines::{Engines, Text};
use lexgen_tests::model::Model;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Excess, Features};
use lexgen_tests::shortcuts::Language;
use lexgen_tests::{assert_same, seeds};

/// Runs a generic property on random grammars, each with its own kind of input.
macro_rules! for_grammars {
    ($count:expr, $features:expr, $property:ident) => {
        for seed in seeds($count) {
            let mut rng = Rng::with_seed(seed);
            let features = $features(&mut rng);
            let model = random::grammar(&mut rng, features);
            match model.is_bytes {
                true => $property(&Engines::<[u8]>::new(&model.to_string()), &model, &mut rng),
                false => $property(&Engines::<str>::new(&model.to_string()), &model, &mut rng),
            }
        }
    };
}

fn agrees_with_oracle<S: Text + ?Sized>(engines: &Engines<S>, model: &Model, rng: &mut Rng) {
    let mut oracle = Oracle::new(model);
    for len in [0, 1, 2, 4, 6, 9, 14, 25, 70] {
        let input = random::input(rng, len, model.is_bytes);
        engines.check(S::from_bytes(&input), &oracle.lex(&input));
    }
}

#[test]
fn plain_rules() {
    for_grammars!(40, |_| Features::default(), agrees_with_oracle);
}

#[test]
fn lazy_quantifiers() {
    for_grammars!(40, |_| Features { lazy: true, ..Features::default() }, agrees_with_oracle);
}

#[test]
fn assertions_and_contexts() {
    for_grammars!(
        50,
        |_| Features { looks: true, contexts: true, ..Features::default() },
        agrees_with_oracle
    );
}

#[test]
fn all_features_mixed() {
    for_grammars!(100, Features::random, agrees_with_oracle);
}

/// One lexer hops through a text, so that it meets what the lanes and failed scans have left from other tokens.
fn agrees_from_any_offset<S: Text + ?Sized>(engines: &Engines<S>, input: &S, model: &Model, rng: &mut Rng) {
    let mut hopping = engines.eager.lexer(input).with_engine(Engine::Eager);
    for at in (0..input.as_ref().len().min(1500)).map(|at| at.saturating_sub(rng.usize(..4))) {
        let mut fresh = engines.eager.lexer(input).with_engine(Engine::Textbook);
        while hopping.pop_mode().is_ok() {}
        fresh.set_mode(hopping.mode());
        if fresh.seek(at).and(hopping.seek(at)).is_ok() {
            let [actual, expected] =
                [&mut hopping, &mut fresh].map(|lex| (lex.next().and_then(Result::ok), lex.span()));
            assert_eq!(actual, expected, "from {at} in\n{model}");
        }
    }
}

#[test]
fn grammars_rich_in_shortcuts() {
    fn property<S: Text + ?Sized>(language: &Language, rng: &mut Rng) -> Uses {
        let (engines, mut oracle) =
            (Engines::<S>::new(&language.model.to_string()), Oracle::new(&language.model));
        for len in [3, 8, 15, 16, 17, 34, 70, 300] {
            let input = language.input(rng, len).into_bytes();
            engines.check(S::from_bytes(&input), &oracle.lex(&input));
        }
        // The oracle would be too slow for a text that reaches the lanes on its own.
        let input = language.input(rng, 3000).into_bytes();
        engines.check(S::from_bytes(&input), &engines.textbook(S::from_bytes(&input)));
        agrees_from_any_offset(&engines, S::from_bytes(&input), &language.model, rng);
        engines.eager.tables().parts().0.uses
    }
    let uses = Vec::from_iter(seeds(40).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let language = Language::random(&mut rng);
        let check = if language.model.is_bytes { property::<[u8]> } else { property::<str> };
        check(&language, &mut rng)
    }));
    for wanted in [Uses::KEYWORDS, Uses::KEYWORDS_IN_ANY_CASE, Uses::MODES] {
        let count = uses.iter().filter(|it| it.has(wanted)).count();
        assert!(count >= uses.len() / 10, "only {count} grammars have {wanted:?}");
    }
}

#[test]
fn inputs_long_enough_for_lanes_agree_with_the_oracle() {
    fn property<S: Text + ?Sized>(engines: &Engines<S>, model: &Model, rng: &mut Rng) {
        let input = random::input(rng, 530, model.is_bytes);
        engines.check(S::from_bytes(&input), &Oracle::new(model).lex(&input));
    }
    for_grammars!(6, Features::random, property);
}

#[test]
fn inputs_of_several_blocks_agree_with_the_textbook_scanner() {
    fn property<S: Text + ?Sized>(engines: &Engines<S>, model: &Model, rng: &mut Rng) {
        let len = if rng.u8(..8) == 0 { 40_000 } else { rng.usize(700..4000) };
        let input = random::input(rng, len, model.is_bytes);
        engines.check(S::from_bytes(&input), &engines.textbook(S::from_bytes(&input)));
        agrees_from_any_offset(engines, S::from_bytes(&input), model, rng);
    }
    for_grammars!(27, Features::random, property);
}

#[test]
fn grammars_that_outgrow_the_dense_tables_agree_with_the_textbook_scanner() {
    fn property<S: Text + ?Sized>(model: &Model, words: &[String], rng: &mut Rng) -> bool {
        let engines = Engines::<S>::new(&model.to_string());
        for len in [20, 4000] {
            let input = random::input_with(rng, words, len, model.is_bytes);
            engines.check(S::from_bytes(&input), &engines.textbook(S::from_bytes(&input)));
            agrees_from_any_offset(&engines, S::from_bytes(&input), model, rng);
        }
        engines.eager.tables().parts().0.uses.has(Uses::KEYWORDS)
    }
    for seed in seeds(4) {
        let excess = [Excess::Keywords, Excess::States, Excess::Characters, Excess::Modes][seed as usize % 4];
        let mut rng = Rng::with_seed(seed);
        let features = if seed == 0 { Features::default() } else { Features::random(&mut rng) };
        let (model, words) = random::large_grammar(&mut rng, features, excess);
        let check = if model.is_bytes { property::<[u8]> } else { property::<str> };
        let has_hashed_keywords = check(&model, &words, &mut rng);
        assert!(has_hashed_keywords || seed != 0, "the grammar with many keywords has none hashed");
    }
}

#[test]
fn threads_give_the_sequential_result() {
    fn property<S: Text + ?Sized>(engines: &Engines<S>, model: &Model, rng: &mut Rng) {
        let input = random::input(rng, 200_000, model.is_bytes);
        let (input, mut batch) = (S::from_bytes(&input), Batch::new());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        pool.install(|| engines.eager.lexer(input).par_batch(&mut batch)).unwrap();
        assert_same(&engines.unbatch(&batch), &engines.collect(engines.eager.lexer(input)), || {
            model.to_string()
        });
    }
    for_grammars!(5, Features::random, property);
}

#[test]
fn peeking_and_backtracking_change_no_token() {
    fn property<S: Text + ?Sized>(engines: &Engines<S>, model: &Model, rng: &mut Rng) {
        let len = [20, 2000][rng.usize(..2)];
        let input = random::input(rng, len, model.is_bytes);
        let input = S::from_bytes(&input);
        let (mut lexer, mut items, mut saved) = (engines.eager.lexer(input), Vec::new(), Vec::new());
        loop {
            match rng.u16(..400) {
                0..100 => {
                    let span = lexer.span();
                    lexer.peek();
                    assert_eq!(lexer.span(), span);
                }
                100..110 => saved.push((lexer.checkpoint(), items.len())),
                110..115 => lexer = lexer.clone(),
                115..125 => lexer.set_mode(lexer.mode()),
                125..130 if !saved.is_empty() => {
                    let (checkpoint, len) = saved.pop().unwrap();
                    lexer.restore(&checkpoint);
                    items.truncate(len);
                }
                _ => match lexer.next() {
                    Some(item) => items.push((engines.name(item.ok()), lexer.span())),
                    None => break,
                },
            }
        }
        assert_same(&items, &engines.textbook(input), || model.to_string());
    }
    for_grammars!(50, Features::random, property);
}

#[test]
fn relexing_after_an_edit_equals_lexing_from_scratch() {
    fn property<S: Text + ?Sized>(engines: &Engines<S>, model: &Model, rng: &mut Rng) {
        let len = [0, 10, 60, 1200][rng.usize(..4)];
        let (mut text, lexicon) =
            (random::input(rng, len, model.is_bytes), [&engines.eager, &engines.lazy][rng.usize(..2)]);
        let mut list = TokenList::new(lexicon.lexer(S::from_bytes(&text)));
        for _ in 0..12 {
            let boundary =
                |at: usize| (0..=at).rfind(|&at| S::from_bytes(&text).is_boundary(at)).unwrap_or(0);
            let start = boundary(rng.usize(..=text.len()));
            let replaced = start..boundary(start + [0, 1, 4, 400][rng.usize(..4)]);
            let len = rng.usize(..4);
            let inserted = random::input(rng, len, model.is_bytes);
            let (old, shift): (Vec<_>, _) =
                (list.iter().collect(), inserted.len().wrapping_sub(replaced.len()));
            text.splice(replaced.clone(), inserted);
            let change = list.edit(replaced.clone(), lexicon.lexer(S::from_bytes(&text))).unwrap();

            let new: Vec<_> = list.iter().collect();
            let scratch = lexicon.lexer(S::from_bytes(&text)).spanned();
            let scratch = scratch.map(|(item, span)| (item.ok().map(|token| token.kind()), span));
            let context = format!("{replaced:?} gave \"{}\" in\n{model}", text.escape_ascii());
            assert!(new.iter().map(|it| (it.kind, it.span.clone())).eq(scratch), "{context}");
            assert_eq!(old[..change.removed.start], new[..change.inserted.start], "{context}");
            let moved = old[change.removed.end..].iter().map(|it| (it.kind, it.span.end.wrapping_add(shift)));
            assert!(
                moved.eq(new[change.inserted.end..].iter().map(|it| (it.kind, it.span.end))),
                "{context}"
            );
        }
    }
    for_grammars!(70, Features::random, property);
}
