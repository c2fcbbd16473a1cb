//! Says why one token of a longer text has won, as data. It sees the text around the token, as the lexer did.

use std::ops::Range;

use lexgen_compiler::automata::Tag;
use lexgen_compiler::{Error, Grammar};
use lexgen_format::ModeId;

use super::{Scan, candidates};
use crate::modes::Modes;
use crate::run::Run;
use crate::subject::{Parts, Selection};
use crate::walk::Walker;

/// The rules that have competed at one place in the text.
pub struct Contest {
    /// Where their matches start.
    pub start: usize,
    /// How far the automaton has read before it could go no further.
    pub reached: usize,
    /// The mode that they are in.
    pub mode: ModeId,
    /// The rules whose patterns match, the longest first.
    pub entrants: Vec<Entrant>,
}

/// The longest match of one rule.
pub struct Entrant {
    /// The rule.
    pub tag: Tag,
    /// Where its match ends.
    pub end: usize,
    /// Whether it has won.
    pub wins: bool,
    /// The end of a sentence that starts with "it matches", such as " and loses: it is shorter".
    pub result: String,
}

/// The contests that have made the token at `span`, which started in `mode`. There are several if `more` rules
/// have added to it.
///
/// # Errors
/// If the automata exceed the grammar's limits.
pub fn why_token(
    grammar: &Grammar,
    mode: ModeId,
    input: &[u8],
    span: Range<usize>,
) -> Result<Vec<Contest>, Error> {
    let mut parts = Parts::new(grammar, Selection::default())?;
    let (dfas, subjects) = (parts.determinize()?, parts.subjects());
    let walkers: Vec<_> = dfas.iter().map(Walker::new).collect();
    let mut run = Run::new(grammar, Modes::starting_in(mode), input)?;
    let origin = run.origin;
    run.at = span.start.saturating_sub(origin);
    let (mut scan, mut contests) = (Scan { grammar, run, is_brief: true, out: String::new() }, Vec::new());
    while origin + scan.run.at < span.end && (contests.is_empty() || scan.run.kept.is_some()) {
        let (at, mode) = (scan.run.at, scan.run.modes.current);
        let part = usize::from(mode.0);
        let dfa = &dfas[part];
        let steps: Vec<_> = walkers[part].on(scan.run.text).steps(dfa.start(), at).collect();
        let winner = steps.iter().rev().find_map(|step| step.accepted(dfa));
        let entrants = candidates(&subjects[part], dfa, &steps).into_iter().map(|it| Entrant {
            tag: it.tag,
            end: origin + it.end,
            wins: winner.is_some_and(|winner| winner.tag == it.tag),
            result: scan.describe_result(it, winner),
        });
        let reached = origin + steps.iter().rfind(|step| step.state.is_some()).map_or(at, |step| step.at);
        contests.push(Contest { start: origin + at, reached, mode, entrants: entrants.collect() });
        scan.run.take(winner.filter(|it| it.end > at));
    }
    Ok(contests)
}
