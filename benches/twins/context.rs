#[derive(Logos, Hash)]
#[logos(skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    LITERALS c KwAuto HashHash
    Call,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*", name)]
    Ident,
    #[regex(r"[0-9][0-9A-Za-z.]*")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n]|\\\r?\n)*"|'([^'\\\n]|\\[^\n])+'"#)]
    Text,
}

fn name(lex: &mut logos::Lexer<Token>) -> Token {
    let next = lex.remainder().bytes().find(|byte| !matches!(byte, b' ' | b'\t'));
    if next == Some(b'(') { Token::Call } else { Token::Ident }
}

export!(run, |text, window| window.keep_all(Token::lexer(text).spanned()));
