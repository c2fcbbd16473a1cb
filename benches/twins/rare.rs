#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
enum Main {
    #[regex(r"[0-9A-Za-z_]+")]
    Word,
    #[regex(r"[!-/:-@\[-^{-~]")]
    Mark,
    #[regex(r"`[^`$]*`")]
    Template,
    #[regex(r"`[^`$]*\$\{")]
    Head,
}

/// The input has only words in its holes.
#[derive(Logos, Clone, Copy)]
enum Hole {
    #[regex(r"[0-9A-Za-z_]+")]
    Word,
    #[regex(r"\}[^`$]*`")]
    Tail = 4,
}

two_modes!(Main, Main::Head, Hole, Hole::Tail);
