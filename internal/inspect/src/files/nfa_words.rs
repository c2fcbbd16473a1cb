//! Reads the words of one line of a `.nfa` file.
//!
//! The same text can be a state or a symbol, depending on its position, so the caller says which it expects
//! next.

use std::ops::Range;
use std::sync::Arc;

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::{Place, SourceFile};

use crate::named::CharSet;

const EMPTY_WORDS: [&str; 6] = ["ε", "ϵ", "λ", "eps", "epsilon", "lambda"];

pub(super) const TRANSITION: &str =
    "a transition is a state, its symbols and its targets, as in `q0 a,b q1 q2`";

/// What is left of a line.
pub(super) struct Words<'t> {
    file: &'t Arc<SourceFile>,
    /// The file, up to the end of the line.
    text: &'t str,
    at: usize,
}

/// The name of a state.
pub(super) struct Name {
    pub text: String,
    pub range: Range<usize>,
    pub is_quoted: bool,
}

impl Name {
    /// Whether it could also be a set of states.
    pub fn is_braced(&self) -> bool {
        !self.is_quoted && self.text.starts_with('{') && self.text.ends_with('}')
    }
}

impl<'t> Words<'t> {
    pub fn new(file: &'t Arc<SourceFile>, range: Range<usize>) -> Self {
        Self { file, text: &file.text[..range.end], at: range.start }
    }

    pub fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&Place::in_file(self.file, range), message)
    }

    /// Skips white space, and returns whether nothing but a comment is left.
    pub fn is_done(&mut self) -> bool {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().is_empty() || starts_comment(self.rest())
    }

    /// Takes a word and the colon after it. White space may come between if the word is one of `known`.
    pub fn heading(&mut self, known: &[&str]) -> Option<(String, Range<usize>)> {
        let (before, _) = self.rest().split_once(':')?;
        let word = before.trim_end().to_lowercase();
        let is_word = before.chars().all(char::is_alphabetic) && !before.is_empty();
        (is_word || known.contains(&word.as_str())).then(|| (word, self.take(before.len() + 1)))
    }

    /// The names up to the end of the line, with or without commas between.
    pub fn names(&mut self) -> Result<Vec<Name>, Diagnostic> {
        let mut names = Vec::new();
        while !self.is_done() {
            names.push(self.name()?);
            self.comma();
        }
        Ok(names)
    }

    /// Brackets hold a name together, as in `{q0, q1}`. White space in them is no part of it.
    pub fn name(&mut self) -> Result<Name, Diagnostic> {
        let start = self.at;
        if self.rest().starts_with(['"', '\'']) {
            let text = self.quoted()?;
            if text.is_empty() {
                return Err(self.error(start..self.at, "the name of a state cannot be empty"));
            }
            return Ok(Name { text, range: start..self.at, is_quoted: true });
        }
        let mut depth = 0_usize;
        let len = self.rest().char_indices().find_map(|(at, unit)| {
            let is_past = depth == 0 && ends_word(&self.rest()[at..]);
            depth =
                (depth + usize::from("{[(".contains(unit))).saturating_sub(usize::from(")]}".contains(unit)));
            is_past.then_some(at)
        });
        let range = self.take(len.unwrap_or(self.rest().len()));
        let text = self.text[range.clone()].replace(char::is_whitespace, "");
        if len.is_none() && depth > 0 {
            return Err(self.error(range, "a bracket in this name is not closed"));
        }
        if text.is_empty() {
            return Err(self.error(start..start + 1, "expected a state, not a comma").with_help(TRANSITION));
        }
        // These characters come from other notations for automata. Accepting them in a name would silently give
        // a wrong automaton.
        if text.contains([':', ';', '=', '→']) || text.contains("->") {
            let help = format!("{TRANSITION}; if this is a name, put it in quotes");
            return Err(self.error(range, format!("`{text}` is not the name of a state")).with_help(help));
        }
        Ok(Name { text, range, is_quoted: false })
    }

    /// Symbols with commas between. `None` is the empty word.
    pub fn symbols(&mut self) -> Result<Vec<Option<CharSet>>, Diagnostic> {
        let mut symbols = vec![self.symbol()?];
        while self.comma() {
            symbols.push(self.symbol()?);
        }
        Ok(symbols)
    }

    /// The error for a line that ends, or has a comma, where `what` should be.
    pub fn missing(&self, what: &str) -> Diagnostic {
        let error = self.error(self.at..self.at, format!("expected {what}"));
        match self.rest().chars().next() {
            Some(sign @ ('#' | ',')) => {
                error.with_help(format!("{TRANSITION}; as a symbol, `{sign}` is `'{sign}'`"))
            }
            _ => error.with_help(TRANSITION),
        }
    }

    fn symbol(&mut self) -> Result<Option<CharSet>, Diagnostic> {
        if self.is_done() || self.rest().starts_with(',') {
            return Err(self.missing("a symbol"));
        }
        let (start, rest) = (self.at, self.rest());
        if rest.strip_prefix('[').is_some_and(|after| after.starts_with(|it| !is_separator(it))) {
            return self.class().map(Some);
        }
        let is_quoted = rest.starts_with(['"', '\'']);
        let word = if is_quoted {
            self.quoted()?
        } else {
            let len = rest.char_indices().map(|(at, _)| at).find(|&at| ends_word(&rest[at..]));
            self.text[self.take(len.unwrap_or(rest.len()))].to_owned()
        };
        match word.parse() {
            _ if word.is_empty() || (!is_quoted && EMPTY_WORDS.contains(&word.as_str())) => Ok(None),
            Ok(unit) => Ok(Some(CharSet::of(unit))),
            Err(_) => Err(self.error(start..self.at, format!("a symbol is one character, and `{word}` is not"))
                .with_help(r"write `a,b` or `[a-z]` for a choice, `ε` or `eps` for an empty move, and `'\n'` for an escape")),
        }
    }

    fn class(&mut self) -> Result<CharSet, Diagnostic> {
        let (mut depth, mut is_escaped) = (0, false);
        let last = self.rest().find(|unit| {
            depth += if is_escaped { 0 } else { i32::from(unit == '[') - i32::from(unit == ']') };
            is_escaped = !is_escaped && unit == '\\';
            depth == 0
        });
        let range = self.take(last.map_or(self.rest().len(), |at| at + 1));
        let invalid = |reason: &dyn std::fmt::Display| {
            self.error(range.clone(), format!("invalid class: {reason}"))
                .with_help("a class is written as in a regex")
        };
        match regex_syntax::parse(&self.text[range.clone()]) {
            _ if last.is_some() && !ends_word(self.rest()) => {
                Err(invalid(&"a space or a comma must follow it"))
            }
            Ok(hir) => CharSet::from_hir(&hir).ok_or_else(|| invalid(&"it is not a set of characters")),
            Err(regex_syntax::Error::Parse(error)) => Err(invalid(error.kind())),
            Err(regex_syntax::Error::Translate(error)) => Err(invalid(error.kind())),
            Err(error) => Err(invalid(&error)),
        }
    }

    /// Text in either kind of quotes, with the escapes of Rust.
    fn quoted(&mut self) -> Result<String, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        // `'''` and `'\'` can mean only one thing.
        if let [open, only, close, ..] = *rest.as_bytes()
            && open == close
            && (only == open || only == b'\\')
            && ends_word(&rest[3..])
        {
            self.take(3);
            return Ok(char::from(only).to_string());
        }
        let (quote, mut text) = (self.next(), String::new());
        loop {
            match self.next() {
                None => {
                    let error = self.error(start..self.at, "this quote is not closed");
                    return Err(error.with_help(r#"as a symbol, a quote is `'"'` or `"'"`"#));
                }
                close if close == quote && ends_word(self.rest()) => return Ok(text),
                close if close == quote => {
                    return Err(
                        self.error(start..self.at, "a space or a comma must follow the closing quote")
                    );
                }
                Some('\\') => text.push(self.escape()?),
                Some(unit) => text.push(unit),
            }
        }
    }

    fn escape(&mut self) -> Result<char, Diagnostic> {
        let start = self.at - 1;
        let mut code_point = |digits: Option<&str>, around: usize| {
            let unit = char::from_u32(u32::from_str_radix(digits?, 16).ok()?)?;
            self.at += digits?.len() + around;
            Some(unit)
        };
        let after = &self.text[start + 1..];
        let unit = match after.chars().next() {
            Some('x') => code_point(after.get(1..3), 1),
            Some('u') => code_point(after.strip_prefix("u{").and_then(|it| Some(it.split_once('}')?.0)), 3),
            _ => match self.next() {
                Some('n') => Some('\n'),
                Some('r') => Some('\r'),
                Some('t') => Some('\t'),
                Some('0') => Some('\0'),
                other => other.filter(|it| matches!(it, '\\' | '\'' | '"')),
            },
        };
        let help = r#"the escapes are `\n`, `\r`, `\t`, `\0`, `\\`, `\'`, `\"`, `\x7F` and `\u{3B5}`"#;
        unit.ok_or_else(|| self.error(start..self.at, "invalid escape").with_help(help))
    }

    fn comma(&mut self) -> bool {
        let has_comma = !self.is_done() && self.rest().starts_with(',');
        self.at += usize::from(has_comma);
        has_comma
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|unit| self.at += unit.len_utf8())
    }

    fn take(&mut self, len: usize) -> Range<usize> {
        self.at += len;
        self.at - len..self.at
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }
}

fn is_separator(unit: char) -> bool {
    unit.is_whitespace() || unit == ','
}

fn starts_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

fn ends_word(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(is_separator) || starts_comment(rest)
}
