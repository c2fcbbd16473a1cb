use logos::Logos;

#[derive(Logos)]
#[logos(skip " +|--")]
enum Token {
    #[regex("[a-f]+[0-9]")]
    Hex,
    #[regex("[d-z][5-7]+")]
    Register,
    #[token("-", priority = 2)]
    #[token("--", priority = 2)]
    Dashes,
}

// The lexer still has its types.
fn first(text: &str) -> Option<Result<Token, ()>> {
    Token::lexer(text).next()
}

fn main() {}
