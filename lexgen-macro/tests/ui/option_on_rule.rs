lexgen_macro::lexer! {
    enum Token;

    #[lexer(bytes)]
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
