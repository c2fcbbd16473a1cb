//! Automata as DOT or Mermaid.

use super::say;
use super::subject::{Parts, Role, Selection, Shown};
use crate::{Error, Grammar};

/// Which automaton to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// After Thompson's construction.
    Nfa,
    /// After the subset construction.
    Dfa,
    /// After minimization.
    Minimal,
}

/// A language for graphs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// For Graphviz.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
}

/// One automaton. Its first state is the start.
struct Figure<'p> {
    title: &'p str,
    states: Vec<Shown>,
}

/// A graph with one automaton for each selected mode.
///
/// # Errors
/// If the selection names nothing, or the automata pass the grammar's limits.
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
        figures.push(Figure { title: subject.title, states });
    }
    Ok(match notation {
        Notation::Dot => dot(&figures),
        Notation::Mermaid => mermaid(&figures),
    })
}

fn dot(figures: &[Figure<'_>]) -> String {
    // Graphviz reads HTML entities even in a quoted string.
    let escape = |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut out = "digraph {\n  rankdir=LR;\n  node [shape=circle];\n".to_owned();
    for (part, Figure { title, states }) in figures.iter().enumerate() {
        if figures.len() > 1 {
            say!(out, "  subgraph cluster_{part} {{\n  label=\"{}\";", escape(title));
        }
        say!(out, "  start{part} [shape=point];\n  start{part} -> s{part}_0;");
        for (number, state) in states.iter().enumerate() {
            let shape = match state.role {
                Role::Plain => "",
                Role::Accepts(_) => ", shape=ellipse, peripheries=2",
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
        text.char_indices().map(unit).collect::<String>()
    };
    let mut out = "flowchart LR\n".to_owned();
    for (part, Figure { title, states }) in figures.iter().enumerate() {
        if figures.len() > 1 {
            say!(out, "  subgraph part{part} [\"{}\"]\n  direction LR", escape(title));
        }
        say!(out, "  start{part}([\"start\"]) --> s{part}_0");
        for (number, state) in states.iter().enumerate() {
            let (open, close) = match state.role {
                Role::Plain => ("((", "))"),
                Role::Accepts(_) => ("(((", ")))"),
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
        Role::Plain => state.name.clone(),
        Role::Accepts(text) | Role::Asks(text) => format!("{}{line_break}{}", state.name, escape(text)),
    }
}
