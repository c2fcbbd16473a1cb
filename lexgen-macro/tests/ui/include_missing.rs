lexgen_macro::lexer! {
    enum Token;

    include "src/missing.lexgen";
    A = r"(?&from_there)";
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
