lexgen_macro::lexer! {
    enum Token;

    A = "a" => |lex| lex.slice().len();
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
