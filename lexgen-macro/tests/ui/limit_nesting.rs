lexgen_macro::lexer! {
    #[lexer(max_nesting = 2)]
    enum Token;

    A = r"(((a)))";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
