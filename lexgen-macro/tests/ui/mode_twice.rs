lexgen_macro::lexer! {
    enum Token;

    mode Text {}
    mode Text { A = "a"; }
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
