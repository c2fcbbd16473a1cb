#[derive(Logos, Clone, Copy)]
enum Main {
    #[regex(r"([^{]|\{[^{])+")]
    Text,
    #[token("{{")]
    Open,
}

#[derive(Logos, Clone, Copy)]
#[logos(skip " ")]
enum Hole {
    #[regex(r"[a-z]+")]
    Name = 2,
    #[token(".")]
    Dot,
    #[token("}}")]
    Close,
}

two_modes!(Main, Main::Open, Hole, Hole::Close);
