lexgen_macro::lexer! {
    enum Token;

    A = r"(?<digits>[0-9]+)" => |_, _| true;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
