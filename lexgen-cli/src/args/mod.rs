//! Parses the command line. The doc comments on commands and fields are their help texts.

mod automata;
mod encoding;
mod lexer;
mod pin;
mod search;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use encoding_rs::Encoding;

pub use self::automata::*;
use self::lexer::LexerChoice;
pub use self::pin::*;
pub use self::search::Search;
use crate::escape;

/// Tokenize files with a grammar, and check, generate, explain and graph its lexer; convert, run and compare automata.
#[derive(Parser)]
#[command(
    name = "lexgen",
    version,
    after_help = "\
Examples:
  lexgen tokenize c.lexgen main.c
  lexgen search secrets.lexgen .
  lexgen check c.lexgen
  lexgen generate c.lexgen -o src/tokens.rs
  lexgen test c.lexgen tests/samples
  lexgen explain c.lexgen main.c --at 12:5 --rule Float
  lexgen explain --regex '(a|b)*abb'
  lexgen graph c.lexgen --rule Ident -o ident.svg
  lexgen convert paper.nfa --to minimal

Exit status:
  0  success, possibly with warnings
  1  the input has lexical errors, a generated file is stale, a search found nothing,
     a sample fails its test, a word is rejected, or two grammars or automata differ
  2  the grammar or the arguments are invalid, or a file cannot be read or written,
     or `equal` cannot decide"
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the tokens of files, folders or standard input
    #[command(after_help = "\
Examples:
  lexgen tokenize c.lexgen main.c
  lexgen tokenize c.lexgen --input 'x += 1;'
  lexgen tokenize c.lexgen src --include '*.c' --include '*.h' --format count
  lexgen tokenize c.lexgen old.c --encoding windows-1252
  tail -f events.json | lexgen tokenize json.lexgen --format json")]
    Tokenize(Tokenize),
    /// Print the matches of a grammar's rules, and skip all other text
    #[command(after_help = "\
Examples:
  lexgen search secrets.lexgen .
  lexgen search secrets.lexgen src --include '*.py' --format json
  lexgen search secrets.lexgen . --overlapping --rule Aws --rule Generic
  lexgen search -f regexes.txt app.log
  git log -p | lexgen search secrets.lexgen --format count

Exit status: 0 if something was found, 1 if not, 2 after an error")]
    Search(Search),
    /// Report a grammar's mistakes and sizes, and what each mode cannot match
    Check(Check),
    /// Write a grammar's lexer as formatted Rust
    Generate(Generate),
    /// Compare the tokens of sample files with those stored beside them
    Test(Test),
    /// Make inputs that between them reach every rule and transition
    Sample(Sample),
    /// Print the `extern` block that tells LALRPOP about a grammar's tokens
    Lalrpop(Lalrpop),
    /// Turn a flex scanner into a grammar
    Import(Import),
    /// Show the subset construction step by step, or how a text is scanned
    Explain(Explain),
    /// Draw the NFA, the DFA or the minimal DFA as DOT, Mermaid or a picture
    Graph(Graph),
    /// Turn an automaton or a regex into an NFA, a DFA, the minimal DFA or a regex
    Convert(Convert),
    /// Build the complement, reversal, union, intersection or difference of automata
    Apply(Apply),
    /// Show the states of an automaton after each symbol of a word
    Accepts(Accepts),
    /// Say whether two grammars give the same tokens, or two automata or regexes the same language
    Equal(Equal),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  lexgen completions bash > ~/.local/share/bash-completion/completions/lexgen
  lexgen completions fish > ~/.config/fish/completions/lexgen.fish")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Tokenize {
    /// The grammar file, or a Rust file with a `lexer!`
    #[arg(index = 1, required = true, value_hint = ValueHint::FilePath)]
    pub grammar: Option<PathBuf>,
    #[command(flatten)]
    pub lexer: LexerChoice,
    /// Files and folders; `-` or none for standard input
    #[arg(index = 2, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Read this text instead of files
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["paths", "encoding"])]
    pub input: Option<OsString>,
    /// Start each input in this mode instead of Main
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t)]
    pub format: TokenFormat,
    /// Also print skipped text, under the name `!skip`
    #[arg(long)]
    pub skipped: bool,
    /// Print the mode in which each token starts
    #[arg(long)]
    pub modes: bool,
    /// Build DFA states on demand, for a grammar whose DFA is too large
    #[arg(long)]
    pub lazy: bool,
    /// In folders, read only the files that match; may be repeated, and `!GLOB` leaves files out
    #[arg(long, value_name = "GLOB")]
    pub include: Vec<String>,
    /// In folders, also read hidden files and those listed in .gitignore or another ignore file
    #[arg(long)]
    pub no_ignore: bool,
    /// The encoding of input without a byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = encoding::parse)]
    pub encoding: Option<&'static Encoding>,
    /// How much of one unfinished token to hold in memory [default: 256 MiB]
    #[arg(long, value_name = "BYTES")]
    pub max_token_len: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum TokenFormat {
    /// Line, column, name and text, for people
    #[default]
    Pretty,
    /// Name, start and end, separated by tabs
    Tsv,
    /// One JSON object per line
    Json,
    /// The number of tokens
    Count,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen check c.lexgen
  lexgen check c.lexgen --format json | jq .minimal_states")]
pub struct Check {
    /// The grammar file, or a Rust file with a `lexer!`
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub lexer: LexerChoice,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ReportFormat {
    /// Text, for people
    #[default]
    Pretty,
    /// One JSON object
    Json,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen generate c.lexgen -o src/tokens.rs
  lexgen generate c.lexgen -o src/tokens.rs --check")]
pub struct Generate {
    /// The grammar file, or a Rust file with a `lexer!`
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub lexer: LexerChoice,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail if the file is missing or stale
    #[arg(long, requires = "output")]
    pub check: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen lalrpop tokens.lexgen >> src/parser.lalrpop
  lexgen lalrpop src/lexer.rs")]
pub struct Lalrpop {
    /// The grammar file, or a Rust file with a `lexer!`
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub lexer: LexerChoice,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen import scanner.l
  lexgen import scanner.l -o src/tokens.lexgen

Standard error lists the actions that are left to translate, and where the tokens can differ from those of flex.")]
pub struct Import {
    /// The flex file; `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub scanner: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

/// Returns the command to run. If the arguments are invalid or ask for help, this prints a message and exits.
pub fn parse() -> Command {
    let parsed = Cli::try_parse().unwrap_or_else(|error| {
        // The error quotes the bad argument, which may hold control characters. Parsing the escaped arguments
        // gives the same error in a form that is safe to print.
        let shown =
            std::env::args_os().map(|it| it.to_str().map_or(it.clone(), |it| escape::line(it).into()));
        Cli::try_parse_from(shown).err().unwrap_or(error).exit()
    });
    parsed.command
}
