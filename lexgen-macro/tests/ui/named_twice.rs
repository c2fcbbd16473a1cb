lexgen_macro::lexer! {
    enum Token;

    let digit = "0";
    let digit = "1";
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
