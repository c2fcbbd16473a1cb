lexgen_macro::lexer! {
    enum Token;

    A(u8) = "a" => |_| 1_u8;
    A(char) = "b" => |_| 'b';
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A(1))));
}
