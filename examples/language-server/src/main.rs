//! A language server for the language of the example compiler. It speaks over standard input and output.
//!
//! It highlights a file and reports its lexical errors. After a keystroke it lexes only the tokens near it.

mod delta;
mod document;
mod highlight;
mod server;

// The server shares the compiler's lexer, and has no use for the payloads of tokens or for errors as text.
#[allow(dead_code)]
#[path = "../../examples/compiler/error.rs"]
mod error;
#[allow(dead_code)]
#[path = "../../examples/compiler/lexer.rs"]
mod lexer;

use std::process::ExitCode;

use lsp_server::Connection;

fn main() -> ExitCode {
    let (connection, threads) = Connection::stdio();
    // After a failure the thread that reads may wait for ever, so it is joined only after a proper `exit`.
    match server::run(connection).and_then(|()| Ok(threads.join()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
