lexgen_macro::lexer! {
    enum Token;

    A = "a" -> enter(Text);
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
