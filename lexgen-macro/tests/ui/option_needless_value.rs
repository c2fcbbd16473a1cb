lexgen_macro::lexer! {
    #[lexer(ignore_case = true)]
    enum Token;

    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
