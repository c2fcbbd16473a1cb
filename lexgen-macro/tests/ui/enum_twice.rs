lexgen_macro::lexer! {
    enum Token;

    enum Other;
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
