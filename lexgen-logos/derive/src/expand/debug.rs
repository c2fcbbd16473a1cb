//! The feature `debug`, which prints the rules to standard error and draws the minimal DFA in `export_dir`.

use std::fs;
use std::path::PathBuf;

use lexgen_compiler::tokens::Parsed;
use lexgen_compiler::{Diagnostic, Grammar};
use lexgen_inspect::{Notation, Selection, Stage, graph};

use super::rules::Rules;

pub(super) fn show(rules: &Rules<'_>, grammar: &Grammar) -> Parsed<()> {
    let item = rules.item;
    eprintln!("the rules of `{}`:", item.name);
    for rule in &rules.rules {
        eprintln!("    {} has priority {}", rule.title(), rule.pattern.priority);
    }
    let Some(written) = &item.options.export_dir else { return Ok(()) };
    let (target, notations) = (
        PathBuf::from(&*String::from_utf8_lossy(&written.value)),
        [("dot", Notation::Dot), ("mmd", Notation::Mermaid)],
    );
    let files = match notations.iter().find(|(ending, _)| target.extension() == Some(ending.as_ref())) {
        Some(&(_, notation)) => vec![(target, notation)],
        None => {
            let name = item.name.to_string().to_lowercase();
            notations.map(|(ending, notation)| (target.join(format!("{name}.{ending}")), notation)).into()
        }
    };
    for (path, notation) in files {
        let text = graph(grammar, Selection::default(), Stage::Minimal, notation);
        let text =
            text.map_err(|error| Diagnostic::error(&written.place, error.diagnostics()[0].message()))?;
        let result = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
        result.map_err(|error| {
            Diagnostic::error(&written.place, format!("cannot write {}: {error}", path.display()))
        })?;
    }
    Ok(())
}
