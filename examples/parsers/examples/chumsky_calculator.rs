//! chumsky reads a slice of tokens with their spans.
//!
//! `cargo run --example chumsky_calculator [EXPRESSION]`

use chumsky::input::ValueInput;
use chumsky::prelude::*;
use lexgen_parser_examples::{Error, Token, check_depth};

fn main() -> std::process::ExitCode {
    lexgen_parser_examples::run(evaluate)
}

fn evaluate(text: &str) -> Result<f64, Error> {
    check_depth(text)?;
    let tokens = Token::lexer(text).spanned().map(|(item, span)| Ok((item?, SimpleSpan::from(span))));
    let tokens = tokens.collect::<Result<Vec<_>, Error>>()?;
    let input = tokens.as_slice().split_token_span((text.len()..text.len()).into());
    sum().parse(input).into_result().map_err(|errors| Error::new(errors[0].span().start, errors[0].reason()))
}

fn sum<'t, I>() -> impl Parser<'t, I, f64, extra::Err<Rich<'t, Token>>>
where
    I: ValueInput<'t, Token = Token, Span = SimpleSpan>,
{
    recursive(|sum| {
        let number = select! { Token::Number(value) => value }.labelled("a number");
        let operand = number.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let factors = one_of([Token::Star, Token::Slash]).then(operand.clone()).repeated();
        let product = operand.foldl(factors, |left, (operator, right)| match operator {
            Token::Star => left * right,
            _ => left / right,
        });
        let terms = one_of([Token::Plus, Token::Minus]).then(product.clone()).repeated();
        product.foldl(terms, |left, (operator, right)| match operator {
            Token::Plus => left + right,
            _ => left - right,
        })
    })
}

#[test]
fn calculates() {
    lexgen_parser_examples::test(evaluate);
}
