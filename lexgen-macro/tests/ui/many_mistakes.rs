lexgen_macro::lexer! {
    enum Token;

    A = r"[a";
    B = 'b';
    C = "c" -> push(Nowhere);
    D = r"(?&d)";
    E = "";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A | Token::B | Token::C | Token::D | Token::E)));
}
