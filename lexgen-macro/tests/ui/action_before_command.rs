lexgen_macro::lexer! {
    enum Token;

    A = "a" => |_| true -> pop;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
