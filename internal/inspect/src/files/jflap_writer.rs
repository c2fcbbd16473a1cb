//! Writes an automaton as a file for JFLAP 7, with a position for each state so that it opens as a readable
//! drawing.

use std::collections::VecDeque;

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::{Diagnostic, Error};

use crate::class_names::{ClassNames, character, is_visible};
use crate::named::Automaton;
use crate::say;

/// JFLAP has a transition for each character, so a class may not have more than this.
const LARGEST_CLASS: usize = 1_000;

/// In pixels. JFLAP draws a state as a circle 40 across, with its name on one line.
const MARGIN: usize = 80;
const ROW_HEIGHT: usize = 120;
const LETTER_WIDTH: usize = 8;

/// JFLAP's view of a state: it knows only one start, and only single characters.
struct Node {
    name: String,
    accepts: bool,
    edges: Vec<(Option<char>, usize)>,
}

/// The automaton as a `.jff` file.
///
/// # Errors
/// If it has a large class, or a character that XML cannot hold.
pub fn to_jflap(automaton: &Automaton, classes: &ClassNames) -> Result<String, Error> {
    if let Some(class) = automaton.alphabet.iter().find(|class| class.len() > LARGEST_CLASS) {
        let (name, len) = (classes.label(class), class.len());
        let message = format!("JFLAP needs a transition for each character, and `{name}` has {len}");
        let help = "use a smaller class, such as `[a-z]`, or `--format nfa`";
        return Err(Diagnostic::error(&Place::default(), message).with_help(help).into());
    }
    let (nodes, start) = nodes(automaton);
    let mut out = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#.to_owned();
    say!(out, "\n<structure>\n  <type>fa</type>\n  <automaton>");
    for (id, (node, (x, y))) in nodes.iter().zip(layout(&nodes, start)).enumerate() {
        say!(out, "    <state id=\"{id}\" name=\"{}\">", escape(&node.name)?);
        say!(out, "      <x>{x}.0</x>\n      <y>{y}.0</y>");
        for (tag, _) in [("initial", id == start), ("final", node.accepts)].iter().filter(|it| it.1) {
            say!(out, "      <{tag}/>");
        }
        say!(out, "    </state>");
    }
    for (from, node) in nodes.iter().enumerate() {
        for &(unit, to) in &node.edges {
            say!(out, "    <transition>\n      <from>{from}</from>\n      <to>{to}</to>");
            match unit {
                Some(unit) => say!(out, "      <read>{}</read>", escape(&unit.to_string())?),
                None => say!(out, "      <read/>"),
            }
            say!(out, "    </transition>");
        }
    }
    Ok(out + "  </automaton>\n</structure>\n")
}

/// The states, and the number of the start. Several starts get a new one before them.
fn nodes(automaton: &Automaton) -> (Vec<Node>, usize) {
    let mut nodes = Vec::new();
    for state in &automaton.states {
        let mut edges = Vec::new();
        for edge in &state.moves {
            match edge.on {
                Some(symbol) => {
                    edges.extend(automaton.characters(symbol).chars().map(|it| (Some(it), edge.to.index())))
                }
                None => edges.push((None, edge.to.index())),
            }
        }
        nodes.push(Node { name: state.name.clone(), accepts: state.accepts, edges });
    }
    if let [only] = automaton.starts[..] {
        return (nodes, only.index());
    }
    let name = automaton.free_name("start");
    nodes.push(Node {
        name,
        accepts: false,
        edges: automaton.starts.iter().map(|it| (None, it.index())).collect(),
    });
    (nodes, automaton.states.len())
}

/// The centre of each state: a column for each distance from the start, wide enough for the names.
fn layout(nodes: &[Node], start: usize) -> Vec<(usize, usize)> {
    let width = LETTER_WIDTH * nodes.iter().map(|node| node.name.chars().count()).max().unwrap_or(0);
    let (mut centres, mut heights) = (vec![None; nodes.len()], vec![0; nodes.len()]);
    // States that the start does not reach go below the others.
    for root in [start].into_iter().chain(0..nodes.len()) {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((node, column)) = queue.pop_front() {
            if centres[node].is_none() {
                // JFLAP's edges are straight, so columns are staggered to keep them off the states between.
                let y =
                    MARGIN + ROW_HEIGHT * heights[column] + [0, ROW_HEIGHT / 2, ROW_HEIGHT / 6][column % 3];
                centres[node] = Some((MARGIN + width / 2 + column * (ROW_HEIGHT + width), y));
                heights[column] += 1;
                queue.extend(nodes[node].edges.iter().map(|&(_, to)| (to, column + 1)));
            }
        }
    }
    centres.into_iter().flatten().collect()
}

fn escape(text: &str) -> Result<String, Error> {
    let reference = |unit: char| match unit {
        '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => Err(Error::plain(
            format!("a JFLAP file is XML, which cannot hold the character `{}`", character(unit)),
        )),
        _ if unit == ' ' || (is_visible(unit) && !"<>&\"".contains(unit)) => Ok(unit.to_string()),
        _ => Ok(format!("&#{};", u32::from(unit))),
    };
    text.chars().map(reference).collect()
}
