//! Lists the samples that the arguments of `test` name, and pairs them with their stored files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use crate::escape;
use crate::failure::Failure;

const EXTENSION: &str = "tokens";

#[derive(Default)]
pub struct Found {
    pub samples: BTreeSet<PathBuf>,
    /// The stored files whose samples are gone.
    pub orphans: BTreeSet<PathBuf>,
}

/// Where the tokens of a sample are stored.
pub fn stored_path(sample: &Path) -> PathBuf {
    let mut path = sample.as_os_str().to_owned();
    path.push(format!(".{EXTENSION}"));
    path.into()
}

/// Hidden files in folders are left out, and so are the files of the grammar.
pub fn find(paths: &[PathBuf], grammar_files: &[PathBuf]) -> Result<Found, Failure> {
    let grammar_files: Vec<_> = grammar_files.iter().filter_map(|it| it.canonicalize().ok()).collect();
    let mut found = Found::default();
    for path in paths {
        path.metadata().map_err(|error| Failure::io("read", escape::path(path), &error))?;
        for entry in WalkBuilder::new(path).standard_filters(false).hidden(true).build() {
            let entry = entry
                .map_err(|error| Failure::new(format!("cannot list {}: {error}", escape::path(path))))?;
            let file = entry.path();
            if !file.is_file() || file.canonicalize().is_ok_and(|it| grammar_files.contains(&it)) {
                continue;
            }
            let sample = if file.extension().is_some_and(|it| it == EXTENSION) {
                file.with_extension("")
            } else {
                file.to_owned()
            };
            if sample.is_file() {
                found.samples.insert(sample)
            } else {
                found.orphans.insert(file.to_owned())
            };
        }
    }
    if found.samples.is_empty() && found.orphans.is_empty() {
        let paths: Vec<_> = paths.iter().map(|path| escape::path(path)).collect();
        return Err(Failure::with_help(
            format!("there are no samples in {}", paths.join(", ")),
            "put some input files there, or make some with `lexgen sample GRAMMAR -o FOLDER`",
        ));
    }
    Ok(found)
}
