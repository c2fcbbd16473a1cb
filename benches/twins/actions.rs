#[derive(Logos, Hash)]
#[logos(extras = u64, skip("\n", |lex| lex.extras += 1))]
#[logos(skip r"([ \t\r\x0B\x0C]|\\\r?\n)+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    LITERALS c KwAuto HashHash
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*", |lex| window::intern(lex.slice()))]
    Ident(u32),
    #[regex(r"[0-9][0-9A-Za-z.]*")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n]|\\\r?\n)*"|'([^'\\\n]|\\[^\n])+'"#)]
    Text,
}

export!(run, |text, window| {
    let mut lex = Token::lexer(text);
    while let Some(token) = lex.next() {
        window.keep(token.ok()?, lex.span());
    }
    window.keep(Token::Ident(lex.extras as u32), 0..0);
    Some(())
});
