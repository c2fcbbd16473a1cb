lexgen_macro::lexer! {
    #[lexer(max_nesting = 1_000_000)]
    enum Token;

    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
