//! Turns a flex scanner into a lexgen grammar that gives the same tokens.
//!
//! `read` parses the `.l` file into a `Scanner`, `action` works out what the C of each rule does, and `write`
//! prints the grammar. Where the manual of flex and flex 2.6.4 disagree, this follows the program. The crate does
//! no I/O.

#![forbid(unsafe_code)]

mod action;
mod c;
mod class;
mod macros;
mod note;
mod pattern;
mod read;
mod rewrite;
mod scanner;
mod source;
mod variables;
mod write;

pub use lexgen_compiler::Error;
pub use note::{Note, NoteKind};
#[doc(hidden)]
pub use scanner::Outline;
use source::Source;

/// The result of [`import`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The text of a `.lexgen` file.
    pub grammar: String,
    /// What is left to do, and where the tokens can differ, in the order of the scanner. The grammar says the same
    /// in its comments.
    pub notes: Vec<Note>,
}

/// Translates the text of a `.l` file. As in flex, its patterns are bytes, so it may be in any encoding that
/// extends ASCII. UTF-16 is converted to UTF-8 first.
///
/// ```
/// use lexgen_flex::{NoteKind, import};
///
/// let imported = import("digit [0-9]\n%%\n{digit}+ return NUMBER;\n. puts(yytext);\n")?;
/// assert!(imported.grammar.contains(r#"NUMBER = br"(?&digit)+";"#));
/// let todo = imported.notes.iter().find(|note| note.kind == NoteKind::Todo).unwrap();
/// assert_eq!(todo.line, Some(4));
///
/// let error = import("%%\n[a-z return WORD;\n").unwrap_err();
/// assert_eq!(error.diagnostics()[0].line(), Some(2));
/// # Ok::<(), lexgen_flex::Error>(())
/// ```
///
/// # Errors
/// The first mistake in the scanner, with its place.
pub fn import(text: impl AsRef<[u8]>) -> Result<Imported, Error> {
    let source = Source::new(text.as_ref());
    let (grammar, notes) =
        read::scanner(&source).and_then(|it| write::grammar(&it, &source)).map_err(|it| source.error(it))?;
    Ok(Imported { grammar, notes })
}

/// Where the C is in a scanner, so that a test can replace it.
#[doc(hidden)]
pub fn outline(text: &[u8]) -> Result<Outline, Error> {
    let source = Source::new(text);
    read::scanner(&source).map(|it| it.outline(&source.bytes)).map_err(|it| source.error(it))
}
