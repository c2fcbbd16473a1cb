//! Reads and writes automata in lexgen's `.nfa` format and in JFLAP's XML.
//!
//! The caller reads the bytes. A path is used only to choose the format and in messages.

mod jflap_reader;
mod jflap_writer;
mod nfa_reader;
mod nfa_words;
mod nfa_writer;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lexgen_compiler::diagnostic::{Place, SourceFile};
use lexgen_compiler::syntax::files::{decode, source_file};
use lexgen_compiler::{Diagnostic, Error, Limits};

use crate::named::{Automaton, Builder};
pub use jflap_writer::to_jflap;
pub use nfa_writer::to_nfa_file;

/// How many errors, and how many warnings, are reported for one file. With more, it is probably not an
/// automaton at all.
const MOST_DIAGNOSTICS: usize = 10;

/// Whether a path has the extension of an automaton.
pub fn names_automaton(path: &Path) -> bool {
    ["nfa", "dfa", "jff", "jflap"].iter().any(|extension| has_extension(path, extension))
}

/// Whether a file that is no grammar was meant as an automaton.
pub fn looks_like_automaton(contents: &[u8]) -> bool {
    let has_start = |text: &str| text.split(['\n', '\r']).any(|line| line.trim_start().starts_with("start:"));
    decode(contents).is_ok_and(|text| is_xml(&text) || has_start(text.trim_start_matches('\u{FEFF}')))
}

/// The NFA in a file of either kind, with the warnings about it.
///
/// # Errors
/// If the file has mistakes, or the automaton exceeds the limits.
pub fn read_automaton(
    path: &Path,
    contents: &[u8],
    limits: &Limits,
) -> Result<(Automaton, Vec<Diagnostic>), Error> {
    if has_extension(path, "lexgen") {
        let error = Diagnostic::error(
            &Place::default(),
            format!("{} is a grammar, not an automaton", path.display()),
        );
        return Err(error.with_help("`lexgen explain` and `lexgen graph` show a grammar's automata").into());
    }
    let file = source_file(Some(path.to_owned()), &decoded(path, contents)?);
    let mut reading = Reading { file: Arc::clone(&file), nfa: Builder::default(), diagnostics: Vec::new() };
    if is_xml(&file.text) || has_extension(path, "jff") || has_extension(path, "jflap") {
        jflap_reader::read(&file.text, &mut reading, limits);
    } else {
        nfa_reader::read(&file, &mut reading);
    }
    let (warnings, errors): (Vec<_>, Vec<_>) =
        reading.diagnostics.into_iter().partition(Diagnostic::is_warning);
    if errors.is_empty() { Ok((reading.nfa.finish(limits)?, warnings)) } else { Err(Error(errors)) }
}

fn decoded(path: &Path, contents: &[u8]) -> Result<String, Error> {
    let refusal = |before: &str, what: String| {
        let file = source_file(Some(path.to_owned()), &format!("{before}\u{FFFD}"));
        let range = file.text.len() - '\u{FFFD}'.len_utf8()..file.text.len();
        let error = Diagnostic::error(&Place::in_file(&file, range), what);
        Error::from(error.with_help("save the file as UTF-8, or as UTF-16 with a byte-order mark"))
    };
    let text = decode(contents).map_err(|offset| {
        let before = decode(&contents[..offset]).unwrap_or_default();
        refusal(&before, format!("{} is not valid Unicode at byte {offset}", path.display()))
    })?;
    // UTF-16 without a byte-order mark, and UTF-32, decode without error but have NUL characters between the
    // letters.
    match text.find('\0') {
        Some(at) => Err(refusal(&text[..at], format!("{} has a NUL character", path.display()))),
        None => Ok(text),
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches('\u{FEFF}').trim_start();
    ["<?xml", "<!", "<structure"].iter().any(|opening| text.starts_with(opening))
}

/// The automaton and the diagnostics that a reader has collected so far.
struct Reading {
    file: Arc<SourceFile>,
    nfa: Builder,
    diagnostics: Vec<Diagnostic>,
}

impl Reading {
    fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&Place::in_file(&self.file, range), message)
    }

    fn warning(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(&Place::in_file(&self.file, range), message)
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|it| !it.is_warning())
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let alike = self.diagnostics.iter().filter(|it| it.is_warning() == diagnostic.is_warning());
        if alike.count() < MOST_DIAGNOSTICS {
            self.diagnostics.push(diagnostic);
        }
    }
}
