//! Turns the paths on the command line into a list of inputs, in the order of the output. Folders are listed
//! here, but no input is opened yet.

use std::fmt;
use std::fs::{self, DirEntry, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::ignores::{Ignores, Verdict};
use crate::args::Tokenize;
use crate::failure::Failure;
use crate::{escape, terminal};

const STDIN: &str = "-";

pub struct Input {
    /// The path, where `-` stands for standard input.
    pub path: PathBuf,
    /// The size in bytes, which is unknown for a pipe.
    pub len: Option<u64>,
    /// Whether it was found in a folder, as opposed to being named on the command line.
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
    pub fn at(path: PathBuf, len: Option<u64>) -> Self {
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
            None => f.write_str(&escape::path(&self.path)),
        }
    }
}

pub fn find(args: &Tokenize) -> Result<Found, Failure> {
    let paths = if args.paths.is_empty() { &[PathBuf::from(STDIN)][..] } else { &args.paths };
    if paths.iter().filter(|path| path.as_os_str() == STDIN).count() > 1 {
        return Err(Failure::new("standard input (`-`) can be read only once"));
    }
    // An invalid glob is an error even if there is no folder to apply it to.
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
        let globs = Globs::new(folder, &args.include)?;
        let added = fs::canonicalize(folder).and_then(|real| {
            let ignores = (!args.no_ignore).then(|| Ignores::above(&real));
            self.walk(folder, &real, ignores.as_ref(), &globs)
        });
        if let Err(error) = added {
            self.failures.push(Failure::io("read", escape::path(folder), &error));
        } else if self.inputs.len() == known {
            terminal::warning(&format!("found no file to read in {}", escape::path(folder)));
        }
        self.has_paths = true;
        Ok(())
    }

    /// Adds the files in `folder` and below it, in the order of their names. `real` is the canonical path of the
    /// folder. `outer` holds the ignore files above it, and is `None` under `--no-ignore`.
    fn walk(&mut self, folder: &Path, real: &Path, outer: Option<&Ignores>, globs: &Globs) -> io::Result<()> {
        let mut entries: Vec<_> = fs::read_dir(folder)?.collect::<Result<_, _>>()?;
        entries.sort_by_cached_key(DirEntry::file_name);
        let ignores = outer.map(|outer| outer.enter(real));
        for entry in entries {
            let (path, real) = (entry.path(), real.join(entry.file_name()));
            // This is false for a link to a folder, so such a link is never followed.
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            let is_ignored =
                ignores.as_ref().is_some_and(|ignores| match ignores.verdict(&real, is_folder) {
                    Some(Verdict::Ignored) => true,
                    Some(Verdict::Included) => entry.file_name() == ".git",
                    None => is_hidden(&entry),
                });
            if is_ignored || !globs.admit(&path, is_folder) {
                continue;
            }
            if is_folder {
                let error = self.walk(&path, &real, ignores.as_ref(), globs).err();
                self.failures.extend(error.map(|error| Failure::io("read", escape::path(&path), &error)));
                continue;
            }
            // A broken link stays in the list, so that the attempt to open it reports the error.
            let metadata = fs::metadata(&path).ok();
            if metadata.as_ref().is_none_or(|metadata| metadata.is_file()) {
                let input = Input::at(path, metadata.map(|metadata| metadata.len()));
                self.inputs.push(Input { is_from_folder: true, ..input });
            }
        }
        Ok(())
    }
}

fn is_hidden(entry: &DirEntry) -> bool {
    #[cfg(windows)]
    {
        use std::os::windows::fs::MetadataExt;
        const FILE_ATTRIBUTE_HIDDEN: u32 = 2;
        if entry.metadata().is_ok_and(|metadata| metadata.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0) {
            return true;
        }
    }
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// The globs of `--include`, relative to one folder.
struct Globs {
    folder: PathBuf,
    /// The globs as the lines of an ignore file. The files that it "ignores" are the ones to read.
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

    /// Whether to read the file or enter the folder. As in `.gitignore`, a glob that matches a folder matches
    /// everything below it.
    fn admit(&self, path: &Path, is_folder: bool) -> bool {
        let path = path.strip_prefix(&self.folder).unwrap_or(path);
        let folders = path.ancestors().skip(1).filter(|it| !it.as_os_str().is_empty());
        let verdicts = folders.map(|folder| self.matcher.matched(folder, true));
        let nearest =
            [self.matcher.matched(path, is_folder)].into_iter().chain(verdicts).find(|it| !it.is_none());
        nearest.map_or(is_folder || self.matcher.num_ignores() == 0, |verdict| verdict.is_ignore())
    }
}
