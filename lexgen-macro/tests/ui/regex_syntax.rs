lexgen_macro::lexer! {
    enum Token;

    A = r#"é"[9-0]+"#;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
