//! The option that every command with a grammar takes.

use clap::Args;

#[derive(Args)]
pub struct LexerChoice {
    /// Which `lexer!` of a Rust file to read: the name of its enum, or the line on which it starts
    #[arg(long, value_name = "NAME")]
    lexer: Option<String>,
}

impl LexerChoice {
    pub fn name(&self) -> Option<&str> {
        self.lexer.as_deref()
    }
}
