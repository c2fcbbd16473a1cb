//! The command `sample`. It prints or writes the inputs, and says on standard error what they reach.

use std::fs;
use std::path::Path;

use lexgen_inspect::{Samples, Share};

use crate::args::Sample;
use crate::escape::{self, Quoting, Units};
use crate::failure::{Failure, Status};
use crate::{load, terminal};

pub fn run(args: &Sample) -> Result<Status, Failure> {
    let mut grammar = load::grammar(&args.grammar, args.lexer.name())?;
    if let Some(max_states) = args.max_states {
        grammar.limits_mut().max_states = max_states;
    }
    let samples = lexgen_inspect::sample(&grammar, args.mode.as_deref(), args.seed)?;
    match &args.output {
        Some(folder) => write(folder, args.seed, &samples.inputs)?,
        None => {
            let line = |input: &Vec<u8>| escape::quoted(input, Units::of(&grammar), Quoting::Rust) + "\n";
            terminal::print(samples.inputs.iter().map(line).collect::<String>())?;
        }
    }
    report(&samples, grammar.has_actions());
    Ok(Status::Success)
}

fn write(folder: &Path, seed: u64, inputs: &[Vec<u8>]) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|error| Failure::io("create", escape::path(folder), &error))?;
    let path = |number: usize| folder.join(format!("seed{seed}-{number:03}.txt"));
    for (number, input) in (1..).zip(inputs) {
        fs::write(path(number), input)
            .map_err(|error| Failure::io("write", escape::path(&path(number)), &error))?;
    }
    let next = path(inputs.len() + 1);
    if next.exists() {
        terminal::note(&format!("{} and any later files are left from an earlier run", escape::path(&next)));
    }
    Ok(())
}

fn report(samples: &Samples, has_actions: bool) {
    let share = |Share { reached, total }, what| format!("{reached} of {total} {what}");
    let (rules, transitions) = (share(samples.rules, "rules"), share(samples.transitions, "transitions"));
    let inputs = match samples.inputs.len() {
        1 => "1 input reaches".to_owned(),
        count => format!("{count} inputs reach"),
    };
    terminal::note(&format!("{inputs} {rules} and {transitions}"));
    if !samples.missed_rules.is_empty() {
        terminal::warning(&format!("these rules never win in them: {}", samples.missed_rules.join(", ")));
    }
    if samples.missed_rules.is_empty() && samples.transitions.reached == samples.transitions.total {
        return;
    }
    if !samples.is_exhaustive {
        return terminal::warning(
            "some input may reach the rest: the search has met the limit of `--max-states`, or a Unicode word assertion under `bytes`",
        );
    }
    let nesting =
        if samples.has_cut_nesting { ", unless it takes modes that are nested more deeply" } else { "" };
    terminal::note(&format!("no input reaches the rest{nesting}"));
    if has_actions {
        terminal::note(
            "these are inputs for the lexer without actions; `--mode` starts in a mode that only an action enters",
        );
    }
}
