//! The arguments of `test` and `sample`. The doc comments on the fields are their help texts.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use encoding_rs::Encoding;

use super::lexer::LexerChoice;

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen test c.lexgen tests/samples
  lexgen test src/lexer.rs tests/samples --update

Exit status: 0 if every sample gives its stored tokens, 1 if not, 2 after an error")]
pub struct Test {
    /// The grammar file, or a Rust file with a `lexer!`
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub lexer: LexerChoice,
    /// Folders of samples, or single samples; the tokens of `a.c` are stored in `a.c.tokens`
    #[arg(value_name = "FOLDER", required = true)]
    pub paths: Vec<PathBuf>,
    /// Store the present tokens wherever they differ or are missing
    #[arg(long)]
    pub update: bool,
    /// Start each sample in this mode instead of Main
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// The encoding of samples without a byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = super::encoding::parse)]
    pub encoding: Option<&'static Encoding>,
    /// Build DFA states on demand, for a grammar whose DFA is too large
    #[arg(long)]
    pub lazy: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen sample c.lexgen -o tests/samples
  lexgen sample src/lexer.rs --seed 7 -o fuzz/corpus")]
pub struct Sample {
    /// The grammar file, or a Rust file with a `lexer!`
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub lexer: LexerChoice,
    /// The folder to write a file for each input to [default: print each input on a line, in quotes]
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub output: Option<PathBuf>,
    /// Another seed gives other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Make inputs for a lexer that starts in this mode instead of Main
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// How many states the DFA and the search for inputs may have [default: 250000]
    #[arg(long, value_name = "N")]
    pub max_states: Option<usize>,
}
