#![deny(deprecated)]

lexgen_macro::lexer! {
    enum Token;

    A = "[a-z]+";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
