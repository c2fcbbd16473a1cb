#![deny(warnings)]

use std::panic::catch_unwind;

use logos::{Lexer, Logos};

#[test]
fn any_byte_string_makes_the_input_bytes() {
    tokens! {
        enum Token {
            #[token(b"GET ")]
            Get,
            #[regex("/[a-z]+")]
            Path,
        }
    }
    assert_eq!(Token::all(b"GET /home"), [(Some(Token::Get), 4), (Some(Token::Path), 5)]);
}

#[test]
fn a_repeated_class_matches_bytes_that_are_not_utf8() {
    tokens! {
        enum Token {
            #[token(b"\0")]
            Zero,
            #[regex(r#""([^"\\]|\\.)*""#)]
            Text,
            #[regex("#[^\n]+")]
            Comment,
        }
    }
    let expected = [(Some(Token::Text), 7), (Some(Token::Comment), 4)];
    assert_eq!(Token::all(b"\"\xE9\\\"\xC3\xA9\"#a\xFF\x80"), expected);
}

#[test]
fn ascii_case_comes_before_the_negation_in_a_byte_string() {
    tokens! {
        enum Token {
            #[regex(b"[^e]", ignore(ascii_case))]
            Other,
        }
    }
    assert_eq!(Token::all(b"xeE"), [(Some(Token::Other), 1), (None, 1), (None, 1)]);
}

#[test]
fn a_subpattern_takes_the_mode_of_its_user() {
    tokens! {
        #[logos(subpattern inner = "[^;]", subpattern letter = r"\w")]
        enum Token {
            #[regex(b"\xFE(?&inner)+;")]
            Frame,
            #[regex(b"(?&letter)")]
            Letter,
        }
    }
    assert_eq!(Token::all(b"\xFE\x80a;"), [(Some(Token::Frame), 4)]);
    assert_eq!(Token::all("é".as_bytes()), [(None, 1), (None, 1)]);
}

#[test]
fn a_folded_token_has_the_priority_of_a_regex() {
    tokens! {
        enum Token {
            #[token("é", ignore(case))]
            Letter,
            #[regex("[à-ÿ]", priority = 3)]
            Any,
        }
    }
    assert_eq!(Token::all("éÉ"), [(Some(Token::Any), 2), (Some(Token::Letter), 2)]);
}

#[test]
fn empty_matches_and_greedy_dots_draw_no_warning() {
    tokens! {
        #[allow(dead_code)]
        enum Token {
            #[regex("[0-9]*")]
            Digits,
            #[regex("", priority = 9)]
            Never,
            #[regex("//.*")]
            Comment,
        }
    }
    assert_eq!(Token::all("12?// a"), [(Some(Token::Digits), 2), (None, 1), (Some(Token::Comment), 4)]);
}

#[test]
fn a_closure_is_a_function_with_the_hidden_methods_in_scope() {
    tokens! {
        enum Token {
            #[regex("[a-z]+", |lex| lex.read::<u8>() == Some(b'('))]
            Call,
            #[token("(", |lex| {
                while lex.test(|byte: u8| byte != b')') {
                    lex.bump_unchecked(1);
                }
                if lex.read_at::<&[u8; 1]>(0) != Some(b")") {
                    return None;
                }
                lex.bump(1);
                Some(lex.slice().chars().count())
            })]
            #[token("#", |lex| { fn start(lex: &Lexer) -> usize { lex.span().start } start(lex) })]
            Number(usize),
        }
    }
    let expected = [
        (Some(Token::Call), 1),
        (Some(Token::Number(3)), 4),
        (None, 1),
        (Some(Token::Number(6)), 1),
        (None, 2),
    ];
    assert_eq!(Token::all("f(é)g#(a"), expected);
}

tokens! {
    #[logos(extras = u8)]
    enum Outer {
        #[regex("[a-zé]+")]
        Word,
        #[token(" ", logos::skip)]
        #[token("\"")]
        Quote,
    }
}

tokens! {
    #[logos(extras = u32)]
    enum Inner {
        #[regex("[^\"]+")]
        Text,
        #[token("\"")]
        Quote,
    }
}

#[test]
fn the_lexer_knows_its_place() {
    let mut lex = Outer::lexer_with_extras("aé b ", 3);
    lex.next();
    assert_eq!((lex.span(), lex.slice(), lex.remainder(), lex.source()), (0..3, "aé", " b ", "aé b "));
    lex.bump(2);
    assert_eq!((lex.slice(), lex.next().is_none(), lex.span()), ("aé b", true, 6..6));
    assert_eq!(format!("{lex:?}"), r#"{"source": "aé b ", "extras": 3}"#);
    for n in [1, 3] {
        assert!(catch_unwind(|| Outer::lexer("é").bump(n)).is_err());
    }
}

/// By then the engine has worked ahead with the other enum's tables.
#[test]
fn morphing_and_cloning_work_deep_in_a_long_input() {
    let text = format!("{}\"a b\" ", "one two ".repeat(3_000)).repeat(3);
    let (mut outer, mut words) = (Outer::lexer_with_extras(&text, 7), 0);
    while outer.next().is_some() {
        if outer.slice() == "\"" {
            let mut inner: Lexer<'_, Inner> = outer.clone().morph();
            inner.next();
            assert_eq!((inner.slice(), inner.extras), ("a b", 7));
            outer.bump(4);
        } else {
            assert_eq!(outer.slice(), ["one", "two"][words % 2]);
            words += 1;
        }
    }
    assert_eq!(words, 18_000);
}

/// These are the examples of `docs/from-logos.md`.
#[test]
fn the_faults_of_matching_are_not_copied() {
    tokens! {
        enum Token {
            #[token("-")]
            Dash,
            #[regex("-+>")]
            Arrow,
            #[regex("x[ab]*b")]
            EndsInB,
            #[token("@end")]
            End,
            #[regex("'.'")]
            Character,
        }
    }
    let items = ["---", "xab", "@enter", "'é'"].map(|text| Token::all(text).remove(0));
    let by_logos = [
        (None, 3),
        (None, 3),
        (None, 1),
        if crate::MINOR < 14 { (None, 1) } else { (Some(Token::Character), 4) },
    ];
    let ours = [(Some(Token::Dash), 1), (Some(Token::EndsInB), 3), (None, 3), (Some(Token::Character), 4)];
    assert_eq!(items, if cfg!(feature = "peer") { by_logos } else { ours });
}
