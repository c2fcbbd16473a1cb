#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
enum Main {
    #[regex(r"[a-z]+")]
    Word,
    #[regex(r"-?[0-9][-+.0-9eE]*")]
    Number,
    #[regex(r"[\[\]{}:,]")]
    Punct,
    #[token("\"")]
    Quote,
}

#[derive(Logos, Clone, Copy)]
enum Quoted {
    #[token("\"")]
    Quote = 3,
    #[regex(r#"[^"\\]+"#)]
    Text,
    #[regex(r"\\[^u]|\\u[0-9A-Fa-f]{4}")]
    Escape,
}

two_modes!(Main, Main::Quote, Quoted, Quoted::Quote);
