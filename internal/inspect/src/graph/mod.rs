//! Draws automata as DOT, Mermaid or TikZ. Names and labels are escaped, so a user's text never becomes markup.

mod tikz;

use std::borrow::Cow;

use lexgen_compiler::{Error, Grammar};

use super::say;
use super::subject::{Parts, Role, Selection, Shown};
use crate::named::Stage;

/// A language for graphs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// For Graphviz.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// A picture for LaTeX.
    Tikz,
}

/// A longer name is cut short. Graphviz refuses a string of 16,384 bytes, and escaping adds to its length.
const LONGEST_NAME: usize = 2_000;

/// How many characters of such a name are kept at each end, and what stands between them.
const KEPT: usize = 24;
const CUT: &str = " characters left out";

/// What Mermaid draws by default. A graph cannot raise these itself.
const MERMAID_EDGES: usize = 500;
const MERMAID_CHARACTERS: usize = 50_000;

/// A name longer than this gets an ellipse, since a circle around it would be huge.
const LONGEST_IN_CIRCLE: usize = 4;

/// One automaton.
pub(super) struct Figure<'p> {
    pub title: &'p str,
    pub starts: Vec<usize>,
    pub states: Vec<Shown>,
}

/// A graph with one automaton for each selected mode.
///
/// # Errors
/// If the grammar has no such mode or rule, or the automata exceed its limits.
pub fn graph(
    grammar: &Grammar,
    selection: Selection<'_>,
    stage: Stage,
    notation: Notation,
) -> Result<String, Error> {
    let mut parts = Parts::new(grammar, selection)?;
    let dfas = if stage == Stage::Nfa { Vec::new() } else { parts.determinize()? };
    let mut figures = Vec::new();
    for (number, subject) in parts.subjects().iter().enumerate() {
        let mut states = match stage {
            Stage::Nfa => subject.show_nfa(),
            Stage::Dfa => subject.show_dfa(&dfas[number]),
            Stage::Minimal => subject.show_minimal(&dfas[number], &subject.minimize(&dfas[number])),
        };
        if states.is_empty() {
            states.push(Shown { name: "dead".to_owned(), role: Role::Plain, arrows: Vec::new() });
        }
        figures.push(Figure { title: subject.title, starts: vec![0], states });
    }
    Ok(draw(&figures, notation))
}

pub(super) fn draw(figures: &[Figure<'_>], notation: Notation) -> String {
    match notation {
        Notation::Dot => dot(figures),
        Notation::Mermaid => mermaid(figures),
        Notation::Tikz => tikz::tikz(figures),
    }
}

/// What a user should know before they draw this graph, which was written in `notation`.
pub fn graph_warnings(graph: &str, notation: Notation) -> Vec<String> {
    let mut warnings = Vec::new();
    if graph.contains(CUT) {
        warnings.push(format!(
            "names of more than {LONGEST_NAME} characters are too long to draw, and were cut short"
        ));
    }
    if notation == Notation::Mermaid {
        let edges = graph.lines().filter(|line| line.contains("->")).count();
        let sizes = [
            (edges, MERMAID_EDGES, "edges", "maxEdges"),
            (graph.encode_utf16().count(), MERMAID_CHARACTERS, "characters", "maxTextSize"),
        ];
        warnings.extend(sizes.iter().filter(|it| it.0 > it.1).map(|(size, most, unit, setting)| {
            format!("the graph has {size} {unit}, and Mermaid refuses more than {most} unless its `{setting}` is raised; Graphviz has no such limit")
        }));
    }
    if notation == Notation::Tikz && tikz::extent(graph) > tikz::LARGEST_CM {
        let size = tikz::extent(graph);
        warnings.push(format!("the picture is {size:.0} cm across, which may be more than LaTeX can draw"));
    }
    warnings
}

/// The text, or its two ends if it is too long to draw.
fn shortened(text: &str) -> Cow<'_, str> {
    let len = text.chars().count();
    if len <= LONGEST_NAME {
        return text.into();
    }
    let [head, tail]: [String; 2] = [0, len - KEPT].map(|from| text.chars().skip(from).take(KEPT).collect());
    format!("{head}… {}{CUT} …{tail}", len - 2 * KEPT).into()
}

/// For each start state, the name of the node that its entry arrow comes from.
fn entries(part: usize, starts: &[usize]) -> impl Iterator<Item = (String, usize)> {
    let name = move |nth| if nth == 0 { format!("start{part}") } else { format!("start{part}_{nth}") };
    (0..).map(name).zip(starts.iter().copied())
}

fn dot(figures: &[Figure<'_>]) -> String {
    // Graphviz reads HTML entities even in a quoted string.
    let escape = |text: &str| shortened(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut out =
        "digraph {\n  rankdir=LR;\n  node [shape=circle];\n  edge [fontname=monospace];\n".to_owned();
    for (part, Figure { title, starts, states }) in figures.iter().enumerate() {
        if figures.len() > 1 {
            say!(out, "  subgraph cluster_{part} {{\n  label=\"{}\";", escape(title));
        }
        for (entry, start) in entries(part, starts) {
            say!(out, "  {entry} [shape=point];\n  {entry} -> s{part}_{start};");
        }
        let has_circles = states.iter().all(|state| state.name.chars().count() <= LONGEST_IN_CIRCLE);
        for (number, state) in states.iter().enumerate() {
            let shape = match state.role {
                Role::Plain if has_circles => "",
                Role::Plain => ", shape=ellipse",
                Role::Final if has_circles => ", shape=doublecircle",
                Role::Final | Role::Accepts(_) => ", shape=ellipse, peripheries=2",
                Role::Asks(_) => ", shape=hexagon",
            };
            say!(out, "  s{part}_{number} [label=\"{}\"{shape}];", caption(state, r"\n", escape));
            for arrow in &state.arrows {
                let (label, style) =
                    (escape(&arrow.label), if arrow.is_probe { ", style=dashed" } else { "" });
                say!(out, "  s{part}_{number} -> s{part}_{} [label=\"{label}\"{style}];", arrow.to);
            }
        }
        if figures.len() > 1 {
            say!(out, "  }}");
        }
    }
    out + "}\n"
}

fn mermaid(figures: &[Figure<'_>]) -> String {
    // Labels are read as HTML and as Markdown, so all punctuation that either knows becomes an entity.
    let escape = |text: &str| {
        let unit = |(at, unit): (usize, char)| match unit {
            '-' | '[' | ']' if at > 0 || unit == '[' => unit.to_string(),
            _ if unit.is_ascii_punctuation() => format!("#{};", u32::from(unit)),
            _ => unit.to_string(),
        };
        shortened(text).char_indices().map(unit).collect::<String>()
    };
    let mut out = "flowchart LR\n".to_owned();
    for (part, Figure { title, starts, states }) in figures.iter().enumerate() {
        if figures.len() > 1 {
            say!(out, "  subgraph part{part} [\"{}\"]\n  direction LR", escape(title));
        }
        for (entry, start) in entries(part, starts) {
            say!(out, "  {entry}([\"start\"]) --> s{part}_{start}");
        }
        for (number, state) in states.iter().enumerate() {
            let (open, close) = match state.role {
                Role::Plain => ("((", "))"),
                Role::Final | Role::Accepts(_) => ("(((", ")))"),
                Role::Asks(_) => ("{{", "}}"),
            };
            say!(out, "  s{part}_{number}{open}\"{}\"{close}", caption(state, "<br>", escape));
            for arrow in &state.arrows {
                let line = if arrow.is_probe { "-.->" } else { "-->" };
                say!(out, "  s{part}_{number} {line}|\"{}\"| s{part}_{}", escape(&arrow.label), arrow.to);
            }
        }
        if figures.len() > 1 {
            say!(out, "  end");
        }
    }
    out
}

fn caption(state: &Shown, line_break: &str, escape: impl Fn(&str) -> String) -> String {
    match &state.role {
        Role::Plain | Role::Final => escape(&state.name),
        Role::Accepts(text) | Role::Asks(text) => {
            format!("{}{line_break}{}", escape(&state.name), escape(text))
        }
    }
}
