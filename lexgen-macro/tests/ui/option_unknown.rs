lexgen_macro::lexer! {
    #[lexer(extras = u32, state = u32)]
    enum Token;

    A = "a" => |lex| lex.state += 1;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
