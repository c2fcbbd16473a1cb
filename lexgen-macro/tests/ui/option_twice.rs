lexgen_macro::lexer! {
    #[lexer(ignore_case, ignore_case)]
    enum Token;

    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
