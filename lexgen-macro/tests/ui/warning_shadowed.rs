#![deny(deprecated)]

lexgen_macro::lexer! {
    enum Token;

    A = r"[a-z]+";
    Let = "let";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
