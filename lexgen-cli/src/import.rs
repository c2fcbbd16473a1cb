//! The command `import`. It turns a flex scanner into a grammar, and lists what is left to do.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use lexgen_compiler::diagnostic::SourceFile;
use lexgen_flex::{Error, NoteKind};

use crate::args::Import;
use crate::failure::{Failure, Status};
use crate::{escape, output, terminal};

pub fn run(args: &Import) -> Result<Status, Failure> {
    let (path, text) = match args.scanner.to_str() {
        Some("-") => (Path::new("<stdin>"), read_stdin()),
        _ => (args.scanner.as_path(), fs::read(&args.scanner)),
    };
    let text = text.map_err(|error| Failure::io("read", escape::path(path), &error))?;
    let imported = lexgen_flex::import(text).map_err(|error| in_file(error, path))?;
    match &args.output {
        Some(file) => {
            let sources = std::slice::from_ref(&args.scanner);
            output::write(file, imported.grammar.as_bytes(), sources, "the scanner")?;
        }
        None => terminal::print(&imported.grammar)?,
    }
    for note in imported.notes {
        let line = note.line.map(|line| format!(":{line}")).unwrap_or_default();
        let show = if note.kind == NoteKind::Remark { terminal::note } else { terminal::warning };
        show(&format!("{}{line}: {}", path.display(), note.message));
    }
    Ok(Status::Success)
}

fn read_stdin() -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    io::stdin().read_to_end(&mut text).map(|_| text)
}

/// Adds the name of the file, which the importer does not know.
fn in_file(mut error: Error, path: &Path) -> Error {
    for excerpt in error.0.iter_mut().filter_map(|it| it.place.excerpt.as_mut()) {
        excerpt.file = Arc::new(SourceFile { path: Some(path.to_owned()), text: excerpt.file.text.clone() });
    }
    error
}
