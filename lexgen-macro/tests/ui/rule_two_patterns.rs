lexgen_macro::lexer! {
    enum Token;

    A = "a" "b";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
