lexgen_macro::lexer! {
    enum Token;

    include rules;
    A = "a";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
