lexgen_macro::lexer! {
    #[lexer(max_states = 100)]
    enum Token;

    A = "a";
    Bits = r"[01]*1[01]{10}";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
