#[derive(Logos, Clone, Copy)]
enum Main {
    #[regex(r"[^<&]+")]
    Text,
    #[regex(r"&(#[0-9]+|#x[0-9a-fA-F]+|[A-Za-z][A-Za-z0-9]*);")]
    Entity,
    #[token("&")]
    Amp,
    #[regex(r"<!--([^-]|-[^-]|--+[^->])*--+>")]
    Comment,
    #[regex(r"<!\[CDATA\[([^\]]|\][^\]]|\]\]+[^\]>])*\]\]+>")]
    Cdata,
    #[regex(r"<\?([^?]|\?+[^?>])*\?+>")]
    Pi,
    #[regex(r"<![A-Za-z][^>\[]*(\[[^\]]*\][ \t\r\n]*)?>")]
    Doctype,
    #[token("<")]
    Open,
    #[token("</")]
    OpenEnd,
}

#[derive(Logos, Clone, Copy)]
SUBPATTERNS xml
#[logos(skip r"[ \t\r\n]+")]
enum Tag {
    #[regex(r"(?&name)")]
    Name = 9,
    #[token("=")]
    Eq,
    #[regex(r#""[^"]*"|'[^']*'"#)]
    Value,
    #[token(">")]
    Close,
    #[token("/>")]
    CloseEmpty,
}

two_modes!(Main, Main::Open | Main::OpenEnd, Tag, Tag::Close | Tag::CloseEmpty);
