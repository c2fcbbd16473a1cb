//! Puts each rule in its modes, and sorts the rules in the order in which they win ties.

use std::cmp::Reverse;

use lexgen_format::ModeId;

use super::{Mode, RankedRule};
use crate::diagnostic::Diagnostic;
use crate::syntax::{self, Modes, Syntax};

/// The most edges from the start of a mode to a pattern that blocks for several modes may cause.
const MAX_SHARED: usize = 1_000_000;

pub(super) fn modes_of(syntax: &Syntax, rule: &syntax::Rule) -> Vec<ModeId> {
    match &rule.modes {
        Modes::Listed(modes) => {
            modes.iter().map(|it| ModeId(it.map_or(0, |index| index as u16 + 1))).collect()
        }
        Modes::All => (0..=syntax.modes.len() as u16).map(ModeId).collect(),
    }
}

/// An error if the blocks for several modes multiply to more patterns than can be compiled.
pub(super) fn too_much_shared(syntax: &Syntax) -> Option<Diagnostic> {
    let mut copies = 0;
    let extra = syntax.rules.iter().find(|rule| {
        copies += (modes_of(syntax, rule).len() - 1) * rule.alternatives.len();
        copies > MAX_SHARED
    })?;
    let message = format!("the blocks for several modes add more than {MAX_SHARED} patterns to their modes");
    Some(
        Diagnostic::error(&extra.place, message).with_help("let the modes inherit these rules from one mode"),
    )
}

/// Sorts by priority, then a mode's own rules before its parent's, then as written.
pub(super) fn ranked(rules: Vec<RankedRule>, modes: &[Mode]) -> Vec<RankedRule> {
    let ancestors =
        |mode: &Mode| std::iter::successors(mode.parent, |it| modes[usize::from(it.0)].parent).count();
    let depths: Vec<_> = modes.iter().map(ancestors).collect();
    let depth = |mode: &ModeId| depths[usize::from(mode.0)];
    let mut ranked = Vec::new();
    for mut rule in rules {
        let mut modes = std::mem::take(&mut rule.modes);
        modes.sort_by_key(depth);
        let groups = modes.chunk_by(|a, b| depth(a) == depth(b));
        ranked.extend(groups.map(|group| RankedRule { modes: group.to_vec(), ..rule.clone() }));
    }
    ranked.sort_by_key(|rule| Reverse((rule.priority, depth(&rule.modes[0]))));
    ranked
}
