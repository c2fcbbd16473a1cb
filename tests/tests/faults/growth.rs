//! Callers and actions that could make a lexer quadratic. Each is counted at two lengths.

use std::cell::Cell;

use lexgen_core::Token as Listed;
use lexgen_macro::lexer;
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Lexer, Stream};
use lexgen_tests::engines::Engines;

#[track_caller]
fn assert_linear(what: impl std::fmt::Debug, work: impl Fn(usize) -> u64) {
    let [few, many] = [1_000, 10_000].map(work);
    assert!(few >= 1_000 && many < 13 * few, "{what:?}: {few} steps grew to {many}");
}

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
    let expected = Vec::from_iter(Token::lexer(text).map(Result::unwrap));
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
