//! Prints the tokens of a file, with a lexer that is built at run time from any grammar.
//!
//! `cargo run --example tokenize_file [FILE [GRAMMAR]]`; the default grammar is C.

mod support;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::{ColumnUnit, LineIndex};

fn main() -> ExitCode {
    support::run(|| {
        let mut arguments = std::env::args_os().skip(1);
        let text = support::input(arguments.next(), include_str!("support/sample.c"))?;
        let grammar = match arguments.next() {
            Some(path) => Grammar::from_file(path)?,
            None => Grammar::from_text(include_str!("../grammars/c.lexgen"))?,
        };
        if grammar.has_actions() {
            eprintln!("warning: a lexer built at run time leaves the grammar's actions out");
        }
        Ok(list(&Lexicon::new(&grammar)?, &text, BufWriter::new(io::stdout().lock()))?)
    })
}

fn list(lexicon: &Lexicon, text: &str, mut output: impl Write) -> io::Result<()> {
    let lines = LineIndex::new(text);
    for (item, span) in lexicon.lexer(text).spanned() {
        let name = item.map_or("!error", |token| lexicon.name(token.kind()));
        let at = lines.position(span.start).expect("a token lies in its text");
        writeln!(output, "{}:{}\t{name}\t{:?}", at.line(), at.column(ColumnUnit::Chars), &text[span])?;
    }
    output.flush()
}

#[test]
fn lists_tokens_and_errors_with_their_places() {
    let grammar = Grammar::from_text(r#"enum Token; Word = r"\w+"; skip r"\s";"#).unwrap();
    let mut output = Vec::new();
    list(&Lexicon::new(&grammar).unwrap(), "\né?", &mut output).unwrap();
    assert_eq!(String::from_utf8(output).unwrap(), "2:1\tWord\t\"é\"\n2:2\t!error\t\"?\"\n");
}
