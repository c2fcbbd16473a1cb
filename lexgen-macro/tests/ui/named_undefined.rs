lexgen_macro::lexer! {
    enum Token;

    A = r"0x(?&hex)+";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
