lexgen_macro::lexer! {
    enum Token;

    mode Outer {
        mode Inner { A = "a" -> push(Inner); }
    }
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
