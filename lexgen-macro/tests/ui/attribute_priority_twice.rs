lexgen_macro::lexer! {
    enum Token;

    #[priority = 1]
    #[priority = 2]
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
