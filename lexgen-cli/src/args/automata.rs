//! The arguments of `explain`, `graph`, `convert`, `apply`, `accepts` and `equal`. The doc comments on the fields are
//! their help texts.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use encoding_rs::Encoding;
use lexgen_inspect::Location;
use lexgen_inspect::RegexSyntax;

use super::lexer::LexerChoice;

/// The grammar, regex or automaton that `explain` and `graph` show, and the part of it to show.
#[derive(Args)]
pub struct Subject {
    /// The grammar file, a Rust file with a `lexer!`, or an automaton (.nfa or .jff)
    #[arg(required_unless_present = "regex", value_hint = ValueHint::FilePath)]
    pub grammar: Option<PathBuf>,
    #[command(flatten)]
    pub lexer: LexerChoice,
    /// Use this regex instead of a grammar
    #[arg(long, value_name = "R", allow_hyphen_values = true, conflicts_with_all = ["grammar", "lexer", "mode", "rule"])]
    pub regex: Option<String>,
    /// Show only this mode
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Show only the rules of this token, or the `skip` or `more` rules
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Show the bytes of UTF-8 instead of characters
    #[arg(long, conflicts_with_all = ["textbook", "notation"])]
    pub bytes: bool,
    #[command(flatten)]
    pub style: NfaStyle,
    #[command(flatten)]
    pub state_limit: StateLimit,
}

/// How a regex becomes an NFA.
#[derive(Args)]
pub struct NfaStyle {
    /// Build a regex's NFA as textbooks draw it, with ε for the empty word
    #[arg(long)]
    pub textbook: bool,
    /// How regexes are written [default: usual, with a note if books would read one differently]
    #[arg(long, value_enum)]
    pub notation: Option<RegexNotation>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RegexNotation {
    /// `|` is a union, and `+` repeats
    Usual,
    /// `+` and `∪` are a union, spaces are ignored, and λ, ε and `!` are the empty word
    Book,
}

impl NfaStyle {
    pub fn syntax(&self) -> RegexSyntax {
        match (self.notation, self.textbook) {
            (Some(RegexNotation::Book), _) => RegexSyntax::Book,
            (_, true) => RegexSyntax::Textbook,
            (_, false) => RegexSyntax::Usual,
        }
    }
}

#[derive(Args)]
pub struct StateLimit {
    /// How many states a DFA may have [default: 250000]
    #[arg(long, value_name = "N")]
    pub max_states: Option<usize>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen explain --regex '(a|b)*abb'
  lexgen explain paper.nfa
  lexgen explain c.lexgen --rule Ident
  lexgen explain c.lexgen --input 'if x..'
  lexgen explain c.lexgen main.c --at 12:5 --rule Float")]
pub struct Explain {
    #[command(flatten)]
    pub subject: Subject,
    /// Show how this text is scanned, starting in `--mode` if that is given
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<OsString>,
    /// The file that `--at` points into; `-` for standard input
    #[arg(requires = "at", conflicts_with = "input", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Explain the match at this place; with `--rule`, also say why that rule wins, loses or dies there
    #[arg(long, value_name = "LINE:COLUMN")]
    pub at: Option<Location>,
    /// The encoding of a file without a byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", requires = "file", value_parser = super::encoding::parse)]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen graph --regex '(a|b)*abb' --textbook --stage nfa -o nfa.svg
  lexgen graph paper.jff --stage dfa -o dfa.png
  lexgen graph c.lexgen --rule Ident --format mermaid")]
pub struct Graph {
    #[command(flatten)]
    pub subject: Subject,
    /// Which automaton to draw
    #[arg(long, value_enum, default_value_t)]
    pub stage: Stage,
    /// The language of the graph [default: dot, or mermaid for a .mmd file, or tikz for a .tex file]
    #[arg(long, value_enum)]
    pub format: Option<GraphFormat>,
    /// The file to write; Graphviz draws a .svg, .png or .pdf [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen convert paper.nfa --to dfa
  lexgen convert homework.jff --to minimal --format jflap > minimal.jff
  lexgen convert paper.nfa --to minimal --steps
  lexgen convert paper.nfa --to regex --notation book
  lexgen convert --regex '(a|b)*abb' --textbook --to nfa --format nfa")]
pub struct Convert {
    /// The automaton (.nfa or .jff); `-` for standard input
    #[arg(required_unless_present = "regex", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Use this regex instead of a file
    #[arg(long, value_name = "R", allow_hyphen_values = true, conflicts_with = "file")]
    pub regex: Option<String>,
    /// What to print
    #[arg(long, value_enum, value_name = "STAGE", default_value_t = Target::Dfa)]
    pub to: Target,
    #[command(flatten)]
    pub result: Presentation,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen apply complement paper.nfa --alphabet abc
  lexgen apply intersection paper.nfa homework.jff --to minimal
  lexgen apply difference '(a|b)*' 'a*b*' --to regex
  lexgen apply reverse paper.nfa --format nfa | lexgen accepts - 10")]
pub struct Apply {
    #[arg(value_enum)]
    pub operation: Operation,
    /// Automaton files or regexes; an operand is a file if it exists or ends in .nfa, .jff or .jflap
    #[arg(value_name = "A B", value_hint = ValueHint::FilePath)]
    pub operands: Vec<OsString>,
    /// A regex, even if a file has that name; may be repeated
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub regex: Vec<String>,
    /// Add these characters, or a class such as [a-z], to the alphabet
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    /// Convert the result [default: print it as it was constructed]
    #[arg(long, value_enum, value_name = "STAGE")]
    pub to: Option<Target>,
    #[command(flatten)]
    pub result: Presentation,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Operation {
    /// The words over its alphabet that A rejects
    Complement,
    /// The words of A, read backwards
    #[value(alias = "reversal")]
    Reverse,
    /// The words of A or of B
    Union,
    /// The words of both A and B
    Intersection,
    /// The words of A that B rejects
    Difference,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    Nfa,
    /// The NFA without its ε moves
    EpsilonFree,
    Dfa,
    Minimal,
    /// A regex, by state elimination
    Regex,
}

/// How `convert` and `apply` print their result.
#[derive(Args)]
pub struct Presentation {
    /// Show the steps of the conversion: the ε-closures, the subsets, the rounds or the eliminated states
    #[arg(long)]
    pub steps: bool,
    /// For `--to regex`, remove this state first; may be repeated
    #[arg(long, value_name = "STATE")]
    pub eliminate: Vec<String>,
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    pub format: AutomatonFormat,
    /// Keep the dead state, so that every state has a move on every symbol
    #[arg(long)]
    pub complete: bool,
    #[command(flatten)]
    pub style: NfaStyle,
    #[command(flatten)]
    pub state_limit: StateLimit,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum AutomatonFormat {
    /// The transition table, for people
    #[default]
    Table,
    /// A .nfa file
    Nfa,
    /// A .jff file
    Jflap,
    /// One JSON object
    Json,
    /// A graph for Graphviz
    Dot,
    /// A Mermaid flowchart
    Mermaid,
    /// A picture for LaTeX
    Tikz,
}

#[derive(Args)]
#[command(
    override_usage = "lexgen accepts [OPTIONS] <FILE | --regex R> <WORD>...",
    after_help = "\
Examples:
  lexgen accepts paper.nfa 0101 ''
  lexgen accepts --regex '(a|b)*abb' --textbook aabb

Exit status: 0 if every word is accepted, 1 if not, 2 after an error"
)]
pub struct Accepts {
    /// The automaton file (.nfa or .jff), followed by the words; with `--regex`, only the words
    #[arg(value_name = "FILE WORD", required = true, allow_negative_numbers = true, value_hint = ValueHint::FilePath)]
    pub operands: Vec<OsString>,
    /// Use this regex instead of a file
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub regex: Option<String>,
    #[command(flatten)]
    pub style: NfaStyle,
}

#[derive(Args)]
#[command(
    override_usage = "lexgen equal [OPTIONS] <A> <B>",
    after_help = "\
Examples:
  lexgen equal old.lexgen new.lexgen
  lexgen equal paper.nfa homework.jff
  lexgen equal paper.nfa '(0|1)*01'
  lexgen equal paper.nfa '(0 + 1)* 0 1' --notation book
  lexgen equal --regex 'a(ba)*' --regex '(ab)*a'

Exit status: 0 if they are equal, 1 if not, 2 after an error or if it cannot be decided"
)]
pub struct Equal {
    /// Grammars, automaton files or regexes; an operand is a file if it exists or ends in .nfa, .jff or .jflap
    #[arg(value_name = "A B", value_hint = ValueHint::FilePath)]
    pub operands: Vec<OsString>,
    /// Which `lexer!` of a Rust file to read; give it once for both files, or once for each
    #[arg(long, value_name = "NAME")]
    pub lexer: Vec<String>,
    /// A regex, even if a file has that name; may be repeated
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub regex: Vec<String>,
    #[command(flatten)]
    pub style: NfaStyle,
    #[command(flatten)]
    pub state_limit: StateLimit,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Stage {
    Nfa,
    Dfa,
    #[default]
    Minimal,
}

impl From<Stage> for lexgen_inspect::Stage {
    fn from(stage: Stage) -> Self {
        match stage {
            Stage::Nfa => Self::Nfa,
            Stage::Dfa => Self::Dfa,
            Stage::Minimal => Self::Minimal,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Dot,
    Mermaid,
    Tikz,
}
