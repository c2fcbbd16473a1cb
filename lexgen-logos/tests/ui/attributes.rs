use logos::Logos;

#[derive(Logos)]
#[logos(extra = u8)]
#[logos(extras = u8, extras = u16)]
#[logos(utf8 = 1)]
#[logos(error(u8, handler = |_| 1))]
enum Token {
    #[token('a')]
    Character,
    #[token = "b"]
    NoList,
    #[token("c", priority = -1)]
    Negative,
    #[token("d", prio = 1)]
    Unknown,
    #[token("e", ignore(space))]
    Flag,
    #[token("f", |_| true, callback = |_| false)]
    TwoCallbacks,
    #[token("g")]
    Pair(u8, u8),
    #[token("h")]
    Named { field: u8 },
    #[error]
    Error,
}

fn main() {}
