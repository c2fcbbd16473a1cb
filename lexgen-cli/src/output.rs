//! Writes the file that `-o` names.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// Replaces a file, unless it is one of the `sources`, which together make up `whole`.
pub fn write(path: &Path, contents: &[u8], sources: &[PathBuf], whole: &str) -> Result<(), Failure> {
    // Through a symbolic link, so that the link survives.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if sources.iter().any(|file| fs::canonicalize(file).is_ok_and(|file| file == target)) {
        return Err(Failure::new(format!("{} is part of {whole}; choose another output", path.display())));
    }
    replace(&target, contents).map_err(|error| Failure::io("write", path.display(), &error))
}

/// Writes beside the file and renames, so that it is always either old or new.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe must not be renamed away.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, contents);
    }
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // A file of our own making gets the usual permissions, where a temporary one would be private.
    let mut new = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    new.write_all(contents)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|error| error.error)
}
