lexgen_macro::lexer! {
    enum Token;

    let digit = r"[0-9]";
    A = r"[a-f(?&digit)]";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
