#![deny(deprecated)]

lexgen_macro::lexer! {
    enum Token;

    A = "a";
    mode Text { Chunk = "b"; }
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A)));
}
