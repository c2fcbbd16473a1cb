lexgen_macro::lexer! {
    enum Token;

    let list = r"\[(?&list)*\]";
    A = r"(?&list)";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
