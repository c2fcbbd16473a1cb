#[path = "CRATES/nickel-lang-parser-0.4.0/src/lexer.rs"]
mod lexer;

// These three stand in for the crate's own, which need its parser and a library of big numbers.
mod ast {
    pub type Number = f64;
}

mod utils {
    pub fn parse_number_sci(text: &str) -> Result<f64, impl Sized> {
        text.parse::<f64>()
    }

    pub fn parse_number_base(base: u32, text: &str) -> Result<f64, impl Sized + use<>> {
        u128::from_str_radix(text, base).map(|number| number as f64)
    }
}

mod error {
    use logos::Span;

    pub enum LexicalError {
        Generic(Span),
        InvalidAsciiEscapeCode(usize),
        InvalidEscapeSequence(usize),
        InvalidUnicodeEscapeCode(Span),
        StringDelimiterMismatch { opening_delimiter: Span, closing_delimiter: Span },
        UnmatchedCloseBrace(usize),
    }
}

fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    for item in lexer::Lexer::new(text) {
        match item {
            Ok((start, lexer::Token::Normal(token), end)) => consume(kind(&token), start, end),
            Ok((start, lexer::Token::Str(token), end)) => consume(1000 + kind(&token), start, end),
            Ok((start, lexer::Token::MultiStr(token), end)) => consume(2000 + kind(&token), start, end),
            Err(_) => return consume(ERROR, 0, 0),
        }
    }
}
