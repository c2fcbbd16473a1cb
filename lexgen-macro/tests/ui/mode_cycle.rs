lexgen_macro::lexer! {
    enum Token;

    mode Left: Right { A = "a"; }
    mode Right: Left {}
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
