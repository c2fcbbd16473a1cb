lexgen_macro::lexer! {
    enum Token;

    #[inline]
    skip " ";
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
