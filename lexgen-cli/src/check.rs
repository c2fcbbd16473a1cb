//! The command `check`. It prints a grammar's diagnostics to standard error, and a report on its automata to
//! standard output, as text or as JSON.

use lexgen_core::Diagnostic;
use lexgen_inspect::{Coverage, SlowPath, Summary};
use serde_json::{Value, json};

use crate::args::{Check, ReportFormat};
use crate::escape::{self, Quoting, Units};
use crate::failure::{Failure, Status};
use crate::{load, terminal};

pub fn run(args: &Check) -> Result<Status, Failure> {
    let checked = load::grammar(&args.grammar, args.lexer.name())
        .and_then(|grammar| Ok((Summary::new(&grammar)?, Units::of(&grammar))));
    match (checked, args.format) {
        (Ok((summary, units)), format) => {
            terminal::diagnostics(&summary.warnings);
            match format {
                ReportFormat::Pretty => terminal::print(pretty(&summary, units))?,
                ReportFormat::Json => print_json(&report(&summary, units))?,
            }
        }
        (Err(error), format) => {
            if format == ReportFormat::Json {
                // If printing fails too, it is still the grammar's errors that are reported.
                let _ = print_json(&json!({ "diagnostics": diagnostics(error.diagnostics()) }));
            }
            return Err(error.into());
        }
    }
    Ok(Status::Success)
}

/// Each size with its key in JSON and its name for people.
fn sizes(summary: &Summary) -> [(&'static str, &'static str, usize); 5] {
    [
        ("nfa_states", "NFA states", summary.nfa_states),
        ("dfa_states", "DFA states", summary.dfa_states),
        ("minimal_states", "minimal states", summary.minimal_states),
        ("byte_classes", "byte classes", summary.byte_classes),
        ("table_bytes", "table bytes", summary.table_bytes),
    ]
}

fn pretty(summary: &Summary, units: Units) -> String {
    let unit = if units == Units::Bytes { "byte" } else { "character" };
    let mode = |(name, coverage): &(String, Coverage)| match coverage {
        Coverage::Total => format!("mode {name} matches every input\n"),
        Coverage::Gap(input) => {
            let outcome = if summary.is_search { ", which a search passes over" } else { "" };
            format!("mode {name} cannot match {}{outcome}\n", escape::quoted(input, units, Quoting::Rust))
        }
        Coverage::Searched { len, is_exhaustive } => {
            let tried =
                if *is_exhaustive { "every input" } else { &format!("every {unit}, and a sample of inputs") };
            format!("mode {name} matches {tried} of up to {len} {unit}s; longer ones were not tried\n")
        }
    };
    let sizes = sizes(summary).map(|(_, name, size)| format!("{name:<16}{size:>8}\n"));
    let slow_path = |it: &SlowPath| escape::lines(&format!("off the fast path: {it}\n"));
    let lines = sizes.into_iter().chain(summary.modes.iter().map(mode));
    lines.chain(summary.slow_paths.iter().map(slow_path)).collect()
}

fn report(summary: &Summary, units: Units) -> Value {
    let mode = |(name, coverage): &(String, Coverage)| {
        let unmatched = match coverage {
            Coverage::Gap(input) if units == Units::Bytes => {
                Some(input.iter().copied().map(char::from).collect())
            }
            Coverage::Gap(input) => Some(String::from_utf8_lossy(input).into_owned()),
            _ => None,
        };
        json!({ "name": name, "unmatched": unmatched, "matches_everything": *coverage == Coverage::Total })
    };
    let modes: Vec<_> = summary.modes.iter().map(mode).collect();
    let mut report = json!({ "modes": modes, "diagnostics": diagnostics(&summary.warnings) });
    let slow_path = |it: &SlowPath| json!({ "rules": it.rules, "reason": it.reason });
    report["slow_paths"] = summary.slow_paths.iter().map(slow_path).collect();
    for (key, _, size) in sizes(summary) {
        report[key] = size.into();
    }
    report
}

fn diagnostics(diagnostics: &[Diagnostic]) -> Vec<Value> {
    let object = |it: &Diagnostic| {
        json!({
            "level": if it.is_warning() { "warning" } else { "error" },
            "message": it.message(),
            "help": it.help(),
            "file": it.path().map(|path| path.to_string_lossy()),
            "line": it.line(),
            "column": it.column(),
        })
    };
    diagnostics.iter().map(object).collect()
}

fn print_json(value: &Value) -> Result<(), Failure> {
    // JSON allows some control characters unescaped. They can only occur inside strings, where `\u` escapes
    // mean the same.
    let safe = |it: char| if escape::is_unsafe(it) { format!("\\u{:04x}", u32::from(it)) } else { it.into() };
    terminal::print(value.to_string().chars().map(safe).collect::<String>() + "\n")
}
