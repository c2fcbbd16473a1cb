//! From the paths on the command line to a list of inputs.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::args::Tokenize;
use crate::failure::Failure;
use crate::terminal;

const STDIN: &str = "-";

pub struct Input {
    /// `-` is standard input.
    pub path: PathBuf,
    /// Unknown for a pipe.
    pub len: Option<u64>,
    /// Whether it was found in a folder, and not named.
    pub is_from_folder: bool,
    /// The text of `--input`, which stands in for standard input.
    text: Option<Vec<u8>>,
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
    fn at(path: PathBuf, len: Option<u64>) -> Self {
        Self { path, len, is_from_folder: false, text: None }
    }

    pub fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match &self.text {
            Some(text) => Box::new(&text[..]),
            None if self.is_stdin() => Box::new(io::stdin().lock()),
            None => Box::new(File::open(&self.path)?),
        })
    }

    fn is_stdin(&self) -> bool {
        self.path.as_os_str() == STDIN
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text {
            Some(_) => f.write_str("the text of `--input`"),
            None if self.is_stdin() => f.write_str("standard input"),
            None => self.path.display().fmt(f),
        }
    }
}

pub fn find(args: &Tokenize) -> Result<Found, Failure> {
    let paths = if args.paths.is_empty() { &[PathBuf::from(STDIN)][..] } else { &args.paths };
    if paths.iter().filter(|path| path.as_os_str() == STDIN).count() > 1 {
        return Err(Failure::new("standard input (`-`) can be read only once"));
    }
    // A bad glob is a bad call, folder or not.
    Globs::new(Path::new(""), &args.include)?;
    let mut found = Found { has_paths: paths.len() > 1, ..Found::default() };
    for path in paths {
        let text = args.input.as_ref().map(|text| text.as_encoded_bytes().to_vec());
        let input = Input { text, ..Input::at(path.clone(), None) };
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
        let known = self.inputs.len();
        let is_tracked = fs::canonicalize(folder).is_ok_and(|it| it.ancestors().any(is_repository));
        self.walk(folder, is_tracked, &Globs::new(folder, &args.include)?, args);
        if self.inputs.len() == known {
            terminal::warning(&format!("found no file to read in {}", folder.display()));
        }
        self.has_paths = true;
        Ok(())
    }

    /// The walker keeps a `.gitignore` out of the repositories below it only if it requires one. So
    /// outside a repository, each that it meets gets a walk of its own.
    fn walk(&mut self, folder: &Path, is_tracked: bool, globs: &Globs, args: &Tokenize) {
        let walks_apart = move |folder: &Path| !is_tracked && is_repository(folder);
        // Given to the walker, the globs would override the ignore files instead of narrowing them.
        let filter = globs.clone();
        let mut walk = WalkBuilder::new(folder);
        walk.standard_filters(!args.no_ignore).require_git(is_tracked).sort_by_file_name(Ord::cmp);
        walk.filter_entry(move |it| filter.admit(it.path()) && !it.path().parent().is_some_and(walks_apart));
        for entry in walk.build() {
            match entry.map(|entry| (fs::metadata(entry.path()), entry)) {
                Ok((Ok(metadata), entry)) if !metadata.is_file() => {
                    if !entry.path_is_symlink() && walks_apart(entry.path()) {
                        self.walk(entry.path(), true, globs, args);
                    }
                }
                Ok((metadata, entry)) => {
                    let input = Input::at(entry.into_path(), metadata.ok().map(|it| it.len()));
                    self.inputs.push(Input { is_from_folder: true, ..input });
                }
                Err(error) => self.failures.push(Failure::new(format!("cannot read {error}"))),
            }
        }
    }
}

fn is_repository(folder: &Path) -> bool {
    [".git", ".jj"].iter().any(|marker| folder.join(marker).exists())
}

/// The globs of `--include`, relative to one folder.
#[derive(Clone)]
struct Globs {
    folder: PathBuf,
    /// What it would ignore is what to read.
    matcher: Gitignore,
}

impl Globs {
    fn new(folder: &Path, patterns: &[String]) -> Result<Self, Failure> {
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        let added = patterns.iter().try_for_each(|pattern| builder.add_line(None, pattern).map(drop));
        let matcher = added.and_then(|()| builder.build());
        let matcher = matcher.map_err(|error| Failure::new(format!("bad `--include`: {error}")))?;
        Ok(Self { folder: folder.to_owned(), matcher })
    }

    /// As in `.gitignore`, a glob that matches a folder matches all below it.
    fn admit(&self, path: &Path) -> bool {
        let (is_dir, path) = (path.is_dir(), path.strip_prefix(&self.folder).unwrap_or(path));
        let folders = path.ancestors().skip(1).filter(|it| !it.as_os_str().is_empty());
        let verdicts = folders.map(|folder| self.matcher.matched(folder, true));
        let nearest =
            [self.matcher.matched(path, is_dir)].into_iter().chain(verdicts).find(|it| !it.is_none());
        nearest.map_or(is_dir || self.matcher.num_ignores() == 0, |verdict| verdict.is_ignore())
    }
}
