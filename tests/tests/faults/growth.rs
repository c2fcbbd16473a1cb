//! Callers and actions that could make a lexer quadratic. Each is counted at two lengths.

use std::cell::Cell;

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon, Token as Listed};
use lexgen_macro::lexer;
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Lexer, Stream};
use lexgen_tests::engines::Engines;
use lexgen_tests::growth::assert_linear;
use lexgen_tests::seeds;
use lexgen_tests::shortcuts::Language;

thread_local! {
    /// How many characters the searches of actions have tested.
    static TESTED: Cell<u64> = const { Cell::new(0) };
}

fn is(wanted: char) -> impl Fn(char) -> bool {
    move |unit| {
        TESTED.set(TESTED.get() + 1);
        unit == wanted
    }
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(allow(unreachable_mode))]
    enum Token;

    skip " ";
    Long = r"a+<" => |lex| lex.consume_through(">");
    Long = r"b+<" => |lex| { lex.consume_while(is('x')); };
    Long = r"c+" followed_by r"x+y" => |lex| lex.consume_through(">");
    Searches = "(" => |lex| { lex.consume_while(is('x')); lex.consume_while(is('y')); };
    Searches = "[" => |lex| { lex.consume_through("y"); lex.consume_while(is('y')); };
    Searches = "{" => |lex| { lex.consume_while(is('x')); lex.consume_through(">") };
    Peeking = r"d+" => |lex| lex.peek().is_some();
    Peeking = r"e+" => |lex| lex.preview().is_some();
    Parts((usize, usize)) = r"(?<left>f+)(?<right>g+)<" => |lex, left, right| {
        lex.consume_through(">").then_some((left.len(), right.len()))
    };
    Word = r"[xy]+>";
    Dash = "-";
    Arrow = r"-+>";

    mode Other: Main {}
}

/// The steps and tests for a text that is pushed byte by byte, with a call before each poll.
fn trickle(text: &str, before_poll: impl Fn(&mut Stream<'_, Token>)) -> u64 {
    let expected = Vec::from_iter(Token::lexer(text).with_engine(Engine::Textbook).map(Result::unwrap));
    let (mut stream, mut tokens) = (Stream::<Token>::new(), Vec::new());
    TESTED.set(0);
    for byte in text.bytes().chain(*b" ") {
        stream.push([byte]).unwrap();
        before_poll(&mut stream);
        tokens.extend(stream.tokens().map(|it| it.0.unwrap()));
    }
    assert_eq!(tokens, expected);
    stream.usage().0 + TESTED.get()
}

/// Each letter stands for `n` of its kind.
fn stretched(shape: &str, n: usize) -> String {
    shape.chars().map(|unit| unit.to_string().repeat(if unit.is_alphabetic() { n } else { 1 })).collect()
}

#[test]
fn an_action_that_waits_repeats_neither_its_match_nor_its_searches() {
    for shape in ["a<x>", "b<x", "cxy>", "(xy", "[xy", "{xy>", "dx>", "ex>", "fg<x>"] {
        assert_linear(shape, |n| trickle(&stretched(shape, n), |_| ()));
    }
}

#[test]
fn setting_the_same_mode_before_each_poll_costs_nothing() {
    for shape in ["x>", "a<x>", "(xy"] {
        assert_linear(shape, |n| trickle(&stretched(shape, n), |it| it.set_mode(TokenMode::Main)));
        assert_linear(shape, |n| trickle(&stretched(shape, n), |it| it.tokens().set_mode(TokenMode::Other)));
    }
    assert_linear("dashes", |n| trickle(&"-".repeat(n), |it| it.set_mode(TokenMode::Main)));
}

#[test]
fn a_long_token_is_not_scanned_again_after_a_change_that_does_not_touch_it() {
    assert_linear("state", |n| trickle(&stretched("x>", n), |it| *it.state_mut() = ()));
    let there_and_back = |stream: &mut Stream<'_, Token>| {
        stream.set_mode(TokenMode::Other);
        stream.set_mode(TokenMode::Main);
    };
    assert_linear("mode", |n| trickle(&stretched("x>", n), there_and_back));
}

#[test]
fn looking_ahead_at_every_token_shares_the_record_of_failed_scans() {
    /// Returns the steps of any other lexers.
    type Look = fn(&mut Lexer<'_, Listed>) -> u64;
    fn with_clone(lex: &Lexer<'_, Listed>, tokens: usize) -> u64 {
        let mut copy = lex.clone();
        copy.by_ref().take(tokens).for_each(drop);
        copy.steps()
    }
    let looks: [(_, Look); 6] = [
        ("clone", |lex| with_clone(lex, 1)),
        ("clone for three", |lex| with_clone(lex, 3)),
        ("clone of a clone", |lex| with_clone(&lex.clone(), 1)),
        ("go on with the clone", |lex| std::mem::replace(lex, lex.clone()).steps()),
        ("checkpoint", |lex| {
            let checkpoint = lex.checkpoint();
            lex.nth(1);
            lex.restore(&checkpoint);
            0
        }),
        ("peek and seek", |lex| {
            lex.peek();
            lex.seek(lex.span().end).unwrap();
            0
        }),
    ];
    for rules in [r#"Dash = "-"; Arrow = r"-+>";"#, r#"Dash = "-" not_followed_by r"-*>";"#] {
        let engines = Engines::<str>::new(&format!("enum Token; {rules}"));
        let ways = [
            (&engines.eager, Engine::Auto),
            (&engines.eager, Engine::Plain),
            (&engines.lazy, Engine::Textbook),
        ];
        for ((lexicon, engine), (name, look)) in
            ways.into_iter().flat_map(|way| looks.map(|look| (way, look)))
        {
            assert_linear((rules, engine, name), |n| {
                let text = "-".repeat(n);
                let (mut lex, mut steps) = (lexicon.lexer(&text).with_engine(engine), 0);
                for at in 0..n {
                    steps += look(&mut lex);
                    assert_eq!((lex.next().unwrap().is_ok(), lex.span()), (true, at..at + 1));
                }
                steps + lex.steps()
            });
        }
    }
}

#[test]
fn seeking_backwards_through_a_long_failure_is_linear() {
    assert_linear("backwards", |n| {
        let text = "-".repeat(n);
        let mut lex = Token::lexer(&text);
        for at in (0..n).rev() {
            lex.seek(at).unwrap();
            assert_eq!(lex.next(), Some(Ok(Token::Dash)));
        }
        lex.steps()
    });
}

/// Dashes in which every scan fails at their end, and then tags that each start a failing scan of their own.
fn two_kinds_of_failure(n: usize) -> (Engines, String) {
    let rules = r#"enum Token; Dash = "-"; Arrow = r"-+>"; Less = "<"; Tag = r"<a+>"; Word = r"a+";"#;
    (Engines::new(rules), "-".repeat(10 * n) + &format!("<{}", "a".repeat(150)).repeat(n / 10))
}

#[test]
fn clones_far_apart_keep_each_others_record_of_failed_scans() {
    for (is_lazy, head_start) in [(false, 0), (false, 1), (true, 1)] {
        assert_linear((is_lazy, head_start), |n| {
            let (engines, text) = two_kinds_of_failure(n);
            let mut behind = if is_lazy { &engines.lazy } else { &engines.eager }.lexer(&text);
            behind.by_ref().take(head_start).for_each(drop);
            let mut ahead = behind.clone();
            ahead.seek(10 * n).unwrap();
            for _ in 0..n / 5 {
                assert!(behind.next().unwrap().is_ok() && ahead.next().unwrap().is_ok());
            }
            behind.steps() + ahead.steps()
        });
    }
}

#[test]
fn so_does_one_lexer_that_goes_back_and_forth() {
    for restores in [false, true] {
        assert_linear(restores, |n| {
            let (engines, text) = two_kinds_of_failure(n);
            let mut lex = engines.eager.lexer(&text);
            let mut places = [0, 5 * n, 10 * n].map(|at| {
                lex.seek(at).unwrap();
                (at, lex.checkpoint())
            });
            for turn in 0..3 * n / 5 {
                let (at, checkpoint) = &mut places[turn % 3];
                if restores {
                    lex.restore(checkpoint)
                } else {
                    lex.seek(*at).unwrap()
                }
                assert!(lex.next().unwrap().is_ok());
                (*at, *checkpoint) = (lex.span().end, lex.checkpoint());
            }
            lex.steps()
        });
    }
}

/// The shortcut for blanks passes the whole run, and only then finds that it cannot tell where the last skip ends.
#[test]
fn a_run_of_blanks_is_not_passed_again_for_each_of_its_skips() {
    let engines = Engines::<str>::new(r##"enum Token; skip " "; Hash = " #";"##);
    assert_linear("before a longer match", |n| {
        let text = " ".repeat(n) + "#";
        let mut lex = engines.eager.lexer(&text);
        assert_eq!((lex.by_ref().count(), lex.span().end), (1, n + 1));
        lex.steps()
    });
    assert_linear("at the end of a chunk", |n| {
        let mut stream = Stream::<Token>::new();
        stream.push(" ".repeat(2 * n)).unwrap();
        assert_eq!(stream.tokens().count(), 0);
        stream.usage().0
    });
}

/// Each token of a random grammar is stretched, with and without its start and its end.
#[test]
fn no_repeated_piece_defeats_a_shortcut() {
    for seed in seeds(6) {
        let language = Language::random(&mut Rng::with_seed(seed));
        let spec = language.model.to_string().replace("#[lexer(bytes)]", "");
        let lexicon = Lexicon::new(&Grammar::from_text(&spec).unwrap()).unwrap();
        for [start, unit, end] in language.repetitions() {
            for engine in [Engine::Auto, Engine::Portable] {
                // The longer run is too long for the fast scanner to waste, and so takes more steps for each byte.
                lexgen_tests::growth::assert_growth(16, (&start, &unit, &end, engine, &spec), |n| {
                    let text = [&*start, &unit.repeat(n), &end].concat();
                    let mut stream = lexicon.stream().with_engine(engine);
                    stream.push(&text).unwrap();
                    stream.tokens().for_each(drop);
                    let mut lex = lexicon.lexer(&text).with_engine(engine);
                    lex.by_ref().for_each(drop);
                    // The shortest tokens count no step, until the lanes take over and count every byte.
                    8 * text.len() as u64 + stream.usage().0 + lex.steps()
                });
            }
        }
    }
}
