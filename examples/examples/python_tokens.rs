//! Prints the tokens of a Python file under the names that `tokenize` has for them, with byte offsets.
//!
//! `cargo run --example python_tokens [FILE]`

mod support;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use lexgen_examples::python::Token;
use lexgen_runtime::Vocabulary;

fn main() -> ExitCode {
    support::run(|| {
        let text = support::input(std::env::args_os().nth(1), "if x:\n    print(f'{x}')\n")?;
        let mut output = BufWriter::new(io::stdout().lock());
        for (item, span) in Token::lexer(&text).spanned() {
            let token = item.map_err(|error| format!("byte {}: {error}", span.start))?;
            writeln!(output, "{}\t{}\t{}", token.name().to_ascii_uppercase(), span.start, span.end)?;
        }
        Ok(output.flush()?)
    })
}
