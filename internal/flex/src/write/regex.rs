//! Writes a pattern as the string literals of a grammar.

use std::cell::Cell;
use std::collections::HashSet;

use crate::class::escaped;
use crate::pattern::{Count, Kind, Pattern};
use crate::scanner::Expression;

/// What a part of a regex is an operand of, from the loosest operator to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Within {
    Choice,
    Sequence,
    Repetition,
}

pub struct Writer<'n> {
    definitions: &'n [String],
    ignores_case: bool,
    /// How deep the parentheses of any regex so far are nested.
    pub deepest: Cell<usize>,
}

impl<'n> Writer<'n> {
    pub fn new(definitions: &'n [String], ignores_case: bool) -> Self {
        Self { definitions, ignores_case, deepest: Cell::new(0) }
    }

    /// The choices of a rule, which are to be joined with `|`.
    pub fn expression(&self, Expression { is_anchored, head, tail }: &Expression) -> Vec<String> {
        let head = match (is_anchored, tail) {
            (false, None) => return self.choices(head),
            (false, Some(_)) => self.string(head),
            (true, _) => raw_string(&format!("(?m)^{}", self.regex(head, Within::Sequence, 0))),
        };
        vec![tail.iter().fold(head, |head, tail| format!("{head} trailed_by {}", self.string(tail)))]
    }

    /// One literal for each choice if all are plain text, and otherwise one regex.
    pub fn choices(&self, pattern: &Pattern) -> Vec<String> {
        match &pattern.kind {
            Kind::Choice(choices) if choices.iter().all(|it| it.literal().is_some()) => {
                let mut seen = HashSet::new();
                choices.iter().map(|it| self.string(it)).filter(|it| seen.insert(it.clone())).collect()
            }
            _ => vec![self.string(pattern)],
        }
    }

    fn string(&self, pattern: &Pattern) -> String {
        let Some(text) = pattern.literal().filter(|text| !looks_like_regex(text)) else {
            return raw_string(&self.regex(pattern, Within::Choice, 0));
        };
        // In a string without `b`, case would be ignored by the rules of Unicode.
        let is_folded = self.ignores_case && text.iter().any(|it| it.is_ascii_alphabetic() || !it.is_ascii());
        let spell = |unit: char| match u8::try_from(unit) {
            Ok(byte @ ..0x80) => escaped(byte, b"\"\\"),
            _ => unit.escape_debug().to_string(),
        };
        match str::from_utf8(&text) {
            Ok(text) if !is_folded => format!("\"{}\"", String::from_iter(text.chars().map(spell))),
            _ => format!("b\"{}\"", String::from_iter(text.iter().map(|&byte| escaped(byte, b"\"\\")))),
        }
    }

    fn regex(&self, pattern: &Pattern, within: Within, depth: usize) -> String {
        self.deepest.set(self.deepest.get().max(depth));
        let is_grouped = match pattern.kind {
            Kind::Choice(_) => within > Within::Choice,
            Kind::Sequence(_) | Kind::Repeat(..) => within > Within::Sequence,
            _ => false,
        };
        if is_grouped {
            return format!("({})", self.regex(pattern, Within::Choice, depth + 1));
        }
        let each =
            |parts: &[Pattern], within| Vec::from_iter(parts.iter().map(|it| self.regex(it, within, depth)));
        match &pattern.kind {
            Kind::Byte { byte, .. } => escaped(*byte, br"\.+*?()|[]{}^$"),
            Kind::Class(class) => class.regex.clone(),
            Kind::Sequence(parts) => each(parts, Within::Sequence).concat(),
            Kind::Choice(choices) => each(choices, Within::Choice).join("|"),
            Kind::Repeat(body, count) => self.regex(body, Within::Repetition, depth) + &operator(*count),
            Kind::Case { is_ignored, body } => {
                format!(
                    "(?{}i:{})",
                    if *is_ignored { "" } else { "-" },
                    self.regex(body, Within::Choice, depth + 1)
                )
            }
            Kind::Named { definition, .. } => format!("(?&{})", self.definitions[*definition]),
        }
    }
}

fn operator(Count { min, max }: Count) -> String {
    match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// Whether a reader, or the warning `regex_as_literal`, might take plain text for a regex whose `r` is missing.
fn looks_like_regex(text: &[u8]) -> bool {
    let has_any = |bytes: &[u8]| text.iter().any(|it| bytes.contains(it));
    has_any(br"[\({|*+?")
        && (!text.iter().all(u8::is_ascii_punctuation) || text.len() > 2 && has_any(b"[.\\"))
}

fn raw_string(regex: &str) -> String {
    let hashes_after = |rest: &str| 1 + rest.bytes().take_while(|&byte| byte == b'#').count();
    let hashes = regex.split('"').skip(1).map(hashes_after).max().unwrap_or(0);
    // Rust allows no more than 255.
    if hashes > 3 {
        return raw_string(&regex.replace('"', r"\x22"));
    }
    format!("br{0}\"{regex}\"{0}", "#".repeat(hashes))
}
