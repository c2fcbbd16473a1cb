use std::num::ParseIntError;

use lexer::{Filter, FilterResult, Lexer, Logos, Skip};

#[derive(Clone, Debug, Default, PartialEq)]
enum Error {
    #[default]
    Default,
    At(usize),
    Number,
    Odd,
}

impl From<ParseIntError> for Error {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

fn even<'s, Token: Logos<'s>, T>(lex: &Lexer<'s, Token>, value: T) -> Result<T, Error> {
    if lex.span().len().is_multiple_of(2) { Ok(value) } else { Err(Error::Odd) }
}

fn by_length<'s, Token: Logos<'s>, T>(lex: &Lexer<'s, Token>, value: T) -> FilterResult<T, Error> {
    match lex.span().len() {
        1 => FilterResult::Emit(value),
        2 => FilterResult::Skip,
        _ => FilterResult::Error(Error::Odd),
    }
}

#[test]
fn a_variant_with_a_payload_takes_every_return_type() {
    fn length(lex: &Lexer<'_, Token>) -> u8 {
        lex.slice().len() as u8
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, error = Error, skip " ")]
    enum Token {
        #[regex("a+", length)]
        #[regex("b+", callback = |lex| length(lex).checked_sub(2))]
        #[regex("[0-9]+", |lex| lex.slice().parse())]
        #[regex("c+", |lex| if length(lex) == 1 { Filter::Emit(7) } else { Filter::Skip })]
        #[regex("d+", priority = 9, callback = |lex| by_length(lex, 8))]
        Byte(u8),
        #[token("e", |_| Some(1))]
        Optional(Option<u8>),
        #[token("f", |_| false)]
        Flag(bool),
    }
    use Token::*;
    let items: Vec<_> = Token::lexer("aa b bb 255 256 c cc d dd ddd e f ?").collect();
    let (default, number, odd) = (|| Err(Error::Default), Err(Error::Number), Err(Error::Odd));
    let first = [Ok(Byte(2)), default(), Ok(Byte(0)), Ok(Byte(255)), number, Ok(Byte(7)), Ok(Byte(8)), odd];
    assert_eq!(items[..8], first);
    assert_eq!(items[8..], [Ok(Optional(Some(1))), Ok(Flag(false)), default()]);
}

#[test]
fn a_unit_variant_takes_every_return_type() {
    #[derive(Logos, Clone, Debug, PartialEq)]
    #[logos(crate = lexer, error(Error, callback = |lex| Error::At(lex.span().start)))]
    enum Token {
        #[token("a", |_| ())]
        #[regex("b+", |lex| lex.slice() == "b")]
        #[token("c", |_| None)]
        #[regex("d+", |lex| even(lex, ()))]
        #[token(" ", lexer::skip)]
        #[regex("e+", |lex| even(lex, Skip))]
        #[token("f", |_| Filter::Emit(()))]
        #[regex("g+", |lex| by_length(lex, ()))]
        #[token("h", |_| Token::Other)]
        #[regex("i+", |lex| even(lex, Token::Other))]
        #[token("j", |_| Filter::Emit(Token::Other))]
        #[regex("k+", |lex| by_length(lex, Token::Other))]
        Unit,
        Other,
    }
    let items = |text| Token::lexer(text).collect::<Vec<_>>();
    assert_eq!(items("a b dd ee f g gg"), vec![Ok(Token::Unit); 5]);
    assert_eq!(items("h ii j k kk"), vec![Ok(Token::Other); 4]);
    assert_eq!(items("d e ggg i kkk"), vec![Err(Error::Odd); 5]);
    assert_eq!(items("bb c ?"), [0, 3, 5].map(|offset| Err(Error::At(offset))));
}

#[test]
fn a_skip_takes_every_return_type() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, error = Error, extras = usize)]
    #[logos(skip("\n", |lex| lex.extras += 1))]
    #[logos(skip("#", |lex| { lex.bump(1); Skip }))]
    #[logos(skip("a+", |lex| even(lex, ())))]
    #[logos(skip("b+", callback = |lex| even(lex, Skip), priority = 1))]
    enum Token {
        #[token("b", |lex| lex.extras)]
        Line(usize),
    }
    let items: Vec<_> = Token::lexer("\n#baabb\nba\nbbb").collect();
    assert_eq!(items, [Ok(Token::Line(2)), Err(Error::Odd), Err(Error::Odd)]);
}

/// The variant `Error` must not be taken for the associated type, nor a callback for a generated name.
#[test]
#[deny(unused_variables)]
fn names_do_not_clash() {
    fn tables(_: &mut Lexer<'_, Token>) -> u8 {
        1
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer)]
    enum Token {
        #[token("e")]
        Error,
        #[token("s", tables)]
        Source(u8),
        #[token("x", |lex| lex.slice() == "x")]
        Extras,
        #[token("n")]
        None,
    }
    let items: Result<Vec<_>, ()> = Token::lexer("esxn").collect();
    assert_eq!(items, Ok(vec![Token::Error, Token::Source(1), Token::Extras, Token::None]));
}
