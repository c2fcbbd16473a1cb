//! What logos 0.16 refuses: the spellings of earlier versions, and what costs nothing to allow.

#![expect(deprecated, reason = "patterns that can match the empty string draw a warning")]

use std::collections::HashMap;

use logos::{Lexer, Logos};

fn items<'s, Token: Logos<'s, Extras: Default>>(source: &'s Token::Source) -> Vec<(Option<Token>, usize)> {
    Token::lexer(source).spanned().map(|(item, span)| (item.ok(), span.len())).collect()
}

#[test]
fn source_chooses_text_or_bytes() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = [u8])]
    enum Bytes {
        #[token("a")]
        A,
    }
    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = str)]
    enum Text {
        #[token(b"a")]
        A,
    }
    assert_eq!(items(&b"a\xFF"[..]), [(Some(Bytes::A), 1), (None, 1)]);
    assert_eq!(items("aé"), [(Some(Text::A), 1), (None, 2)]);
}

#[test]
fn a_byte_string_beyond_utf8_chooses_bytes() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex(b"[^a]+")]
        Other,
    }
    assert_eq!(items(&b"\xFFba"[..]), [(Some(Token::Other), 2), (None, 1)]);
}

#[test]
fn ascii_case_leaves_other_letters_alone() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[token("ké", ignore(ascii_case))]
        Word,
        #[regex("#[j-lя]+", ignore(ascii_case))]
        Class,
    }
    assert_eq!(items("Ké#Kяl"), [(Some(Token::Word), 3), (Some(Token::Class), 5)]);
    for text in ["KÉ", "\u{212A}é", "#Я", "#\u{212A}"] {
        assert!(Token::lexer(text).all(|item| item.is_err()), "{text}");
    }
}

#[test]
fn a_greedy_dot_needs_no_permission() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("//.*")]
        Comment,
    }
    assert_eq!(items("// a\n"), [(Some(Token::Comment), 4), (None, 1)]);
}

#[test]
fn only_the_empty_match_of_a_pattern_is_left_out() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " *")]
    enum Token {
        #[regex("a?(b|c*)d{0,2}")]
        Parts,
        #[regex("(x?y?){2}")]
        Pairs,
    }
    let (parts, pairs) = (|len| (Some(Token::Parts), len), |len| (Some(Token::Pairs), len));
    assert_eq!(items("accdd  b ddd?"), [parts(5), parts(1), parts(2), parts(1), (None, 1)]);
    assert_eq!(items("xyxyx yyy"), [pairs(4), pairs(1), pairs(2), pairs(1)]);
}

#[test]
fn assertions_work_anywhere() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("(?m)^#")]
        Heading,
        #[regex(r"é\b")]
        Last,
    }
    assert_eq!(items("##éé"), [(Some(Token::Heading), 1), (None, 1), (None, 2), (Some(Token::Last), 2)]);
}

#[test]
fn the_end_of_a_partial_input_is_not_the_end() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a$")]
        Last,
    }
    assert_eq!(
        (Lexer::<Token>::new_partial("a").next(), Token::lexer("a").next()),
        (None, Some(Ok(Token::Last)))
    );
}

#[test]
fn any_type_and_any_closure_will_do() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = HashMap<&'a str, u8>, error = Option<u8>)]
    enum Token<'a> {
        #[regex("[a-z]", ignore(case), |lex: &mut Lexer<'s, Self>| -> Result<u8, Option<u8>> {
            Ok(*lex.extras.get(lex.slice()).ok_or(None)?)
        })]
        Known(u8),
        #[regex("[0-9]", |lex| Ok::<_, Option<_>>(lex.slice()), priority = 3)]
        Digit(&'a str),
    }
    let items: Vec<_> = Token::lexer_with_extras("Ab1", HashMap::from([("A", 4)])).collect();
    assert_eq!(items, [Ok(Token::Known(4)), Err(None), Ok(Token::Digit("1"))]);
}
