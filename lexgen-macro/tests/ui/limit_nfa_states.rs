lexgen_macro::lexer! {
    #[lexer(max_nfa_states = 100)]
    enum Token;

    A = r"a{500}";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
