//! Writes to standard output and standard error. Messages and diagnostics are escaped here, while text for
//! [`print()`] must be escaped by the caller.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use lexgen_compiler::diagnostic::Excerpt;
use lexgen_core::Diagnostic;

use crate::escape;
use crate::failure::{Failure, Status};

/// Whether standard output should be coloured: on a terminal, unless `NO_COLOR` is set.
pub fn has_colour() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

/// Writes to standard output and flushes it. The caller has already escaped the text.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    // `AlwaysAnsi` passes bytes through unread; `Always` also translates colour for old consoles.
    let choice = if has_colour() { ColorChoice::Always } else { ColorChoice::AlwaysAnsi };
    let mut out = AutoStream::new(io::stdout().lock(), choice);
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Closed,
        _ => Failure::io("write", "the output", &error),
    })
}

impl Failure {
    /// Prints the failure to standard error, and returns its exit status.
    pub fn report(self) -> Status {
        match self {
            Self::Grammar(list) => diagnostics(&list),
            Self::Plain { message, help } => error(&message, help),
            Self::Closed => return Status::Success,
        }
        Status::Failed
    }
}

/// Escapes and prints a verdict. It returns `outcome` even if the output pipe is closed, so that the exit status
/// still gives the verdict.
pub fn answer<T>(text: &str, outcome: T) -> Result<T, Failure> {
    match print(escape::lines(text)) {
        Ok(()) | Err(Failure::Closed) => Ok(outcome),
        Err(failure) => Err(failure),
    }
}

pub fn error(message: &str, help: Option<&str>) {
    show(titled(Level::ERROR, message).elements(help.map(|help| Level::HELP.message(help))));
}

pub fn warning(message: &str) {
    show(titled(Level::WARNING, message));
}

pub fn note(message: &str) {
    show(titled(Level::NOTE, message));
}

/// Prints each diagnostic with the source lines that it refers to.
pub fn diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let level = if diagnostic.is_warning() { Level::WARNING } else { Level::ERROR };
        let primary = diagnostic.place().excerpt.iter().map(|it| snippet(it, AnnotationKind::Primary, None));
        let related = diagnostic.related().and_then(|(label, place)| {
            Some(snippet(place.excerpt.as_ref()?, AnnotationKind::Context, Some(escape::line(label))))
        });
        let help = diagnostic.help().map(|help| Level::HELP.message(escape::line(help)));
        show(titled(level, diagnostic.message()).elements(primary.chain(related)).elements(help));
    }
}

fn titled<'a>(level: Level<'a>, message: &str) -> Group<'a> {
    Group::with_title(level.primary_title(escape::line(message)))
}

fn show(group: Group<'_>) {
    // There is nowhere left to report that standard error is closed.
    let _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(&[group]));
}

/// The lines of an excerpt, with its bytes underlined.
fn snippet(
    excerpt: &Excerpt,
    kind: AnnotationKind,
    label: Option<String>,
) -> Snippet<'static, annotate_snippets::Annotation<'static>> {
    let (text, range) = (&excerpt.file.text, &excerpt.range);
    let start = text[..range.start].rfind('\n').map_or(0, |at| at + 1);
    let end = text[range.end..].find('\n').map_or(text.len(), |at| range.end + at);
    // Each unsafe character is replaced by exactly one character, so that the columns stay right.
    let is_hidden = |unit: char| escape::is_unsafe(unit) && unit != '\n' && unit != '\t';
    let [before, marked, after] = [start..range.start, range.clone(), range.end..end]
        .map(|part| text[part].replace(is_hidden, "\u{FFFD}"));
    let underline = kind.span(before.len()..before.len() + marked.len()).label(label);
    Snippet::source(before + &marked + &after)
        .line_start(excerpt.line())
        .path(excerpt.file.path.as_deref().map(escape::path))
        .annotation(underline)
}
