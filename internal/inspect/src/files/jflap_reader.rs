//! Reads a finite automaton of JFLAP 4 to 7.
//!
//! Version 4 has its states right under `<structure>`, and gives them no names. Later versions put them
//! in `<automaton>`.

use std::collections::HashMap;

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::Place;
use roxmltree::{Document, Node};

use super::Reading;
use crate::named::{CharSet, StateId};

pub(super) fn read(text: &str, reading: &mut Reading) {
    // XML allows nothing before its declaration, but people paste a file after a blank line.
    let start = text.len() - text.trim_start().len();
    let result = Document::parse(&text[start..]).map_err(|error| malformed(reading, start, &error));
    let result =
        result.and_then(|document| Reader { reading, start, states: HashMap::new() }.structure(&document));
    result.unwrap_or_else(|error| reading.report(error));
}

fn malformed(reading: &Reading, start: usize, error: &roxmltree::Error) -> Diagnostic {
    use roxmltree::Error::{DtdDetected, UnclosedRootNode, UnexpectedEndOfStream};
    let (text, position) = (&reading.file.text, error.pos());
    let lines = text[start..].split_inclusive('\n').take(position.row as usize - 1);
    let line = start + lines.map(str::len).sum::<usize>();
    let at = match error {
        UnclosedRootNode | UnexpectedEndOfStream => text.trim_end().len(),
        DtdDetected => text.find("<!DOCTYPE").unwrap_or(start),
        _ => line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>(),
    };
    reading
        .error(at..at, format!("invalid XML: {}", error.to_string().replace(&format!(" at {position}"), "")))
}

struct Reader<'r> {
    reading: &'r mut Reading,
    /// Where the document starts in the file.
    start: usize,
    /// By their `id`.
    states: HashMap<String, StateId>,
}

impl Reader<'_> {
    fn structure(&mut self, document: &Document<'_>) -> Result<(), Diagnostic> {
        let root = document.root_element();
        self.check_type(root)?;
        let automaton = children(root, "automaton").next().unwrap_or(root);
        for state in children(automaton, "state") {
            self.state(state).unwrap_or_else(|error| self.reading.report(error));
        }
        for transition in children(automaton, "transition") {
            self.transition(transition).unwrap_or_else(|error| self.reading.report(error));
        }
        if self.reading.nfa.has_start() || self.reading.has_errors() {
            return Ok(());
        }
        let error = self.error(automaton, "the automaton has no initial state");
        Err(error.with_help("in JFLAP, right-click a state and choose Initial"))
    }

    fn check_type(&self, root: Node<'_, '_>) -> Result<(), Diagnostic> {
        if !root.has_tag_name("structure") {
            return Err(
                self.error(root, "this is no JFLAP file, because its root element is not `<structure>`")
            );
        }
        let Some(node) = children(root, "type").next() else {
            return Err(match root.has_attribute("type") {
                true => {
                    self.error(root, "this file is from JFLAP 8").with_help("versions 4 to 7 can be read")
                }
                false => self.error(root, "`<structure>` has no `<type>`"),
            });
        };
        let kind = content(node);
        let machine = match kind.trim() {
            "fa" => return Ok(()),
            "pda" => "a pushdown automaton",
            "turing" | "turingbb" => "a Turing machine",
            "mealy" => "a Mealy machine",
            "moore" => "a Moore machine",
            "grammar" => "a grammar",
            "re" => "a regular expression",
            "lsystem" => "an L-system",
            other if other.contains("pumping") => "a pumping lemma",
            _ => "something unknown",
        };
        let error = self.error(node, format!("this JFLAP file holds {machine} (`{}`)", kind.trim()));
        Err(error.with_help("only a finite automaton (`fa`) can be read"))
    }

    fn state(&mut self, node: Node<'_, '_>) -> Result<(), Diagnostic> {
        let id = node.attribute("id").ok_or_else(|| self.error(node, "this state has no `id`"))?.trim();
        if self.states.contains_key(id) {
            return Err(self.error(node, format!("two states have the id {id}")));
        }
        let name = node.attribute("name").filter(|name| !name.trim().is_empty());
        let name = name.map_or(format!("q{id}"), str::to_owned);
        let state = self.reading.nfa.new_state(name.clone());
        let given = self.reading.nfa.name(state);
        if given != name {
            let message = format!("two states have the name `{name}`, so this one is shown as `{given}`");
            self.reading.report(Diagnostic::warning(&self.place(node), message));
        }
        self.states.insert(id.to_owned(), state);
        children(node, "initial").for_each(|_| self.reading.nfa.add_start(state));
        children(node, "final").for_each(|_| self.reading.nfa.set_accept(state));
        Ok(())
    }

    /// A transition may read a whole word, which takes a state after each of its symbols.
    fn transition(&mut self, node: Node<'_, '_>) -> Result<(), Diagnostic> {
        let (from, to) = (self.end(node, "from")?, self.end(node, "to")?);
        if let Some(second) = children(node, "read").nth(1) {
            return Err(self.error(second, "this transition has more than one `<read>`"));
        }
        let mut word = children(node, "read").next().map_or(Vec::new(), |read| self.word(read));
        let (nfa, last, mut at) = (&mut self.reading.nfa, word.pop(), from);
        for symbol in word {
            let name = format!("{}.{}", nfa.name(from), nfa.len());
            let (label, next) = (nfa.label(symbol), nfa.new_state(name));
            nfa.add_edge(std::mem::replace(&mut at, next), Some(label), next);
        }
        let label = last.map(|symbol| nfa.label(symbol));
        nfa.add_edge(at, label, to);
        Ok(())
    }

    fn end(&self, transition: Node<'_, '_>, tag: &str) -> Result<StateId, Diagnostic> {
        let node = children(transition, tag).next();
        let node = node.ok_or_else(|| self.error(transition, format!("this transition has no `<{tag}>`")))?;
        let id = content(node);
        self.states
            .get(id.trim())
            .copied()
            .ok_or_else(|| self.error(node, format!("no state has the id `{}`", id.trim())))
    }

    /// The symbols of a label as JFLAP reads them, with a warning if the author probably meant something else.
    fn word(&mut self, read: Node<'_, '_>) -> Vec<CharSet> {
        let text = content(read);
        let units: Vec<_> = text.chars().collect();
        let surprise = match units[..] {
            ['[', first, '-', last, ']'] if first <= last => {
                return vec![CharSet::from_ranges([(first, last)])];
            }
            // An empty element that a formatter has spread over two lines.
            ['\n', _, ..] if text.trim().is_empty() => return Vec::new(),
            ['ε' | 'ϵ' | 'λ'] => Some(("a symbol".to_owned(), "for an empty move, leave the label empty")),
            [_, _, ..] if text.contains([',', '|', '[']) || text.contains(char::is_whitespace) => Some((
                format!("{} symbols in a row", units.len()),
                "for a choice, draw a transition for each symbol",
            )),
            _ => None,
        };
        if let Some((meaning, help)) = surprise {
            let warning = Diagnostic::warning(&self.place(read), format!("`{text}` is read as {meaning}"));
            self.reading.report(warning.with_help(help));
        }
        units.into_iter().map(CharSet::of).collect()
    }

    fn error(&self, node: Node<'_, '_>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&self.place(node), message)
    }

    /// The first line of an element.
    fn place(&self, node: Node<'_, '_>) -> Place {
        let first_line = node.document().input_text()[node.range()].lines().next().unwrap_or_default();
        let start = self.start + node.range().start;
        Place::in_file(&self.reading.file, start..start + first_line.trim_end_matches("&#13;").len())
    }
}

fn children<'a, 'i>(node: Node<'a, 'i>, tag: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

/// The text of an element, without its comments.
fn content(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}
