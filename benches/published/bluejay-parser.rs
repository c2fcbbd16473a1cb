#[path = "CRATES/bluejay-parser-0.5.0/src"]
mod bluejay {
    pub mod lexer;
    pub mod span;
}

use bluejay::lexer;
use bluejay::span::Span;

// These two stand in for the crate's own, which need two more macros and a library of reports.
mod lexical_token {
    use std::borrow::Cow;

    pub struct Spanned<T>(T, pub crate::Span);

    impl<T> Spanned<T> {
        pub fn new(value: T, span: crate::Span) -> Self {
            Self(value, span)
        }
    }

    pub type Punctuator = Spanned<PunctuatorType>;
    pub type Name<'a> = Spanned<&'a str>;
    pub type Variable<'a> = Spanned<&'a str>;
    pub type IntValue<'a> = Spanned<&'a str>;
    pub type FloatValue = Spanned<f64>;
    pub type StringValue<'a> = Spanned<Cow<'a, str>>;

    pub enum LexicalToken<'a> {
        Punctuator(Punctuator),
        Name(Name<'a>),
        VariableName(Variable<'a>),
        IntValue(IntValue<'a>),
        FloatValue(FloatValue),
        StringValue(StringValue<'a>),
    }

    #[derive(Clone, Copy)]
    pub enum PunctuatorType {
        Bang,
        Ampersand,
        OpenRoundBracket,
        CloseRoundBracket,
        Ellipse,
        Colon,
        Equals,
        At,
        OpenSquareBracket,
        CloseSquareBracket,
        OpenBrace,
        CloseBrace,
        Pipe,
    }
}

mod error {
    pub struct Annotation;
    pub struct Error;

    impl Annotation {
        pub fn new<M>(_: M, _: crate::Span) -> Self {
            Self
        }
    }

    impl Error {
        pub fn new(_: &str, _: Option<Annotation>, _: Vec<Annotation>) -> Self {
            Self
        }
    }
}

fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    use lexical_token::LexicalToken::*;
    for item in lexer::LogosLexer::new(text) {
        let (number, span) = match &item {
            Ok(token @ (Name(it) | VariableName(it) | IntValue(it))) => (kind(token), it.1),
            Ok(token @ Punctuator(it)) => (kind(token), it.1),
            Ok(token @ FloatValue(it)) => (kind(token), it.1),
            Ok(token @ StringValue(it)) => (kind(token), it.1),
            Err((_, span)) => (ERROR, *span),
        };
        consume(number, span.byte_range().start, span.byte_range().end);
    }
}
