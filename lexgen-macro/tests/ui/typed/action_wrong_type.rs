lexgen_macro::lexer! {
    enum Token;

    A(u64) = r"[0-9]+" => |lex| lex.slice().len();
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A(1))));
}
