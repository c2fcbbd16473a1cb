//! Draws automata as a TikZ picture for LaTeX. TikZ has no layout of its own, so states are put in columns
//! here.

use std::collections::{BTreeSet, HashSet};

use super::{Figure, shortened};
use crate::say;
use crate::subject::{Role, Shown};

/// In centimetres.
const ROW_HEIGHT: f32 = 2.2;
const LETTER_WIDTH: f32 = 0.19;
const COLUMN_GAP: f32 = 1.0;

/// TeX has no length above 575 cm, and TikZ needs some room for its arithmetic.
pub(super) const LARGEST_CM: f32 = 400.0;

const HEADING: &str = r"% Needs \usepackage{tikz} and \usetikzlibrary{automata, shapes.geometric}.
\begin{tikzpicture}[>=stealth, shorten >=1pt, auto, initial text=, every state/.style={inner sep=2pt}]
";

pub(super) fn tikz(figures: &[Figure<'_>]) -> String {
    let (mut out, mut top) = (HEADING.to_owned(), 0.0);
    for (part, figure) in figures.iter().enumerate() {
        if figures.len() > 1 {
            say!(out, "  \\node[anchor=west] at (-1.0, {:.1}) {{{}}};", 0.0 - top, escape(figure.title));
            top += ROW_HEIGHT;
        }
        let columns = columns(figure);
        top += states(&mut out, part, figure, &columns, top);
        edges(&mut out, part, &figure.states, &columns);
    }
    out + "\\end{tikzpicture}\n"
}

/// The largest coordinate in a picture that [`tikz`] has drawn.
pub(super) fn extent(picture: &str) -> f32 {
    let points = picture.lines().filter_map(|line| line.split_once(" at (")?.1.split_once(')'));
    points.flat_map(|it| it.0.split(", ")).filter_map(|it| it.parse().ok()).map(f32::abs).fold(0.0, f32::max)
}

/// The column of each state. An edge leads to the right, unless it closes a cycle.
fn columns(Figure { starts, states, .. }: &Figure<'_>) -> Vec<usize> {
    let (mut finished, mut is_seen) = (Vec::new(), vec![false; states.len()]);
    for root in starts.iter().copied().chain(0..states.len()) {
        let mut stack = Vec::from_iter((!is_seen[root]).then(|| (root, states[root].arrows.iter())));
        is_seen[root] = true;
        while let Some((state, arrows)) = stack.last_mut() {
            match arrows.find(|arrow| !std::mem::replace(&mut is_seen[arrow.to], true)) {
                Some(arrow) => stack.push((arrow.to, states[arrow.to].arrows.iter())),
                None => {
                    finished.push(*state);
                    stack.pop();
                }
            }
        }
    }
    let (mut columns, mut is_placed) = (vec![0; states.len()], vec![false; states.len()]);
    for &state in finished.iter().rev() {
        is_placed[state] = true;
        for arrow in states[state].arrows.iter().filter(|arrow| !is_placed[arrow.to]) {
            columns[arrow.to] = columns[arrow.to].max(columns[state] + 1);
        }
    }
    columns
}

/// Writes the states, and returns the height that they take.
fn states(out: &mut String, part: usize, figure: &Figure<'_>, columns: &[usize], top: f32) -> f32 {
    let mut stacks = vec![Vec::new(); columns.iter().max().map_or(0, |last| last + 1)];
    columns.iter().enumerate().for_each(|(state, &column)| stacks[column].push(state));
    let height = stacks.iter().map(Vec::len).max().unwrap_or(0) as f32 * ROW_HEIGHT;
    let letters = |text: &str| shortened(text).chars().count() as f32 * LETTER_WIDTH;
    let mut left = 0.0;
    for stack in &stacks {
        let shown = || stack.iter().map(|&state| &figure.states[state]);
        let texts = shown().flat_map(|state| [state.name.as_str(), remark(state).unwrap_or_default()]);
        let width = texts.map(|text| 1.4 * letters(text)).fold(1.0, f32::max);
        for (row, (&number, state)) in stack.iter().zip(shown()).enumerate() {
            let is_long = letters(&state.name) > 4.0 * LETTER_WIDTH || remark(state).is_some();
            let styles = [
                (", initial", figure.starts.contains(&number)),
                (", accepting", matches!(state.role, Role::Final | Role::Accepts(_))),
                (", ellipse, align=center", is_long),
                (", rectangle", matches!(state.role, Role::Asks(_))),
            ];
            let style: String = styles.iter().filter(|it| it.1).map(|it| it.0).collect();
            let below = remark(state).map_or(String::new(), |text| format!("\\\\{}", escape(text)));
            let down = top + (height - stack.len() as f32 * ROW_HEIGHT) / 2.0 + row as f32 * ROW_HEIGHT;
            let (x, y, name) = (left + width / 2.0, 0.0 - down, name(&state.name));
            say!(out, "  \\node[state{style}] (s{part}-{number}) at ({x:.1}, {y:.1}) {{{name}{below}}};");
        }
        let labels = shown().flat_map(|state| &state.arrows).map(|arrow| letters(&arrow.label));
        left += width + COLUMN_GAP + labels.fold(0.0, f32::max);
    }
    height + ROW_HEIGHT / 2.0
}

fn edges(out: &mut String, part: usize, states: &[Shown], columns: &[usize]) {
    let arrows =
        || states.iter().enumerate().flat_map(|(from, it)| it.arrows.iter().map(move |it| (from, it)));
    let pairs: HashSet<_> = arrows().map(|(from, arrow)| (from, arrow.to)).collect();
    let mut seen = HashSet::new();
    let stacks: BTreeSet<_> = columns.iter().filter(|&&column| !seen.insert(column)).copied().collect();
    // An edge bends further to get past a column of several states.
    let passes_a_stack = |a: usize, b: usize| stacks.range(a.min(b) + 1..a.max(b)).next().is_some();
    for (from, arrow) in arrows() {
        let shape = match columns[from].abs_diff(columns[arrow.to]) {
            _ if from == arrow.to => "loop above",
            1 if pairs.contains(&(arrow.to, from)) => "bend left=15",
            1 => "",
            _ if passes_a_stack(columns[from], columns[arrow.to]) => "bend left=80",
            _ => "bend left=40",
        };
        let shape = if shape.is_empty() { String::new() } else { format!("[{shape}]") };
        let (dash, label) = (if arrow.is_probe { ", dashed" } else { "" }, escape(&arrow.label));
        say!(out, "  \\path[->{dash}] (s{part}-{from}) edge{shape} node {{{label}}} (s{part}-{});", arrow.to);
    }
}

fn remark(state: &Shown) -> Option<&str> {
    match &state.role {
        Role::Plain | Role::Final => None,
        Role::Accepts(text) | Role::Asks(text) => Some(text),
    }
}

/// A name such as `q0` gets a subscript.
fn name(text: &str) -> String {
    match text.as_bytes() {
        [letter, digits @ ..]
            if letter.is_ascii_alphabetic()
                && (1..=6).contains(&digits.len())
                && digits.iter().all(u8::is_ascii_digit) =>
        {
            format!("${}_{{{}}}$", &text[..1], &text[1..])
        }
        _ => escape(text),
    }
}

/// Text that pdfLaTeX prints as it is, with no further package. It has no font for most of Unicode, so those
/// characters are written as their numbers.
fn escape(text: &str) -> String {
    let unit = |unit: char| match unit {
        'ε' => r"$\varepsilon$".to_owned(),
        'λ' => r"$\lambda$".to_owned(),
        '{' | '}' | '#' | '%' | '&' => format!("\\{unit}"),
        '…' => r"\dots{}".to_owned(),
        '␣' => r"\symbol{32}".to_owned(),
        'Ð' | 'Þ' | 'ð' | 'þ' => format!("<U+{:04X}>", u32::from(unit)),
        'a'..='z' | 'A'..='Z' | '0'..='9' | 'À'..='ÿ' | ' ' | ',' | '(' | ')' | '+' | '*' | '.' => {
            unit.to_string()
        }
        // The braces keep two characters from forming a ligature.
        '!'..='~' => format!(r"\symbol{{{}}}{{}}", u32::from(unit)),
        _ => format!("<U+{:04X}>", u32::from(unit)),
    };
    format!(r"\texttt{{{}}}", shortened(text).chars().map(unit).collect::<String>())
}
