lexgen_macro::lexer! {
    enum Token;

    mode Left {}
    mode Child: Main, Left { A = "a" -> push(Child); }
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
