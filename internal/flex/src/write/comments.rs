//! Writes the scanner's comments, its C and our notes as lines that start with `//`.

use std::ops::Range;

use crate::scanner::Gap;
use crate::source::Source;

/// How long a line of a note may be, and how long a rule may be with a comment after it.
pub const WIDTH: usize = 104;

/// The comments and blank lines between two items.
pub fn gaps(source: &Source, gaps: &[Gap]) -> Vec<String> {
    let lines = |gap: &Gap| match gap {
        Gap::Blank => vec![String::new()],
        Gap::Comment(place) => comment(source, place.clone()),
    };
    gaps.iter().flat_map(lines).collect()
}

/// A comment of C, without its markers and the stars down its side.
pub fn comment(source: &Source, place: Range<usize>) -> Vec<String> {
    let text = source.text(place);
    let text = text.strip_suffix("*/").unwrap_or(&text).get(2..).unwrap_or_default().trim_matches('*');
    let lines = text.lines().enumerate().map(|(number, line)| match line.trim_start().strip_prefix('*') {
        Some(rest) if number > 0 => rest.strip_prefix([' ', '\t']).unwrap_or(rest),
        _ => line.trim_start(),
    });
    commented(lines)
}

/// The C of an action, without its outer braces and the indentation that its lines share.
pub fn code(source: &Source, place: Range<usize>) -> Vec<String> {
    let text = source.text(place).replace('\t', "    ");
    let text = text.trim();
    let text = text.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(text);
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let is_indented = |line: &&str| !line.trim().is_empty() && !line.starts_with('#');
    let shared = text.lines().skip(1).filter(is_indented).map(indent).min().unwrap_or(0);
    let lines = text.lines().enumerate();
    commented(
        lines
            .map(|(number, line)| &line[if number == 0 { indent(line) } else { shared.min(indent(line)) }..]),
    )
}

/// A note as a sentence, in lines that fit.
pub fn note(message: &str) -> Vec<String> {
    let mut lines = vec!["// Note:".to_owned()];
    for word in format!("{message}.").split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => line.extend([" ", word]),
            _ => lines.push(format!("// {word}")),
        }
    }
    lines
}

/// Puts `//` before each line, and leaves out empty lines at the ends.
pub fn commented<'t>(lines: impl Iterator<Item = &'t str>) -> Vec<String> {
    let lines: Vec<_> = lines.map(str::trim_end).skip_while(|it| it.is_empty()).collect();
    let len = lines.iter().rposition(|it| !it.is_empty()).map_or(0, |last| last + 1);
    lines[..len].iter().map(|line| format!("// {}", printable(line)).trim_end().to_owned()).collect()
}

/// Escapes control characters, and those that change the direction of text, which rustc refuses in a comment.
pub fn printable(text: &str) -> String {
    let spell = |unit: char| match unit {
        '\t' => "    ".to_owned(),
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => unit.escape_unicode().to_string(),
        _ if unit.is_control() => unit.escape_default().to_string(),
        _ => unit.to_string(),
    };
    text.chars().map(spell).collect()
}
