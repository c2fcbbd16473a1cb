//! Writes out how a grammar's NFA becomes its minimal DFA, step by step.
//!
//! It keeps whole epsilon closures, as textbooks do, so its DFA can have more states than the generator's. The
//! minimal DFA is the same.

use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::automata::dfa::Label;
use lexgen_compiler::automata::minimize::Minimized;
use lexgen_compiler::automata::{Dfa, DfaState, Edge};
use lexgen_compiler::{Error, Grammar};

use super::labels::aligned;
use super::say;
use super::subject::{Parts, Selection, Shown, Subject, answer, dfa_name, groups};

/// A table with more columns than this is listed row by row.
pub(super) const MOST_COLUMNS: usize = 12;

/// The NFA, each step of the subset construction, the transition table and what minimization merges.
///
/// # Errors
/// If the grammar has no such mode or rule, or the automata exceed its limits.
pub fn explain(grammar: &Grammar, selection: Selection<'_>) -> Result<String, Error> {
    let mut parts = Parts::new(grammar, selection)?;
    let (dfas, mut out) = (parts.determinize()?, String::new());
    for (subject, dfa) in parts.subjects().iter().zip(&dfas) {
        if dfas.len() > 1 {
            out += &format!("{}== {} ==\n\n", if out.is_empty() { "" } else { "\n" }, subject.title);
        }
        let minimal = subject.minimize(dfa);
        let sections = [
            (format!("NFA: {}", size(subject.order.len())), list(&subject.show_nfa())),
            ("Subset construction".to_owned(), construction(subject, dfa)),
            (format!("DFA: {}", size(dfa.states().len())), table(subject, dfa, &subject.show_dfa(dfa))),
            ("Minimization".to_owned(), merges(dfa, &minimal)),
            (
                format!("Minimal DFA: {}", size(minimal.dfa.states().len())),
                table(subject, &minimal.dfa, &subject.show_minimal(dfa, &minimal)),
            ),
        ];
        out += &sections.map(|(heading, body)| format!("{heading}\n{body}")).join("\n");
    }
    Ok(out)
}

pub(super) fn size(states: usize) -> String {
    format!("{states} state{}", if states == 1 { "" } else { "s" })
}

fn construction(subject: &Subject<'_>, dfa: &Dfa) -> String {
    let mut is_known = vec![false; dfa.states().len()];
    let mut reach = |step: String, state: Option<DfaState>| {
        let Some(state) = state else { return vec![step, "dead".to_owned()] };
        let mut name = dfa_name(Some(state));
        if !std::mem::replace(&mut is_known[state.index()], true) {
            let role = subject.role(dfa, state).describe();
            name += &if role.is_empty() { ", new".to_owned() } else { format!(", new, {role}") };
        }
        let closure = match dfa.label(state) {
            Label::Look(_) | Label::Probe => "closure stops at the fork".to_owned(),
            Label::Found => "closure ends the probe in".to_owned(),
            Label::Pass | Label::Accept(_) => format!("closure {} =", subject.set(dfa.key(state).members())),
        };
        vec![step, format!("{closure} {name}")]
    };
    let mut rows =
        vec![reach(format!("start = {}", subject.set(subject.order[..1].iter().copied())), dfa.start())];
    for state in dfa.states() {
        let (name, node) = (dfa_name(Some(state)), &dfa.nodes[state.index()]);
        if node.label.is_fork() {
            rows.extend(
                node.edges.iter().map(|it| reach(format!("{name}, {}", answer(it.first)), Some(it.to))),
            );
            continue;
        }
        let members: Vec<_> = dfa.key(state).members().collect();
        let moves = |byte| (subject.nfa.move_on(&members, byte), dfa.next(state, byte));
        let ranges = ByteClasses::ranges(members.iter().flat_map(|it| &subject.nfa.nodes[it.index()].edges));
        let lasts = ranges.samples[1..].iter().map(|next| next - 1).chain([u8::MAX]);
        let edges =
            ranges.samples.iter().zip(lasts).map(|(&first, last)| Edge { first, last, to: moves(first) });
        let edges: Vec<_> = edges.filter(|edge| !edge.to.0.is_empty()).collect();
        for (symbols, (moved, to)) in subject.labeller.by_target(&edges) {
            rows.push(reach(format!("move({name}, {symbols}) = {}", subject.set(moved.into_iter())), to));
        }
    }
    aligned(&rows)
}

fn merges(dfa: &Dfa, minimal: &Minimized) -> String {
    let names =
        |states: &[DfaState]| states.iter().map(|&it| dfa_name(Some(it))).collect::<Vec<_>>().join(", ");
    let (groups, mut out) = (groups(dfa, minimal), String::new());
    if groups.len() == dfa.states().len() {
        say!(out, "  No two states are equivalent, so none merge.");
    }
    for (number, group) in groups.iter().enumerate() {
        say!(out, "  M{number} = {{{}}}{}", names(group), if group.len() > 1 { "  merged" } else { "" });
    }
    let dropped: Vec<_> = dfa.states().filter(|state| minimal.merged_into[state.index()].is_none()).collect();
    if !dropped.is_empty() {
        say!(out, "  dead = {{{}}}  no input leads from these to a match", names(&dropped));
    }
    out
}

/// The transitions, with a column for each class of symbols if they fit.
fn table(subject: &Subject<'_>, dfa: &Dfa, states: &[Shown]) -> String {
    let classes = ByteClasses::of_dfa(dfa);
    let is_used = |&byte: &u8| dfa.states().any(|state| dfa.next(state, byte).is_some());
    let columns: Vec<_> = classes.samples.iter().copied().filter(is_used).collect();
    if columns.is_empty() || columns.len() > MOST_COLUMNS || dfa.states().any(|it| dfa.label(it).is_fork()) {
        return list(states);
    }
    let heading = |&sample: &u8| {
        let members = (0..=u8::MAX).filter(|&byte| classes.class(byte) == classes.class(sample));
        subject.labeller.set(&members.collect::<Vec<_>>())
    };
    let mut rows = vec![[String::new()].into_iter().chain(columns.iter().map(heading)).collect()];
    for (state, shown) in dfa.states().zip(states) {
        let cell =
            |&byte: &u8| dfa.next(state, byte).map_or("-".to_owned(), |to| states[to.index()].name.clone());
        let cells = [shown.name.clone()].into_iter().chain(columns.iter().map(cell));
        rows.push(cells.chain([shown.role.describe()]).collect());
    }
    aligned(&rows)
}

/// A line for each state.
fn list(states: &[Shown]) -> String {
    let row = |state: &Shown| {
        let role = Some(state.role.describe()).filter(|role| !role.is_empty());
        let arrows = state.arrows.iter().map(|arrow| format!("{} → {}", arrow.label, states[arrow.to].name));
        vec![state.name.clone(), role.into_iter().chain(arrows).collect::<Vec<_>>().join("   ")]
    };
    aligned(&states.iter().map(row).collect::<Vec<_>>())
}
