lexgen_macro::lexer! {
    enum Token;

    # a comment
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
