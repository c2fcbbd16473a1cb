lexgen_macro::lexer! {
    enum Token;

    A = br"[^a]";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
