lexgen_macro::lexer! {
    enum Token;

    fn = "fn";
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
