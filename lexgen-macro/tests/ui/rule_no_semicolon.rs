lexgen_macro::lexer! {
    enum Token;

    B = "b"
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
