//! Reads a `.nfa` file, line by line. After a mistake it goes on at the next line.
//!
//! Nearly any word is a valid name of a state, so it also warns about names that look like typing mistakes.

use std::collections::HashSet;
use std::sync::Arc;

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::SourceFile;

use super::Reading;
use super::nfa_words::{Name, Words};
use crate::named::CharSet;

const HEADINGS: [&str; 4] = ["start", "accept", "states", "alphabet"];

/// A line that is not blank or a comment, with the states that are listed at its end.
struct Line {
    head: Head,
    states: Vec<Name>,
}

enum Head {
    Start,
    Accept,
    States,
    Alphabet(Vec<CharSet>),
    Transition { from: Name, symbols: Vec<Option<CharSet>> },
}

pub(super) fn read(file: &Arc<SourceFile>, reading: &mut Reading) {
    let (mut lines, mut at) = (Vec::new(), 0);
    for written in file.text.split('\n') {
        let mut words = Words::new(file, at..at + written.len());
        at += written.len() + 1;
        if !words.is_done() {
            match line(&mut words) {
                Ok(line) => lines.push(line),
                Err(error) => reading.report(match missing_colon(written) {
                    Some(help) => error.with_help(help),
                    None => error,
                }),
            }
        }
    }
    // In a converted DFA, `{q0,q1}` is the name of one state. If no such name has a transition, braces are read
    // as a set of states instead, as textbooks write them.
    if !lines.iter().any(|line| line.source().is_some_and(Name::is_braced)) {
        for line in &mut lines {
            open_sets(file, line).unwrap_or_else(|error| reading.report(error));
        }
    }
    warn_of_missing_commas(&lines, reading);
    if !reading.has_errors() {
        warn_of_unreached_states(&lines, reading);
    }
    lines.into_iter().for_each(|line| add(line, reading));
    if !reading.nfa.has_start() && !reading.has_errors() {
        reading.report(
            reading.error(0..0, "the automaton has no start state").with_help("add a line `start: q0`"),
        );
    }
}

impl Line {
    fn source(&self) -> Option<&Name> {
        if let Head::Transition { from, .. } = &self.head { Some(from) } else { None }
    }
}

fn line(words: &mut Words<'_>) -> Result<Line, Diagnostic> {
    let Some((heading, range)) = words.heading(&HEADINGS) else {
        let head = Head::Transition { from: words.name()?, symbols: words.symbols()? };
        return if words.is_done() {
            Err(words.missing("a target"))
        } else {
            Ok(Line { head, states: words.names()? })
        };
    };
    let head = match heading.as_str() {
        "start" => Head::Start,
        "accept" => Head::Accept,
        "states" => Head::States,
        "alphabet" => {
            let mut symbols = Vec::new();
            while !words.is_done() {
                symbols.extend(words.symbols()?.into_iter().flatten());
            }
            Head::Alphabet(symbols)
        }
        _ => {
            let help = format!("the headings are `{}:`", HEADINGS.join(":`, `"));
            return Err(words.error(range, format!("unknown heading `{heading}:`")).with_help(help));
        }
    };
    Ok(Line { head, states: words.names()? })
}

fn open_sets(file: &Arc<SourceFile>, line: &mut Line) -> Result<(), Diagnostic> {
    for name in std::mem::take(&mut line.states) {
        if name.is_braced() {
            line.states.extend(Words::new(file, name.range.start + 1..name.range.end - 1).names()?);
        } else {
            line.states.push(name);
        }
    }
    Ok(())
}

/// `q0 a b q1` has the targets `b` and `q1`. If nothing else makes `b` a state, it was meant as a symbol.
fn warn_of_missing_commas(lines: &[Line], reading: &mut Reading) {
    let (mut doubtful, mut certain) = (Vec::new(), HashSet::new());
    for line in lines {
        let before_last = if line.source().is_some() { line.states.len().saturating_sub(1) } else { 0 };
        doubtful.extend(line.states[..before_last].first());
        certain.extend(line.states[before_last..].iter().chain(line.source()).map(|name| &name.text));
    }
    for Name { text, range, is_quoted } in doubtful {
        let could_be_symbol = text.chars().count() == 1 || (text == "eps" && !is_quoted);
        if could_be_symbol && !certain.contains(text) {
            let warning = reading.warning(
                range.clone(),
                format!("`{text}` is read as a target, but has no move and does not accept"),
            );
            reading.report(warning.with_help(format!(
                "if it is a symbol, put a comma before it; if it is a state, add a line `states: {text}`"
            )));
        }
    }
}

/// The help to give if a line starts with a heading that has no colon.
fn missing_colon(line: &str) -> Option<String> {
    let word = line.split_whitespace().next()?;
    let heading = HEADINGS.iter().find(|it| it.eq_ignore_ascii_case(word)).filter(|_| !line.contains(':'))?;
    Some(format!("if this is a heading, write `{heading}:`"))
}

/// Warns about states that nothing leads to. They come from a misspelled name, or from a heading without its
/// colon, as in `accept 1 2`.
fn warn_of_unreached_states(lines: &[Line], reading: &mut Reading) {
    let accepts = |line: &&Line| matches!(line.head, Head::Accept);
    let listed = lines.iter().filter(|line| !accepts(line)).flat_map(|line| &line.states);
    let mut known: HashSet<_> = listed.map(|name| &name.text).collect();
    for Name { text, range, .. } in lines.iter().filter_map(Line::source) {
        if known.insert(text)
            && let Some(help) = missing_colon(text)
        {
            let message = format!("`{text}` is read as a state, but nothing leads to it");
            reading.report(reading.warning(range.clone(), message).with_help(help));
        }
    }
    for Name { text, range, .. } in lines.iter().filter(accepts).flat_map(|line| &line.states) {
        if known.insert(text) {
            let warning =
                reading.warning(range.clone(), format!("`{text}` accepts, but no other line has this state"));
            reading.report(warning.with_help(format!("if the name is right, add a line `states: {text}`")));
        }
    }
}

fn add(Line { head, states }: Line, Reading { nfa, .. }: &mut Reading) {
    let states: Vec<_> = states.iter().map(|name| nfa.state(&name.text)).collect();
    match head {
        Head::Start => states.into_iter().for_each(|state| nfa.add_start(state)),
        Head::Accept => states.into_iter().for_each(|state| nfa.set_accept(state)),
        Head::States => {}
        Head::Alphabet(symbols) => symbols.into_iter().for_each(|symbol| _ = nfa.label(symbol)),
        Head::Transition { from, symbols } => {
            let from = nfa.state(&from.text);
            for symbol in symbols {
                let label = symbol.map(|it| nfa.label(it));
                states.iter().for_each(|&to| nfa.add_edge(from, label, to));
            }
        }
    }
}
