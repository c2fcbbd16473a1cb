#![deny(warnings)]

use logos::{Filter, FilterResult, Logos, Source};

#[test]
fn source_takes_any_type_that_dereferences_to_text() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = String)]
    enum Token<'a> {
        #[regex("[a-zé]+")]
        Word(&'a str),
    }
    let text = String::from("aé€");
    let mut lex = Token::lexer(&text).spanned();
    assert_eq!(Vec::from_iter(&mut lex), [(Ok(Token::Word("aé")), 0..3), (Err(()), 3..6)]);
    assert!(lex.source().capacity() >= 6);
}

#[test]
fn source_takes_any_type_that_dereferences_to_bytes() {
    type Buffer = Vec<u8>;
    tokens! {
        #[logos(source = Buffer)]
        enum Aliased {
            #[token("a")]
            #[token(b"\xFF")]
            A,
        }
    }
    assert_eq!(
        Aliased::all(&b"a\xFF\xC3\xA9".to_vec()),
        [(Some(Aliased::A), 1), (Some(Aliased::A), 1), (None, 1), (None, 1)]
    );

    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = (&'s [u8]))]
    enum Borrowed<'a> {
        #[regex("<[^>]*>")]
        Tag(&'a [u8]),
    }
    assert_eq!(Borrowed::lexer(&&b"<\xFF>"[..]).next(), Some(Ok(Borrowed::Tag(b"<\xFF>"))));
}

#[test]
fn source_overrules_byte_strings() {
    tokens! {
        #[logos(source = str)]
        enum Token {
            #[token(b"a")]
            A,
        }
    }
    assert_eq!(Token::all("aé"), [(Some(Token::A), 1), (None, 2)]);
    // SAFETY: the text has this byte.
    assert_eq!(unsafe { "ab".read_byte_unchecked(1) }, b'b');
}

/// From 0.16 on the error could be any type that converts, which makes these ambiguous.
#[test]
fn a_whole_token_comes_with_exactly_the_error_type() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = u16)]
    enum Token {
        #[token("a", |_| Ok(Token::Other))]
        #[token("b", |_| FilterResult::Emit(Token::Other))]
        #[token("c", |_| Filter::Emit(Token::Other))]
        #[token("d", |_| Token::Other)]
        Unit,
        Other,
    }
    assert!(Token::lexer("abcd").all(|item| item == Ok(Token::Other)));
}

/// This fault is not copied.
#[test]
fn logos_splits_a_character_that_is_optional() {
    #[derive(Logos)]
    enum Token {
        #[regex("x[^a]?")]
        Pair,
    }
    let mut lex = Token::lexer("xé");
    lex.next();
    assert_eq!(lex.span(), if cfg!(feature = "peer") { 0..2 } else { 0..3 });
}

#[test]
fn ascii_case_counts_the_bytes_of_a_literal() {
    tokens! {
        enum Token {
            #[token("é", ignore(ascii_case))]
            Letter,
            #[regex("[à-ÿ]", priority = 3)]
            Any,
        }
    }
    assert_eq!(Token::all("é"), [(Some(Token::Letter), 2)]);
}
