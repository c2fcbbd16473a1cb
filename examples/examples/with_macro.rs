//! Counts the tokens of a C file, with a lexer from the `lexer!` macro.
//!
//! `cargo run --example with_macro [FILE]`

mod support;

// The rules could stand right here. They are in a file because other programs use them too.
lexgen_macro::lexer! { include "grammars/c.lexgen"; }

fn main() -> std::process::ExitCode {
    support::run(|| {
        let text = support::input(std::env::args_os().nth(1), include_str!("support/sample.c"))?;
        println!("{}", summary(&text));
        Ok(())
    })
}

fn summary(text: &str) -> String {
    let (mut tokens, mut errors) = (0, 0);
    for item in Token::lexer(text) {
        match item {
            Ok(_) => tokens += 1,
            Err(_) => errors += 1,
        }
    }
    format!("{tokens} tokens, {errors} errors")
}

#[test]
fn counts_tokens_and_errors() {
    assert_eq!(summary("int a = 1; /* b */ @"), "5 tokens, 1 errors");
}
