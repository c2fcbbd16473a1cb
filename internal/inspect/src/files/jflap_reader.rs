//! Reads a finite automaton or a regex of JFLAP 4 to 8.
//!
//! Version 4 has its states right under `<structure>`, and gives them no names. Versions 5 to 7 put them in
//! `<automaton>`. Version 8 nests `<structure>` elements, and tells them apart by their attribute `type`.

use std::collections::HashMap;

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::{Diagnostic, Limits};
use roxmltree::{Document, Node};

use super::Reading;
use crate::named::{CharSet, Dialect, Letters, StateId, thompson, translate};

pub(super) fn read(text: &str, reading: &mut Reading, limits: &Limits) {
    // XML allows nothing before its declaration, but people paste a file after a blank line.
    let start = text.len() - text.trim_start().len();
    let result = Document::parse(&text[start..]).map_err(|error| malformed(reading, start, &error));
    let result = result
        .and_then(|document| Reader { reading, limits, start, states: HashMap::new() }.structure(&document));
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
    limits: &'r Limits,
    /// Where the document starts in the file.
    start: usize,
    /// By their `id`.
    states: HashMap<String, StateId>,
}

impl Reader<'_> {
    fn structure(&mut self, document: &Document<'_>) -> Result<(), Diagnostic> {
        let root = document.root_element();
        if !root.has_tag_name("structure") {
            return Err(
                self.error(root, "this is no JFLAP file, because its root element is not `<structure>`")
            );
        }
        if let Some(kind) = children(root, "type").next() {
            return match content(kind).trim() {
                "fa" => self.automaton(children(root, "automaton").next().unwrap_or(root)),
                "re" => self.regex(root, "expression"),
                other => Err(self.refusal(kind, other)),
            };
        }
        if !root.has_attribute("type") {
            return Err(self.error(root, "`<structure>` has no `<type>`"));
        }
        let is_drawing = |kind: &str| kind == "editor_panel" || kind.ends_with("_graph");
        let mut structures = root.descendants().filter(|node| node.has_tag_name("structure"));
        match structures.find_map(|node| Some((node, node.attribute("type").filter(|it| !is_drawing(it))?))) {
            Some((node, "fsa")) => self.automaton_of_version_8(node),
            Some((node, "regex")) => {
                self.regex(part(node, "exp").next().unwrap_or(node), "exp")?;
                self.alphabet(node);
                Ok(())
            }
            Some((node, other)) => Err(self.refusal(node, other)),
            None => Err(self.error(root, "this file from JFLAP 8 holds no automaton")),
        }
    }

    fn refusal(&self, node: Node<'_, '_>, kind: &str) -> Diagnostic {
        let machine = match kind {
            "pda" => "a pushdown automaton",
            "turing" | "turingbb" | "block_tm" => "a Turing machine",
            "mealy" | "mealy_machine" => "a Mealy machine",
            "moore" | "moore_machine" => "a Moore machine",
            "grammar" => "a grammar",
            "lsystem" => "an L-system",
            other if other.contains("pumping") => "a pumping lemma",
            _ => "something unknown",
        };
        let error = self.error(node, format!("this JFLAP file holds {machine} (`{kind}`)"));
        error.with_help("only a finite automaton or a regular expression can be read")
    }

    fn automaton(&mut self, automaton: Node<'_, '_>) -> Result<(), Diagnostic> {
        for state in children(automaton, "state") {
            self.state(state).unwrap_or_else(|error| self.reading.report(error));
        }
        for transition in children(automaton, "transition") {
            self.transition(transition, "read").unwrap_or_else(|error| self.reading.report(error));
        }
        self.check_start(automaton)
    }

    fn automaton_of_version_8(&mut self, automaton: Node<'_, '_>) -> Result<(), Diagnostic> {
        let items = |kind, tag| part(automaton, kind).flat_map(move |list| children(list, tag));
        for state in items("state_set", "state") {
            self.state(state).unwrap_or_else(|error| self.reading.report(error));
        }
        // With no initial state, JFLAP leaves the element empty.
        for start in items("start_state", "state").filter(|node| node.first_element_child().is_some()) {
            let start = self.reference(start)?;
            self.reading.nfa.add_start(start);
        }
        for state in items("final_states", "state") {
            let state = self.reference(state)?;
            self.reading.nfa.set_accept(state);
        }
        for transition in items("transition_set", "fsa_trans") {
            self.transition(transition, "input").unwrap_or_else(|error| self.reading.report(error));
        }
        self.alphabet(automaton);
        self.check_start(automaton)
    }

    /// Version 8 lists the alphabet, which may have symbols that nothing reads.
    fn alphabet(&mut self, structure: Node<'_, '_>) {
        let symbols = part(structure, "input_alph").flat_map(|list| children(list, "symbol"));
        for unit in symbols.filter_map(|symbol| content(symbol).parse().ok()) {
            self.reading.nfa.label(CharSet::of(unit));
        }
    }

    fn check_start(&self, automaton: Node<'_, '_>) -> Result<(), Diagnostic> {
        if self.reading.nfa.has_start() || self.reading.has_errors() {
            return Ok(());
        }
        let error = self.error(automaton, "the automaton has no initial state");
        Err(error.with_help("in JFLAP, right-click a state and choose Initial"))
    }

    fn regex(&mut self, parent: Node<'_, '_>, tag: &str) -> Result<(), Diagnostic> {
        let Some(node) = children(parent, tag).next().filter(|&node| !content(node).trim().is_empty()) else {
            let place = children(parent, "type").next().unwrap_or(parent);
            return Err(
                self.error(place, format!("the regular expression has no `<{tag}>`, or an empty one"))
            );
        };
        let text = content(node);
        // Line breaks and tabs come from a formatter, since JFLAP's field has one line.
        let text = if text.contains('\n') { text.trim() } else { &text };
        let usual = translate(text, Dialect::Jflap).map_err(|mistake| {
            let column = text[..mistake.range.start].chars().count() + 1;
            self.error(node, format!("{}, at character {column} of the regex", mistake.message))
                .with_help(mistake.help)
        })?;
        if let Some(unit) = text.chars().find(|&unit| " |∪[?".contains(unit)) {
            let what = if unit == ' ' { "a space".to_owned() } else { format!("`{unit}`") };
            let warning =
                Diagnostic::warning(&self.place(node), format!("{what} is read as a symbol, as in JFLAP"));
            self.reading.report(
                warning
                    .with_help("JFLAP has `+` for a union, `*`, round brackets, and `!` for the empty word"),
            );
        }
        let nfa = thompson(&usual, Letters::Textbook, self.limits);
        self.reading.nfa = nfa.map_err(|error| self.error(node, error.diagnostics()[0].message()))?;
        Ok(())
    }

    fn state(&mut self, node: Node<'_, '_>) -> Result<(), Diagnostic> {
        let id = field(node, "id").ok_or_else(|| self.error(node, "this state has no `id`"))?;
        let id = id.trim();
        if self.states.contains_key(id) {
            return Err(self.error(node, format!("two states have the id {id}")));
        }
        let name = field(node, "name").filter(|name| !name.trim().is_empty()).unwrap_or(format!("q{id}"));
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
    fn transition(&mut self, node: Node<'_, '_>, label_tag: &str) -> Result<(), Diagnostic> {
        let (from, to) = (self.end(node, "from")?, self.end(node, "to")?);
        if let Some(second) = children(node, label_tag).nth(1) {
            return Err(self.error(second, format!("this transition has more than one `<{label_tag}>`")));
        }
        let mut word = children(node, label_tag).next().map_or(Vec::new(), |read| self.word(read));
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
        self.reference(node)
    }

    /// The state whose id is the text of an element, or in version 8 its `<id>`.
    fn reference(&self, node: Node<'_, '_>) -> Result<StateId, Diagnostic> {
        let id = field(node, "id").unwrap_or_else(|| content(node));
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

/// The parts of a structure of version 8 that have this type.
fn part<'a, 'i>(node: Node<'a, 'i>, kind: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    children(node, "structure").filter(move |child| child.attribute("type") == Some(kind))
}

/// An attribute, or in version 8 the text of a child.
fn field(node: Node<'_, '_>, name: &str) -> Option<String> {
    node.attribute(name).map(str::to_owned).or_else(|| children(node, name).next().map(content))
}

/// The text of an element, without its comments.
fn content(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}
