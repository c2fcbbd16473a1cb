lexgen_macro::lexer! {
    enum Token;

    A = r"+=";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
