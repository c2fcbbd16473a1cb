lexgen_macro::lexer! {
    #[priority = 1]
    enum Token;

    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
