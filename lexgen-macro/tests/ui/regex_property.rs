lexgen_macro::lexer! {
    enum Token;

    A = r"a\p{Klingon}";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
