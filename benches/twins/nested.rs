#[derive(Logos, Hash)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex(r"[-+.0-9A-Za-z]+")]
    Word,
    #[regex(r"[\[\]{}:,]")]
    Punct,
    #[token("\"", text)]
    Text,
}

#[derive(Logos, PartialEq)]
enum Part {
    #[regex(r#"[^"\\]+"#)]
    Text,
    #[regex(r"\\.")]
    Escape,
    #[token("\"")]
    Quote,
}

fn text(lex: &mut logos::Lexer<Token>) -> bool {
    let mut inner = Part::lexer(lex.remainder());
    let is_closed = inner.any(|part| part == Ok(Part::Quote));
    lex.bump(inner.span().end);
    is_closed
}

export!(run, |text, window| window.keep_all(Token::lexer(text).spanned()));
