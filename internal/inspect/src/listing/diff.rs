//! Shows how two listings differ.
//!
//! If they list the same input, offsets say which lines belong together, so no search for an alignment is needed.

use std::ops::Range;

use super::{Line, Listing};
use crate::location::Location;
use crate::say;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 2;
const MOST_CHANGES: usize = 10;
/// How many lines of each side of a change are shown, and how many characters of a line.
const MOST_LINES: usize = 20;
const WIDEST: usize = 200;

/// Some lines of the old listing, and those that take their place in the new one.
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

impl Listing {
    /// The changes from this listing to `new`, each under its line and column in the input. Long ones are cut short.
    pub fn diff(&self, new: &Self, is_bytes: bool) -> String {
        let (old, input, mut out) = (&self.lines[..], new.input(), String::new());
        let changes = if self.input() == input {
            aligned(old, &new.lines)
        } else {
            vec![between_common_ends(old, &new.lines)]
        };
        let mut shown = 0;
        for (number, change) in changes.iter().enumerate().take(MOST_CHANGES) {
            let offset = new.lines[..change.new.start].iter().map(|line| line.text.len()).sum();
            say!(out, "@@ {} @@", Location::of(offset, &input, is_bytes));
            let next = changes.get(number + 1).map_or(old.len(), |it| it.old.start);
            show(&mut out, ' ', &old[change.old.start.saturating_sub(CONTEXT).max(shown)..change.old.start]);
            show(&mut out, '-', &old[change.old.clone()]);
            show(&mut out, '+', &new.lines[change.new.clone()]);
            shown = next.min(change.old.end + CONTEXT);
            show(&mut out, ' ', &old[change.old.end..shown]);
        }
        if changes.len() > MOST_CHANGES {
            say!(out, "... and {} more", changes.len() - MOST_CHANGES);
        }
        out
    }
}

fn show(out: &mut String, sign: char, lines: &[Line]) {
    for line in lines.iter().take(MOST_LINES).map(Line::written) {
        match line.char_indices().nth(WIDEST) {
            Some((cut, _)) => say!(*out, "{sign}{}...", &line[..cut]),
            None => say!(*out, "{sign}{line}"),
        }
    }
    if lines.len() > MOST_LINES {
        say!(*out, "{sign}... and {} more", lines.len() - MOST_LINES);
    }
}

/// The changes between two listings of one input. A line is unchanged if both have it at the same offset.
fn aligned(old: &[Line], new: &[Line]) -> Vec<Change> {
    let mut changes = Vec::<Change>::new();
    let (mut in_old, mut in_new, mut old_offset, mut new_offset) = (0, 0, 0, 0);
    while in_old < old.len() || in_new < new.len() {
        let (old_line, new_line) = (old.get(in_old), new.get(in_new));
        let end = |offset: usize, line: Option<&Line>| line.map_or(usize::MAX, |it| offset + it.text.len());
        let (old_end, new_end) = (end(old_offset, old_line), end(new_offset, new_line));
        let mut change = Change { old: in_old..in_old, new: in_new..in_new };
        let is_same = old_offset == new_offset && old_line == new_line;
        if is_same || old_end <= new_end {
            (in_old, old_offset) = (in_old + 1, old_end);
        }
        if is_same || new_end < old_end {
            (in_new, new_offset) = (in_new + 1, new_end);
        }
        if !is_same {
            if changes.last().is_some_and(|last| last.old.end == change.old.start) {
                change = changes.pop().unwrap_or(change);
            }
            changes.push(Change { old: change.old.start..in_old, new: change.new.start..in_new });
        }
    }
    changes
}

/// All that lies between the lines that the two start with and those that they end with.
fn between_common_ends(old: &[Line], new: &[Line]) -> Change {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    Change { old: head..old.len() - tail, new: head..new.len() - tail }
}
