#![deny(deprecated)]

lexgen_macro::lexer! {
    enum Token;

    A = end;
    B = end;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
