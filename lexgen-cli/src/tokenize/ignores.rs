//! Decides which files of a folder are ignored.
//!
//! Git's own files (`.gitignore`, `info/exclude` and the global excludes) are read as git reads them. `.ignore`
//! comes from ripgrep, so it is read with ripgrep's library, and it overrides the others.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;

use gix_ignore::glob::Pattern;
use gix_ignore::glob::pattern::Case;
use gix_ignore::glob::wildmatch::Mode;
use ignore::gitignore::{Gitignore, gitconfig_excludes_path};

use crate::{escape, terminal};

/// The ignore files that apply in one folder. All paths given to it are absolute and free of symbolic links.
#[derive(Clone, Default)]
pub struct Ignores {
    /// Git's files. A later one overrides an earlier one.
    git: Vec<Rc<GitPatterns>>,
    /// The `.ignore` files. A later one overrides an earlier one.
    ripgrep: Vec<Rc<Gitignore>>,
    /// Whether the repository has set `core.ignoreCase`.
    case: Case,
}

/// What the deciding line of an ignore file says about a path.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Ignored,
    /// The line starts with `!`.
    Included,
}

/// The lines of one of git's files.
struct GitPatterns {
    /// The folder that the patterns are relative to.
    base: PathBuf,
    patterns: Vec<Pattern>,
}

impl Ignores {
    /// Reads the ignore files of all folders above `folder`.
    pub fn above(folder: &Path) -> Self {
        let parents = Vec::from_iter(folder.ancestors().skip(1));
        parents.into_iter().rev().fold(Self::default(), |ignores, parent| ignores.enter(parent))
    }

    /// Adds the ignore files of `folder`, which lies directly in the folder that `self` is for.
    pub fn enter(&self, folder: &Path) -> Self {
        let mut inner = self.clone();
        if [".git", ".jj"].iter().any(|marker| folder.join(marker).exists()) {
            inner.start_repository(folder);
        }
        // Git does not follow a `.gitignore` that is a symbolic link.
        let (gitignore, dot_ignore) = (folder.join(".gitignore"), folder.join(".ignore"));
        if !gitignore.is_symlink() {
            inner.git.extend(GitPatterns::read(&gitignore, folder));
        }
        if dot_ignore.is_file() {
            let (patterns, error) = Gitignore::new(&dot_ignore);
            error.inspect(|error| terminal::warning(&format!("part of an ignore file is not used: {error}")));
            inner.ripgrep.push(Rc::new(patterns));
        }
        inner
    }

    /// The verdict on an entry of the folder, or `None` if no line matches it.
    pub fn verdict(&self, path: &Path, is_folder: bool) -> Option<Verdict> {
        let mut matches = self.ripgrep.iter().rev().map(|file| file.matched(path, is_folder));
        let is_included = match matches.find(|found| !found.is_none()) {
            Some(found) => found.is_whitelist(),
            None => self
                .git
                .iter()
                .rev()
                .find_map(|file| file.last_match(path, is_folder, self.case))?
                .is_negative(),
        };
        Some(if is_included { Verdict::Included } else { Verdict::Ignored })
    }

    /// Drops git's files from above the root of a repository, and reads those that apply to all of it.
    fn start_repository(&mut self, root: &Path) {
        let excludes = [global_excludes(root), Some(git_folder(root).join("info/exclude"))];
        self.git = excludes.iter().flatten().filter_map(|file| GitPatterns::read(file, root)).collect();
        let folds_case = git_config(root, "--bool", "core.ignoreCase") == Setting::Value("true".to_owned());
        self.case = if folds_case { Case::Fold } else { Case::Sensitive };
    }
}

impl GitPatterns {
    /// Returns `None` if there is no such file. A line that is not a valid pattern matches nothing, as in git.
    fn read(file: &Path, base: &Path) -> Option<Rc<Self>> {
        // Reading a pipe could block for ever.
        let text = file.is_file().then(|| fs::read(file))?.inspect_err(|error| {
            terminal::warning(&format!("cannot read {}, so it is not used: {error}", escape::path(file)));
        });
        let patterns = gix_ignore::parse(&text.ok()?, false).map(|(pattern, ..)| pattern).collect();
        Some(Rc::new(Self { base: base.to_owned(), patterns }))
    }

    fn last_match(&self, path: &Path, is_folder: bool, case: Case) -> Option<&Pattern> {
        let names = path.strip_prefix(&self.base).ok()?.iter().map(|name| name.as_encoded_bytes());
        let path = Vec::from_iter(names).join(&b'/');
        let name_start = path.iter().rposition(|&byte| byte == b'/').map(|slash| slash + 1);
        self.patterns.iter().rfind(|pattern| {
            let mode = Mode::NO_MATCH_SLASH_LITERAL;
            pattern.matches_repo_relative_path(path[..].into(), name_start, Some(is_folder), case, mode)
        })
    }
}

/// The folder that holds `info/exclude`. In a submodule or a linked worktree, `.git` is a file that names
/// another folder, and a worktree's folder in turn names the one that all worktrees share.
fn git_folder(root: &Path) -> PathBuf {
    let line =
        |file: PathBuf| Some(file.is_file().then(|| fs::read_to_string(file))?.ok()?.trim_end().to_owned());
    let link = line(root.join(".git"));
    let own = root.join(link.as_deref().and_then(|link| link.strip_prefix("gitdir: ")).unwrap_or(".git"));
    own.join(line(own.join("commondir")).unwrap_or_default())
}

/// The file that `core.excludesFile` names for the repository at `root`, or else git's default.
fn global_excludes(root: &Path) -> Option<PathBuf> {
    match git_config(root, "--path", "core.excludesFile") {
        Setting::Value(file) => Some(root.join(file)),
        Setting::Unset => {
            let config = std::env::var_os("XDG_CONFIG_HOME").filter(|folder| !folder.is_empty());
            let config = config.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".config")));
            Some(config?.join("git/ignore"))
        }
        // This looks only at the user's and the system's configuration, and follows no `[include]`.
        Setting::NoGit => gitconfig_excludes_path(),
    }
}

/// What `git config` says about a key.
#[derive(PartialEq)]
enum Setting {
    Value(String),
    Unset,
    /// Git is not installed.
    NoGit,
}

/// Asks git itself, because a setting may come from several files, with includes and conditions.
fn git_config(root: &Path, value_type: &str, key: &str) -> Setting {
    let mut git = Command::new("git");
    git.arg("-C").arg(root).args(["config", "--null", value_type, "--get", key]).stdin(Stdio::null());
    // In a hook, these variables name the hook's repository, which may not be this one.
    match git.env_remove("GIT_DIR").env_remove("GIT_COMMON_DIR").env_remove("GIT_WORK_TREE").output() {
        Ok(output) if output.status.success() => {
            Setting::Value(String::from_utf8_lossy(&output.stdout).trim_end_matches('\0').to_owned())
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Setting::NoGit,
        _ => Setting::Unset,
    }
}
