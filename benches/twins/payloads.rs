#[derive(Logos, Clone, Hash, PartialEq)]
#[logos(skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Token<'s> {
    LITERALS c KwAuto HashHash
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Ident(&'s str),
    #[regex(r"[0-9]+[uUlL]*", |lex| window::decimal(lex.slice()))]
    Int(u64),
    #[regex(r"0[xX][0-9A-Fa-f]+[uUlL]*|[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?[fFlL]?")]
    Number(&'s str),
    #[regex(r#""([^"\\\n]|\\[^\n]|\\\r?\n)*"|'([^'\\\n]|\\[^\n])+'"#, |lex| window::unquote(lex.slice()))]
    Text(&'s str),
}

export!(run, |text, window| window.keep_all(Token::lexer(text).spanned()));

export!(peeking, |text, window| {
    let (mut lex, mut checksum) = (Token::lexer(text).spanned().peekable(), 0);
    while let Some((token, span)) = lex.next() {
        let token = token.ok()?;
        let opens = matches!(lex.peek(), Some((Ok(Token::LParen), _)));
        checksum = window::mix(checksum, &span, opens && matches!(token, Token::Ident(_)));
    }
    window.keep(checksum, 0..text.len());
    Some(())
});

export!(cloning, |text, window| {
    let (mut lex, mut checksum) = (Token::lexer(text), 0);
    while let Some(token) = lex.next() {
        let is_call = matches!(token.ok()?, Token::Ident(_)) && lex.clone().next() == Some(Ok(Token::LParen));
        checksum = window::mix(checksum, &lex.span(), is_call);
    }
    window.keep(checksum, 0..text.len());
    Some(())
});
