lexgen_macro::lexer! {
    #[lexer(allow(shadowed))]
    enum Token;

    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
