//! Counts the tokens of a C file, with the lexer that this package's `build.rs` generates.
//!
//! `cargo run --example with_build_script [FILE]`

mod support;

include!(concat!(env!("OUT_DIR"), "/c.rs"));

fn main() -> std::process::ExitCode {
    support::run(|| {
        let text = support::input(std::env::args_os().nth(1), include_str!("support/sample.c"))?;
        let (tokens, errors): (Vec<_>, Vec<_>) = Token::lexer(&text).partition(Result::is_ok);
        println!("{} tokens, {} errors", tokens.len(), errors.len());
        Ok(())
    })
}

#[test]
fn the_generated_lexer_reads_c() {
    let tokens: Result<Vec<_>, _> = Token::lexer("a->b /* c */ >>= 1").collect();
    assert_eq!(tokens, Ok(vec![Token::Ident, Token::Arrow, Token::Ident, Token::ShrEq, Token::Int]));
}
