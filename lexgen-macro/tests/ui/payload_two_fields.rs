lexgen_macro::lexer! {
    enum Token;

    Pair(u8, u8);
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
