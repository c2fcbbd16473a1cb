lexgen_macro::lexer! {
    enum Token;

    mode { A = "a"; }
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
