//! Writes sets of symbols, assertions and rules in a form that people can read. The results are plain text, not
//! escaped.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use lexgen_compiler::Grammar;
use lexgen_compiler::automata::alphabet::Alphabet;
use lexgen_compiler::automata::{Edge, Nfa, Tag};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::grammar::Outcome;
use lexgen_format::{Command, Look};

use super::class_names::{ClassNames, character, lone};
use crate::named::{Automaton, CharSet, Symbol};

/// An edge with more symbols than this has a class for its label.
const MOST_LISTED: usize = 6;

/// Labels the edges of a grammar's automata.
pub(super) struct Labeller {
    /// The alphabet of the automata, or `None` if their edges read bytes.
    alphabet: Option<Arc<Alphabet>>,
    pub classes: ClassNames,
    known: RefCell<HashMap<Vec<u8>, String>>,
}

impl Labeller {
    pub fn new(grammar: &Grammar, nfa: &Nfa) -> Self {
        let classes = ClassNames::for_grammar(grammar);
        Self { alphabet: nfa.alphabet.clone(), classes, known: RefCell::default() }
    }

    /// The label for a sorted set of symbols.
    pub fn set(&self, symbols: &[u8]) -> String {
        let Some(alphabet) = &self.alphabet else { return bytes(symbols) };
        let label = || self.classes.label(&characters(alphabet, symbols));
        self.known.borrow_mut().entry(symbols.to_vec()).or_insert_with(label).clone()
    }

    /// One label for each target.
    pub fn by_target<T: Clone + Eq + Hash>(&self, edges: &[Edge<T>]) -> Vec<(String, T)> {
        by_target(edges).into_iter().map(|(symbols, to)| (self.set(&symbols), to)).collect()
    }

    /// The last byte or character of a text.
    pub fn last(&self, text: &[u8]) -> String {
        let unit = str::from_utf8(text)
            .ok()
            .filter(|_| self.alphabet.is_some())
            .and_then(|it| it.chars().next_back());
        unit.map_or_else(|| byte(text[text.len() - 1]), character)
    }
}

/// The label of an edge: a few characters with commas between them, as in textbooks, or else a class.
pub(super) fn symbols(automaton: &Automaton, symbols: &[Option<Symbol>], classes: &ClassNames) -> String {
    let mut words = Vec::from_iter(symbols.contains(&None).then(|| "ε".to_owned()));
    let sets = symbols.iter().flatten().map(|&symbol| automaton.characters(symbol));
    match sets.clone().map(CharSet::only).collect::<Option<Vec<_>>>() {
        Some(units) if units.len() <= MOST_LISTED => words.extend(units.into_iter().map(lone)),
        _ => words.push(classes.label(&CharSet::union_of(sets))),
    }
    words.join(",")
}

/// What a sorted set of symbols stands for.
pub(super) fn characters(alphabet: &Alphabet, symbols: &[u8]) -> CharSet {
    let class = |run: &[u8]| CharSet::from_class(&alphabet.characters(run[0], run[run.len() - 1]));
    CharSet::union_of(&symbols.chunk_by(|&a, &b| a.checked_add(1) == Some(b)).map(class).collect::<Vec<_>>())
}

/// Each target with all symbols that lead there, in order of first appearance.
pub(super) fn by_target<T: Clone + Eq + Hash>(edges: &[Edge<T>]) -> Vec<(Vec<u8>, T)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for edge in edges {
        let place = *places.entry(&edge.to).or_insert(groups.len());
        if place == groups.len() {
            groups.push((Vec::new(), edge.to.clone()));
        }
        groups[place].0.extend(edge.first..=edge.last);
    }
    groups.iter_mut().for_each(|(set, _)| set.sort_unstable());
    groups
}

/// A sorted set of bytes, named by what it lacks if that is little.
fn bytes(set: &[u8]) -> String {
    const FEW: usize = 24;
    let is_ascii = set.is_ascii();
    let (whole, last) = if is_ascii { ("ASCII", 0x7F) } else { ("byte", 0xFF) };
    let missing: Vec<u8> = (0..=last).filter(|it| set.binary_search(it).is_err()).collect();
    match missing.len() {
        0 => format!("any {whole}"),
        1..=FEW => format!("any {whole} but {}", class(&missing)),
        _ => class(set),
    }
}

fn class(set: &[u8]) -> String {
    if let [only] = set {
        // A lone dot or comma is easily missed.
        return if only.is_ascii_punctuation() { format!("'{}'", byte(*only)) } else { byte(*only) };
    }
    let inside = |it: u8| if br"\[]^-".contains(&it) { format!("\\{}", char::from(it)) } else { byte(it) };
    let run = |run: &[u8]| match *run {
        [first, _, .., last] => format!("{}-{}", inside(first), inside(last)),
        _ => run.iter().copied().map(inside).collect(),
    };
    format!("[{}]", set.chunk_by(|&a, &b| a.checked_add(1) == Some(b)).map(run).collect::<String>())
}

pub(super) fn byte(byte: u8) -> String {
    if byte.is_ascii() { character(byte.into()) } else { format!("\\x{byte:02X}") }
}

/// An assertion as a regex spells it.
pub(super) fn look(look: Look) -> &'static str {
    match look {
        Look::Start => r"\A",
        Look::End => r"\z",
        Look::StartLf => "(?m:^)",
        Look::EndLf => "(?m:$)",
        Look::StartCrlf => "(?mR:^)",
        Look::EndCrlf => "(?mR:$)",
        Look::WordAscii => r"(?-u:\b)",
        Look::NotWordAscii => r"(?-u:\B)",
        Look::WordStartAscii => r"(?-u:\b{start})",
        Look::WordEndAscii => r"(?-u:\b{end})",
        Look::HalfStartAscii => r"(?-u:\b{start-half})",
        Look::HalfEndAscii => r"(?-u:\b{end-half})",
        Look::Word => r"\b",
        Look::NotWord => r"\B",
        Look::WordStart => r"\b{start}",
        Look::WordEnd => r"\b{end}",
        Look::HalfStart => r"\b{start-half}",
        Look::HalfEnd => r"\b{end-half}",
    }
}

/// A rule's name, with its line if the grammar is in a file.
pub(super) fn rule(grammar: &Grammar, tag: Tag) -> String {
    let rule = grammar.rule(tag);
    let excerpt = rule.place.excerpt.as_ref().filter(|excerpt| excerpt.file.path.is_some());
    excerpt.map_or(rule.name.clone(), |excerpt| format!("{} (line {})", rule.name, excerpt.line()))
}

/// A text in quotes. Only the two ends of a long one are shown.
pub(super) fn excerpt(text: &[u8]) -> String {
    const SHOWN: usize = 24;
    if text.len() <= 3 * SHOWN {
        return quoted(text);
    }
    let boundary = |at: usize| (at..at + 4).find(|&at| text[at] & 0xC0 != 0x80).unwrap_or(at);
    format!("{}...{}", quoted(&text[..boundary(SHOWN)]), quoted(&text[boundary(text.len() - SHOWN)..]))
}

/// What a match of the rule does, such as `Quote -> push(Text)`.
pub(super) fn effect(grammar: &Grammar, tag: Tag) -> String {
    let rule = grammar.rule(tag);
    let message = rule.message.as_ref().map(|message| format!(": {message}")).unwrap_or_default();
    let name = format!("{}{message}", outcome(grammar, rule.outcome));
    match rule.command {
        Command::Stay => name,
        Command::Pop => format!("{name} -> pop"),
        Command::Push(mode) => format!("{name} -> push({})", grammar.mode(mode).name),
        Command::Switch(mode) => format!("{name} -> switch({})", grammar.mode(mode).name),
    }
}

pub(super) fn outcome(grammar: &Grammar, outcome: Outcome) -> &str {
    match outcome {
        Outcome::Variant(kind) => &grammar.variants[usize::from(kind)].name,
        Outcome::Skip => "skip",
        Outcome::More => "more",
        Outcome::Error => "!error",
    }
}

/// Rows of cells as indented lines, with the columns aligned.
pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    // One very wide cell should not push all other rows apart.
    const WIDEST: usize = 48;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(cell.chars().count().min(WIDEST));
    }
    let line = |row: &Vec<String>| {
        let cells: String = row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}
