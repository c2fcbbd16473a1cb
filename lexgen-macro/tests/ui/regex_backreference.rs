lexgen_macro::lexer! {
    enum Token;

    A = r"(-+)a\1";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
