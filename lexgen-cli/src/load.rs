//! Reads the grammar that an argument names: a grammar file, or the `lexer!` in a Rust file.

use std::path::{Component, Path, PathBuf};

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::grammar::Empty;
use lexgen_compiler::syntax::{Syntax, files};
use lexgen_core::{Diagnostic, Error, Grammar};

/// Reads and checks a grammar. `lexer` is the value of `--lexer`.
pub fn grammar(path: &Path, lexer: Option<&str>) -> Result<Grammar, Error> {
    Grammar::checked(&syntax(path, lexer)?, Empty::Refused)
}

/// Reads a grammar as it is written, with its mistakes still in it.
pub fn syntax(path: &Path, lexer: Option<&str>) -> Result<Syntax, Error> {
    if is_rust(path) {
        let file = files::read(path, &Place::default())?;
        match lexgen_inspect::lexer_in_rust(&file, &manifest_folder(path), lexer) {
            Ok(mut syntax) => {
                syntax.files.push(path.to_owned());
                return Ok(syntax);
            }
            // A plain grammar may have any name, and some end in `.rs` for an editor's sake.
            Err(error) if !Syntax::from_file(path).errors.is_empty() => return Err(error),
            Err(_) => {}
        }
    }
    let syntax = Syntax::from_file(path);
    let is_flex = path.extension().is_some_and(|it| ["l", "ll", "lex"].iter().any(|name| it == *name));
    if is_flex && path.is_file() && syntax.header.is_none() {
        let error =
            Diagnostic::error(&Place::default(), "this seems to be a flex scanner, and not a grammar");
        return Err(error.with_help("`lexgen import` makes a grammar from it").into());
    }
    match (lexer, &syntax.header) {
        (Some(wanted), Some(header)) if wanted != header.name.text => {
            let error = Diagnostic::error(&header.name.place, format!("this lexer is not called `{wanted}`"));
            Err(error.with_help("leave out `--lexer`, which chooses among the lexers of a Rust file").into())
        }
        _ => Ok(syntax),
    }
}

pub fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("rs"))
}

/// The folder that an `include` in the macro is relative to: the nearest with a `Cargo.toml`, or else the file's
/// own. It is spelt from `file`, so that messages show short paths.
fn manifest_folder(file: &Path) -> PathBuf {
    let own = file.parent().unwrap_or(Path::new("")).to_owned();
    let parent = |folder: &PathBuf| match folder.components().next_back() {
        Some(Component::Normal(_)) => folder.parent().map(Path::to_owned),
        // The root is its own parent.
        _ => folder.join(".").canonicalize().ok()?.parent().map(|_| folder.join("..")),
    };
    let mut folders = std::iter::successors(Some(own.clone()), parent);
    folders.find(|folder| folder.join("Cargo.toml").is_file()).unwrap_or(own)
}
