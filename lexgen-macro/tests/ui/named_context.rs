lexgen_macro::lexer! {
    enum Token;

    let one = "1" followed_by ".";
    A = r"(?&one)";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
