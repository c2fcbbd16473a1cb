//! A small language from text to result: a lexer, a parser that emits code, and a stack machine.
//!
//! `cargo run --example compiler [FILE]`; `sample.txt` shows the language.

mod code;
mod error;
mod lexer;
mod machine;
mod parser;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use error::Error;

const SAMPLE: &str = include_str!("sample.txt");

fn main() -> ExitCode {
    support::run(|| {
        let path = std::env::args_os().nth(1);
        let name = path.as_ref().map_or("sample.txt".to_owned(), |path| path.display().to_string());
        let source = support::input(path, SAMPLE)?;
        // The lexer would skip a byte-order mark, but a report would count it as a column.
        let source = source.strip_prefix('\u{FEFF}').unwrap_or(&source);
        let report = |error: Error| error.render(&name, source);
        for line in machine::Machine::new(parser::compile(source).map_err(report)?) {
            writeln!(io::stdout(), "{}", line.map_err(report)?)?;
        }
        Ok(())
    })
}
