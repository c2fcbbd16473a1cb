//! The record of failed scans may only stop a scan that would fail, whatever the lexer has done since it was made.

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::TokenList;
use lexgen_runtime::internal::Engine;
use lexgen_tests::engines::Engines;
use lexgen_tests::growth::assert_linear;
use lexgen_tests::{assert_same, seeds};

const ARROWS: &str = r#"enum Token; skip " "; Dash = "-"; Arrow = r"-+>"; Word = r"a+"; Label = r"a+-+>";"#;

fn lexicon(spec: &str) -> Lexicon {
    Lexicon::new(&Grammar::from_text(spec).unwrap()).unwrap()
}

#[test]
fn a_long_token_before_a_failure_can_be_read_again() {
    let (lexicon, text) = (lexicon(ARROWS), "a".repeat(100) + &"-".repeat(300));
    for engine in Engine::available() {
        let mut lex = lexicon.lexer(&text).with_engine(engine);
        for start in [0, 0, 50, 1] {
            lex.seek(start).unwrap();
            assert_eq!((lex.next().unwrap().is_ok(), lex.span()), (true, start..100), "{engine:?}");
        }
    }
}

#[test]
fn a_lexer_that_comes_back_from_plain_text_consults_it() {
    let lexicon = lexicon(ARROWS);
    assert_linear("back and forth", |n| {
        let text = "-".repeat(n) + " a a";
        let mut lex = lexicon.lexer(&text);
        for at in (0..n / 4).flat_map(|at| [at, n + 2]) {
            lex.seek(at).unwrap();
            assert!(lex.next().unwrap().is_ok());
        }
        lex.steps()
    });
}

/// The first edit removes the token whose scan has really read to the end.
#[test]
fn a_token_whose_scan_it_stopped_still_depends_on_the_rest() {
    let lexicon = lexicon(r#"enum Token; Less = "<"; Letter = "a"; Dash = "-"; Arrow = r"(<a*)?-+>";"#);
    let mut text = "<aaaaaaaa".to_owned() + &"-".repeat(591);
    let mut list = TokenList::new(lexicon.lexer(&text));
    for (range, new) in [(0..1, "a"), (599..600, ">")] {
        text.replace_range(range.clone(), new);
        list.edit(range, lexicon.lexer(&text)).unwrap();
    }
    assert_eq!(list.iter().last().unwrap().span, 9..600);
}

/// Scans of `<` fail after 1,500 bytes. They overlap, so the record is never empty while the stream drops its text.
#[test]
fn it_keeps_its_offsets_while_a_stream_drops_text() {
    let engines = Engines::<str>::new(&format!(r#"{ARROWS} Less = "<"; Tag = r"<[^!]{{1500}}!";"#));
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let rows = (0..40).map(|_| "-".repeat(rng.usize(150..400)) + ["> ", "<", "> <"][rng.usize(..3)]);
        let text = String::from_iter(rows);
        let actual = engines.stream(&engines.eager, text.as_bytes(), || rng.usize(1..2000));
        assert_same(&actual, &engines.textbook(&text), || format!("seed {seed}"));
    }
}

/// Only the clones ever fail a scan, since their originals stay in another mode.
#[test]
fn clones_share_it_also_while_other_texts_are_lexed() {
    let lexicon = lexicon(r#"enum Token; Dash = "-"; mode Arrows: Main { Arrow = r"-+>"; }"#);
    assert_linear("three texts in turns", |n| {
        let (texts, mut steps) = ([n; 3].map(|len| "-".repeat(len)), 0);
        let mut lexers = texts.each_ref().map(|text| lexicon.lexer(text));
        for turn in 0..n {
            let mut clone = lexers[turn % 3].clone();
            clone.set_mode(lexicon.mode("Arrows").unwrap());
            assert_eq!(clone.next(), lexers[turn % 3].next());
            steps += clone.steps();
        }
        steps
    });
}
