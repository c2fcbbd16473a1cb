lexgen_macro::lexer! {
    enum Token;

    A = ;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
