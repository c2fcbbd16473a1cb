use logos::Logos;

#[derive(Logos)]
#[logos(subpattern early = "(?&late)", subpattern late = "a", subpattern late = "b", subpattern open = "(")]
enum Token {
    #[regex("a(b")]
    Syntax,
    #[regex("(?&early)(?&open)(?&absent)")]
    Undefined,
    #[token("")]
    Empty,
    #[regex("a|$")]
    End,
    #[regex(r"(?-u)\xFF")]
    Byte,
}

#[derive(Logos)]
enum Huge {
    #[regex("((a{200}){200}){200}")]
    Long,
}

fn main() {}
