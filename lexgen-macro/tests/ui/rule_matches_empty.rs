lexgen_macro::lexer! {
    enum Token;

    A = r"a*";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
