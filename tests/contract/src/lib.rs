//! Checks every entry of the two dense tables against the packed DFA. It shares no code with what builds them.
//!
//! Each check walks a table and the DFA together. A table may be unsure of anything, but wherever it makes a claim,
//! all that the DFA could do there must agree.
//!
//! | module | checks |
//! |---|---|
//! | `steps` | the rows, runs and forks of the fast scanner |
//! | `starts` | its first steps, and its shortcuts for blanks and words |
//! | `lanes` | the entries of the lanes |
//!
//! They ask `reference` what the DFA does, for each of the `units` that a text can consist of.

mod lanes;
mod reference;
mod starts;
mod steps;
mod units;
mod worklist;

use lexgen_runtime::internal::TablesV2;

use crate::reference::Reference;

/// Panics with the first wrong entry, and otherwise counts those checked. The characters of `spec` are among those tried.
#[track_caller]
pub fn check(tables: &TablesV2, is_text: bool, spec: &str) -> usize {
    verify(tables, is_text, spec).unwrap_or_else(|fault| panic!("{fault}\nin the tables of\n{spec}"))
}

/// As [`check`], with the wrong entry as an error.
pub fn verify(tables: &TablesV2, is_text: bool, spec: &str) -> Result<usize, String> {
    let reference = Reference::new(tables, is_text, spec);
    let steps = steps::check(&reference).map_err(|fault| format!("a step is wrong: {fault}"))?;
    let starts = starts::check(&reference).map_err(|fault| format!("a mode's start is wrong: {fault}"))?;
    let lanes =
        lanes::check(&reference).map_err(|fault| format!("an entry of the lanes is wrong: {fault}"))?;
    Ok(steps + starts + lanes)
}

/// Fails with this message unless a condition holds.
fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}
