//! From the paths on the command line to a list of inputs.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};

use crate::args::Tokenize;
use crate::failure::Failure;
use crate::terminal;

const STDIN: &str = "-";

pub struct Input {
    /// `-` is standard input.
    pub path: PathBuf,
    /// Unknown for a pipe.
    pub len: Option<u64>,
}

#[derive(Default)]
pub struct Found {
    pub inputs: Vec<Input>,
    /// Whether the output says which input each token is from.
    pub has_paths: bool,
    /// The parts of folders that could not be listed.
    pub failures: Vec<Failure>,
}

impl Input {
    pub fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(if self.is_stdin() { Box::new(io::stdin().lock()) } else { Box::new(File::open(&self.path)?) })
    }

    fn is_stdin(&self) -> bool {
        self.path.as_os_str() == STDIN
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() { f.write_str("standard input") } else { self.path.display().fmt(f) }
    }
}

pub fn find(args: &Tokenize) -> Result<Found, Failure> {
    let paths = if args.paths.is_empty() { &[PathBuf::from(STDIN)][..] } else { &args.paths };
    if paths.iter().filter(|path| path.as_os_str() == STDIN).count() > 1 {
        return Err(Failure::new("standard input (`-`) can be read only once"));
    }
    // A bad glob is a bad call, folder or not.
    globs(Path::new(""), &args.include)?;
    let mut found = Found { has_paths: paths.len() > 1, ..Found::default() };
    for path in paths {
        let input = Input { path: path.clone(), len: None };
        match fs::metadata(path).ok().filter(|_| !input.is_stdin()) {
            Some(metadata) if metadata.is_dir() => found.add_folder(path, args)?,
            Some(metadata) if metadata.is_file() => {
                found.inputs.push(Input { len: Some(metadata.len()), ..input })
            }
            _ => found.inputs.push(input),
        }
    }
    Ok(found)
}

impl Found {
    fn add_folder(&mut self, folder: &Path, args: &Tokenize) -> Result<(), Failure> {
        // Given to the walker, these would override the ignore files instead of narrowing them.
        let (globs, known) = (globs(folder, &args.include)?, self.inputs.len());
        let mut walk = WalkBuilder::new(folder);
        walk.standard_filters(!args.no_ignore).require_git(false).sort_by_file_name(Ord::cmp);
        walk.filter_entry(move |entry| !globs.matched(entry.path(), entry.path().is_dir()).is_ignore());
        for entry in walk.build() {
            match entry.map(|entry| (fs::metadata(entry.path()), entry.into_path())) {
                Ok((Ok(metadata), _)) if !metadata.is_file() => {}
                Ok((metadata, path)) => {
                    self.inputs.push(Input { path, len: metadata.ok().map(|it| it.len()) })
                }
                Err(error) => self.failures.push(Failure::new(format!("cannot read {error}"))),
            }
        }
        if self.inputs.len() == known {
            terminal::warning(&format!("found no file to read in {}", folder.display()));
        }
        self.has_paths = true;
        Ok(())
    }
}

fn globs(folder: &Path, patterns: &[String]) -> Result<Override, Failure> {
    let mut builder = OverrideBuilder::new(folder);
    let added = patterns.iter().try_for_each(|pattern| builder.add(pattern).map(drop));
    added.and_then(|()| builder.build()).map_err(|error| Failure::new(format!("bad `--include`: {error}")))
}
