lexgen_macro::lexer! {
    enum Token;

    A = r"(?<digits>[0-9]+)(?<unit>[a-z]+)?" => |_, digits, units| digits > units;
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
