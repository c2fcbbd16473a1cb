lexgen_macro::lexer! {
    enum Token;

    A = r"[0-9]+(?!px)";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
