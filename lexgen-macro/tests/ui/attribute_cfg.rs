lexgen_macro::lexer! {
    enum Token;

    #[cfg(unix)]
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
