//! Inputs on which logos is quadratic, or overflows the stack.

use lexgen_engine::walked_bytes;
use logos::internal::steps;
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip " ", skip("#", |_| ()))]
enum Token {
    #[token("-")]
    Dash,
    #[regex("-+>")]
    Arrow,
    #[regex("(ab|c)+")]
    Loop,
}

#[derive(Logos, Clone, Debug, PartialEq)]
enum Other {
    #[token("-")]
    Dash,
    #[regex("-+<")]
    Fork,
}

/// Takes one dash, and tells how many steps that cost.
fn dash<'s, T: Logos<'s>>(lex: &mut Lexer<'s, T>) -> u64 {
    let before = steps(lex) + walked_bytes();
    assert!(lex.next().is_some_and(|item| item.is_ok()) && lex.span().len() == 1);
    steps(lex) + walked_bytes() - before
}

/// Runs `round` up to the end of a run of dashes, and of one ten times as long.
fn assert_linear(round: impl for<'s> Fn(Lexer<'s, Token>, &mut u64) -> Lexer<'s, Token>) {
    let [short, long] = [2_000, 20_000].map(|len| {
        let (text, mut total) = ("-".repeat(len), 0);
        let mut lex = Token::lexer(&text);
        while !lex.remainder().is_empty() {
            lex = round(lex, &mut total);
        }
        total
    });
    assert!(short >= 2_000 && long < 15 * short, "{short} steps, then {long}");
}

#[test]
fn failed_scans_are_not_repeated() {
    assert_linear(|mut lex, total| {
        *total += dash(&mut lex);
        lex
    });
}

#[test]
fn nor_by_clones() {
    assert_linear(|mut lex, total| {
        *total += dash(&mut lex.clone()) + dash(&mut lex);
        lex
    });
}

#[test]
fn nor_after_morphing_back_and_forth() {
    for clones in [false, true] {
        assert_linear(|mut lex, total| {
            *total += dash(&mut lex);
            let mut other: Lexer<'_, Other> = if clones { lex.clone().morph() } else { lex.morph() };
            *total += dash(&mut other);
            other.morph()
        });
    }
}

/// The original never fails a scan, and each clone that does is dropped at once.
#[test]
fn nor_by_clones_that_morph_to_look_ahead() {
    #[derive(Logos, Clone)]
    enum Plain {
        #[token("-")]
        Dash,
    }
    let [short, long] = [2_000, 20_000].map(|len| {
        let (text, mut total) = ("-".repeat(len), 0);
        let mut lex = Plain::lexer(&text);
        while !lex.remainder().is_empty() {
            total += dash(&mut lex.clone().morph::<Token>());
            lex.next();
        }
        total
    });
    assert!(short >= 2_000 && long < 15 * short, "{short} steps, then {long}");
}

#[test]
fn long_tokens_and_runs_of_skips_take_no_stack() {
    const LEN: usize = 200_000;
    let text = [" ", "#", "abc"].map(|piece| piece.repeat(LEN)).concat();
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let items =
        small.spawn(move || Token::lexer(&text).spanned().collect::<Vec<_>>()).unwrap().join().unwrap();
    assert_eq!(items, [(Ok(Token::Loop), 2 * LEN..5 * LEN)]);
}

/// The two DFAs have the same shape, so their states have the same numbers.
#[test]
fn a_scan_that_failed_for_one_token_type_may_succeed_for_another() {
    #[derive(Logos, Debug, PartialEq)]
    enum Twin {
        #[token("-")]
        Dash,
        #[regex("-+=")]
        Line,
    }
    let text = "-".repeat(300) + "=";
    let mut lex = Other::lexer(&text);
    assert_eq!(lex.next(), Some(Ok(Other::Dash)));
    assert_eq!(lex.morph().next(), Some(Ok(Twin::Line)));
}
