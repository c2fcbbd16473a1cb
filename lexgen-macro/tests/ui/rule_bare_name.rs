lexgen_macro::lexer! {
    enum Token;

    let digit = r"[0-9]";
    A = digit;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
