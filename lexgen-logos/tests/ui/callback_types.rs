use logos::Logos;

#[derive(Logos)]
#[logos(skip(" ", |_| 1_u8))]
enum Token {
    #[token("a", |_| "text")]
    Number(u8),
    #[token("b")]
    Owned(String),
}

fn main() {}
