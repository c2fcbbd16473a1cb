//! Turns the operands of a command into automata, and warns where one may not mean what its author thinks.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read};
use std::path::Path;

use lexgen_core::Limits;
use lexgen_inspect::{Automaton, ClassNames, RegexSyntax};

use crate::args::{NfaStyle, StateLimit};
use crate::failure::Failure;
use crate::{escape, terminal};

/// An NFA from a file or a regex.
pub struct Loaded {
    pub nfa: Automaton,
    pub classes: ClassNames,
    /// What messages call the automaton.
    pub title: String,
    /// The regex as books would read it, if that is different and no notation was chosen.
    in_books: Option<Reading>,
    /// The operand, if it was read as a regex only because there is no such file.
    missing_file: Option<String>,
}

struct Reading {
    nfa: Automaton,
    /// A phrase such as "`+` is a union".
    differences: String,
}

impl Loaded {
    pub fn file(path: &Path) -> Result<Self, Failure> {
        let (title, contents) = if path.as_os_str() == "-" {
            let mut contents = Vec::new();
            ("standard input".to_owned(), io::stdin().read_to_end(&mut contents).map(|_| contents))
        } else {
            (escape::path(path), std::fs::read(path))
        };
        let contents = contents.map_err(|error| match title.contains(['|', '*', '(']) {
            true => {
                Failure::with_help(format!("cannot read {title}: {error}"), "write `--regex` before a regex")
            }
            false => Failure::io("read", &title, &error),
        })?;
        let (nfa, warnings) = lexgen_inspect::read_automaton(path, &contents, &Limits::default())?;
        terminal::diagnostics(&warnings);
        let classes = ClassNames::mentioned_in([&*String::from_utf8_lossy(&contents)]);
        Ok(Self { nfa, classes, title, in_books: None, missing_file: None })
    }

    pub fn regex(regex: &str, style: &NfaStyle) -> Result<Self, Failure> {
        let build = |syntax| lexgen_inspect::regex_automaton(regex, syntax, &Limits::default());
        let differences =
            lexgen_inspect::book_differences(regex, style.syntax()).filter(|_| style.notation.is_none());
        Ok(Self {
            nfa: build(style.syntax())?,
            classes: ClassNames::mentioned_in([regex]),
            title: format!("the regex `{regex}`"),
            in_books: differences
                .and_then(|differences| Some(Reading { nfa: build(RegexSyntax::Book).ok()?, differences })),
            missing_file: None,
        })
    }

    /// Each operand as a file if there is one, or else as a regex, and then each of `regexes`.
    pub fn all(operands: &[OsString], regexes: &[String], style: &NfaStyle) -> Result<Vec<Self>, Failure> {
        let is_file = |path: &Path| {
            path.as_os_str() == "-"
                || lexgen_inspect::names_automaton(path)
                || (path.exists() && !path.is_dir())
        };
        let has_file = operands.iter().any(|operand| is_file(Path::new(operand)));
        let load = |operand: &OsString| {
            if is_file(Path::new(operand)) {
                return Self::file(Path::new(operand));
            }
            let text = word(operand)?;
            let is_doubtful = looks_like_path(&text) || (has_file && is_plain_word(&text));
            let loaded = Self::regex(&text, style);
            if is_doubtful && loaded.is_err() {
                warn_of_missing_file(&text);
            }
            Ok(Self { missing_file: is_doubtful.then_some(text), ..loaded? })
        };
        operands.iter().map(load).chain(regexes.iter().map(|regex| Self::regex(regex, style))).collect()
    }

    /// Warns if the operand may be a mistyped file name.
    pub fn doubt_file(&self) {
        self.missing_file.iter().for_each(|name| warn_of_missing_file(name));
    }

    /// With `--textbook`, says if the notation of books would give the regex another language.
    pub fn doubt_language(&self, style: &NfaStyle) {
        let mut limits = Limits::default();
        // The note is not worth a long wait, and automata that large are hardly the same.
        limits.max_states = 10_000;
        let differs = |it: &Reading| !matches!(self.nfa.difference(&it.nfa, &limits), Ok(None));
        if style.textbook && self.in_books.as_ref().is_some_and(differs) {
            note_notation(std::slice::from_ref(self), &format!("{} has another language", self.title));
        }
    }
}

/// The automata as the notation of books would have them, unless that changes none.
pub fn in_books(all: &[Loaded]) -> Option<Vec<&Automaton>> {
    let nfas = all.iter().map(|it| it.in_books.as_ref().map_or(&it.nfa, |reading| &reading.nfa));
    all.iter().any(|it| it.in_books.is_some()).then(|| nfas.collect())
}

/// Says what the `outcome` would be in the notation of books.
pub fn note_notation(all: &[Loaded], outcome: &str) {
    if let Some(Reading { differences, .. }) = all.iter().find_map(|it| it.in_books.as_ref()) {
        terminal::note(&format!(
            "in the notation of books, {differences}, and then {outcome}; choose with `--notation book` or `--notation usual`"
        ));
    }
}

pub fn limits(state_limit: &StateLimit) -> Limits {
    let mut limits = Limits::default();
    limits.max_states = state_limit.max_states.unwrap_or(limits.max_states);
    limits
}

pub fn word(argument: &OsStr) -> Result<String, Failure> {
    let word =
        argument.to_str().ok_or_else(|| Failure::new(format!("`{}` is not UTF-8", argument.display())));
    word.map(str::to_owned)
}

fn warn_of_missing_file(name: &str) {
    let what = if Path::new(name).is_dir() {
        format!("`{name}` is a folder")
    } else {
        format!("there is no file `{name}`")
    };
    terminal::warning(&format!(
        "{what}, so it was read as a regex; write `--regex` before it if that is meant"
    ));
}

/// Whether the text ends in an extension, or has a folder in it, and has none of a regex's main operators.
fn looks_like_path(text: &str) -> bool {
    let is_extension =
        |it: &str| (2..=6).contains(&it.len()) && it.bytes().all(|it| it.is_ascii_alphabetic());
    let has_extension =
        text.rsplit_once('.').is_some_and(|(stem, end)| !stem.ends_with('\\') && is_extension(end));
    let has_folder = text.contains('/') || text.starts_with(r".\") || text.get(1..3) == Some(r":\");
    (has_extension || has_folder) && !text.contains(['|', '*', '?', '['])
}

fn is_plain_word(text: &str) -> bool {
    text.len() > 1 && text.chars().all(|unit| unit.is_alphanumeric() || "._-".contains(unit))
}
