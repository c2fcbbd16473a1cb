#![deny(deprecated)]

lexgen_macro::lexer! {
    enum Token;

    Let = "let";
    #[priority = 2]
    A = r"[a-z]+";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
