lexgen_macro::lexer! {
    enum Token;

    let stop = ";" | end;
    A = r"(?&stop)";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
