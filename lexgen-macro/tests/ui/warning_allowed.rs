#![deny(deprecated)]

lexgen_macro::lexer! {
    enum Token;

    A = r"[a-z]+";
    #[lexer(allow(shadowed_rule))]
    Let = "let";
    If = "if";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
