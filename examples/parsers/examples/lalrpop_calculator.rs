//! LALRPOP reads `triples()` as it is. The grammar is `calculator.lalrpop`.
//!
//! `cargo run --example lalrpop_calculator [EXPRESSION]`

use lalrpop_util::ParseError;
use lexgen_parser_examples::{Error, Token};

lalrpop_util::lalrpop_mod!(calculator);

fn main() -> std::process::ExitCode {
    lexgen_parser_examples::run(evaluate)
}

fn evaluate(text: &str) -> Result<f64, Error> {
    calculator::SumParser::new().parse(Token::lexer(text).triples()).map_err(|error| match error {
        ParseError::User { error } => error.into(),
        ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
            Error::new(location, "the expression is not complete")
        }
        ParseError::UnrecognizedToken { token: (start, token, _), .. }
        | ParseError::ExtraToken { token: (start, token, _) } => {
            Error::new(start, format!("unexpected `{token}`"))
        }
    })
}

#[test]
fn calculates() {
    lexgen_parser_examples::test(evaluate);
}
