//! The options that `search` has besides those of `tokenize`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::Tokenize;

#[derive(Args)]
#[command(mut_arg("grammar", |grammar| grammar.required(false).required_unless_present("regexes")))]
pub struct Search {
    #[command(flatten)]
    pub common: Tokenize,
    /// Search for the regexes in this file, one on each line, instead of a grammar's rules
    #[arg(short = 'f', long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "lexer")]
    pub regexes: Option<PathBuf>,
    /// Search only for the rules of this name; may be repeated
    #[arg(long = "rule", value_name = "NAME")]
    pub rules: Vec<String>,
    /// Print for each rule what it finds alone, also inside the matches of others
    #[arg(long, conflicts_with_all = ["mode", "modes", "skipped"])]
    pub overlapping: bool,
}
