lexgen_macro::lexer! {
    enum Token;

    A = r"[0-9]+(?<unit>[a-z]+)?" => |_, unit: &str| unit.is_empty();
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
