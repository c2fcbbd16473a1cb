//! Writes to the place that `-o` names.
//!
//! An ordinary file is replaced in one step, so it is never half written. Symbolic links, devices and files that
//! the shell has opened are written through, and never replaced.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::{escape, terminal};

/// How many symbolic links in a row are followed. Linux has the same limit.
const MAX_LINKS: usize = 40;

/// What a path given to `-o` leads to.
pub enum Destination {
    Stdout,
    Stderr,
    /// A device, a pipe, or another file that is already open, such as `/dev/fd/3`.
    Stream,
    /// An ordinary file, which need not exist yet. The path is not a symbolic link.
    File(PathBuf),
}

/// Writes `contents` to `path`, unless that would destroy one of the `sources`. The error message calls the
/// sources `sources_name`.
pub fn write(path: &Path, contents: &[u8], sources: &[PathBuf], sources_name: &str) -> Result<(), Failure> {
    let is_source =
        |target| sources.iter().any(|file| fs::canonicalize(file).is_ok_and(|file| file == target));
    if fs::canonicalize(path).is_ok_and(is_source) {
        let path = escape::path(path);
        return Err(Failure::new(format!("{path} is part of {sources_name}; choose another output")));
    }
    let written = match Destination::of(path)? {
        Destination::Stdout => return terminal::print(contents),
        Destination::Stderr => io::stderr().write_all(contents),
        Destination::Stream => {
            File::options().append(true).open(path).and_then(|mut it| it.write_all(contents))
        }
        Destination::File(target) => replace(&target, contents),
    };
    written.map_err(|error| Failure::io("write", escape::path(path), &error))
}

impl Destination {
    /// Follows symbolic links one at a time. `fs::canonicalize` would fail on a link whose target does not exist
    /// yet, and would pass through `/dev/stdout` to the file that the output is redirected to.
    pub fn of(path: &Path) -> Result<Self, Failure> {
        let mut target = path.to_owned();
        for _ in 0..=MAX_LINKS {
            if let Some(descriptor) = Self::descriptor(&target) {
                return Ok(descriptor);
            }
            match fs::read_link(&target) {
                Ok(next) => target = folder_of(&target).join(next),
                Err(_) if target.exists() && !target.is_file() => return Ok(Self::Stream),
                Err(_) => return Ok(Self::File(target)),
            }
        }
        Err(Failure::new(format!("cannot write {}: its symbolic links form a loop", escape::path(path))))
    }

    /// Recognizes the name of an open file descriptor, such as `/dev/fd/1` or `/proc/self/fd/1`.
    fn descriptor(path: &Path) -> Option<Self> {
        let folder = fs::canonicalize(folder_of(path)).ok()?;
        let is_ours = fs::canonicalize("/dev/fd").is_ok_and(|ours| ours == folder);
        match path.file_name()?.to_str()? {
            "1" if is_ours => Some(Self::Stdout),
            "2" if is_ours => Some(Self::Stderr),
            _ => (is_ours || (folder.starts_with("/proc") && folder.ends_with("fd"))).then_some(Self::Stream),
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes a second file in the same folder and renames it, so that a reader sees either the old or the new text.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // `File::create_new` gives the usual permissions. By default only its owner could read a temporary file.
    let mut new = tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path))?;
    new.write_all(contents)?;
    if let Ok(old) = fs::metadata(path) {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|error| error.error)
}
