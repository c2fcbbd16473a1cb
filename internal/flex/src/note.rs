//! What the importer has to tell about its result.

/// A remark on the imported grammar.
///
/// ```
/// let imported = lexgen_flex::import("%%\nab REJECT;\n")?;
/// let note = imported.notes.iter().find(|it| it.kind == lexgen_flex::NoteKind::Difference).unwrap();
/// assert!(note.line == Some(2) && note.message.contains("REJECT"));
/// # Ok::<(), lexgen_flex::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// How much it matters.
    pub kind: NoteKind,
    /// The line of the scanner, from 1. A note about the whole scanner has none.
    pub line: Option<usize>,
    /// One or more clauses on one line, without a capital or a full stop.
    pub message: String,
}

/// How much a [`Note`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// An action was not translated, and is a `todo!()`.
    Todo,
    /// The tokens can differ from those of flex.
    Difference,
    /// Something is written or reported in another way than in flex.
    Remark,
}

impl Note {
    pub(crate) fn new(kind: NoteKind, line: Option<usize>, message: impl Into<String>) -> Self {
        Self { kind, line, message: message.into() }
    }
}
