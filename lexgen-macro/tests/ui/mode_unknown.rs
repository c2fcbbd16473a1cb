lexgen_macro::lexer! {
    enum Token;

    A = "a" -> push(Txet);
    mode Text {}
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
