//! winnow reads a `TokenSlice`. Its errors count tokens, so the offsets stay in a list beside it.
//!
//! `cargo run --example winnow_calculator [EXPRESSION]`

use lexgen_parser_examples::{Error, Token, check_depth};
use winnow::combinator::{alt, cut_err, opt, preceded, terminated};
use winnow::error::{ContextError, StrContext, StrContextValue};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

type Input<'t> = TokenSlice<'t, Token>;

fn main() -> std::process::ExitCode {
    lexgen_parser_examples::run(evaluate)
}

fn evaluate(text: &str) -> Result<f64, Error> {
    check_depth(text)?;
    let items = Token::lexer(text).spanned().map(|(item, span)| Ok((item?, span.start)));
    let (tokens, starts): (Vec<Token>, Vec<usize>) = items.collect::<Result<_, Error>>()?;
    sum.parse(TokenSlice::new(&tokens)).map_err(|error| {
        let offset = starts.get(error.offset()).copied().unwrap_or(text.len());
        match error.inner().context().next() {
            Some(innermost) => Error::new(offset, innermost),
            // The parser succeeded, and left tokens over.
            None => Error::new(offset, "expected an operator"),
        }
    })
}

fn sum(input: &mut Input<'_>) -> ModalResult<f64> {
    let mut value = product(input)?;
    while let Some(sign) =
        opt(alt((symbol(Token::Plus).value(1.0), symbol(Token::Minus).value(-1.0)))).parse_next(input)?
    {
        value += sign * product(input)?;
    }
    Ok(value)
}

fn product(input: &mut Input<'_>) -> ModalResult<f64> {
    let mut value = operand(input)?;
    loop {
        match opt(alt((symbol(Token::Star), symbol(Token::Slash)))).parse_next(input)? {
            Some(Token::Star) => value *= operand(input)?,
            Some(_) => value /= operand(input)?,
            None => return Ok(value),
        }
    }
}

fn operand(input: &mut Input<'_>) -> ModalResult<f64> {
    let expected = |what| StrContext::Expected(StrContextValue::Description(what));
    let number =
        any.verify_map(|token: &Token| if let Token::Number(value) = *token { Some(value) } else { None });
    let close = symbol(Token::Close).context(expected("`)`"));
    let group = preceded(symbol(Token::Open), cut_err(terminated(sum, close)));
    alt((group, number)).context(expected("a number or `(`")).parse_next(input)
}

/// winnow's own `literal` needs `Eq`, which a token with a float lacks.
fn symbol<'t>(wanted: Token) -> impl ModalParser<Input<'t>, &'t Token, ContextError> {
    any.verify(move |token: &&Token| **token == wanted)
}

#[test]
fn calculates() {
    lexgen_parser_examples::test(evaluate);
}
