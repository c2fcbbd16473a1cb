//! `lexgen explain` and `lexgen graph`.

use lexgen_core::Grammar;
use lexgen_core::internal::{self, Notation, Selection};

use crate::args::{Explain, Graph, GraphFormat, Stage, Subject};
use crate::failure::{Failure, Status};
use crate::{escape, terminal};

pub fn explain(args: &Explain) -> Result<Status, Failure> {
    let (grammar, selection) = load(&args.subject)?;
    print(&match &args.input {
        Some(input) => internal::explain_scan(&grammar, selection, input.as_encoded_bytes())?,
        None => internal::explain(&grammar, selection)?,
    })
}

pub fn graph(args: &Graph) -> Result<Status, Failure> {
    let (grammar, selection) = load(&args.subject)?;
    let stage = match args.stage {
        Stage::Nfa => internal::Stage::Nfa,
        Stage::Dfa => internal::Stage::Dfa,
        Stage::Minimal => internal::Stage::Minimal,
    };
    let notation = match args.format {
        GraphFormat::Dot => Notation::Dot,
        GraphFormat::Mermaid => Notation::Mermaid,
    };
    print(&internal::graph(&grammar, selection, stage, notation)?)
}

fn load(subject: &Subject) -> Result<(Grammar, Selection<'_>), Failure> {
    let grammar = match (&subject.grammar, &subject.regex) {
        (Some(path), _) => Grammar::from_file(path)?,
        (None, Some(regex)) => Grammar::for_inspection(regex)?,
        (None, None) => unreachable!("the arguments require a grammar or a regex"),
    };
    Ok((grammar, Selection { mode: subject.mode.as_deref(), rule: subject.rule.as_deref() }))
}

fn print(text: &str) -> Result<Status, Failure> {
    terminal::print(escape::lines(text)).map(|()| Status::Clean)
}
