//! The `lexgen` command. This crate handles arguments, files, encodings and output. Grammars and automata are
//! left to the libraries.

mod args;
mod automata;
mod check;
mod compare;
mod escape;
mod failure;
mod generate;
mod graphviz;
mod import;
mod inspect;
mod lalrpop;
mod load;
mod operands;
mod output;
mod sample;
mod terminal;
mod test;
mod tokenize;

use std::process::ExitCode;

use args::{Cli, Command};
use clap::CommandFactory;
use failure::{Failure, Status};

fn main() -> ExitCode {
    ExitCode::from(run(args::parse()).unwrap_or_else(Failure::report) as u8)
}

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Tokenize(args) => tokenize::tokenize(&args),
        Command::Search(args) => tokenize::search(args),
        Command::Check(args) => check::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Test(args) => test::run(&args),
        Command::Sample(args) => sample::run(&args),
        Command::Lalrpop(args) => lalrpop::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Explain(args) => inspect::explain(&args),
        Command::Graph(args) => inspect::graph(&args),
        Command::Convert(args) => automata::convert(&args),
        Command::Apply(args) => automata::apply(&args),
        Command::Accepts(args) => automata::accepts(&args),
        Command::Equal(args) if compare::is_wanted(&args) => compare::run(&args),
        Command::Equal(args) => automata::equal(&args),
        Command::Completions { shell } => {
            // The script is written to memory first, because `clap_complete` panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lexgen", &mut script);
            terminal::print(&script)?;
            Ok(Status::Success)
        }
    }
}
