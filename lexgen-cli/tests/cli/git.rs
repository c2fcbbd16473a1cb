//! Compares the files that a search reads with those that git itself does not ignore.

use std::collections::BTreeSet;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::sandbox::{Run, Sandbox, json_lines, shuffled};

#[rustfmt::skip]
const FILES: [&str; 22] = [
    "a", "b.log", "C.LOG", "a.pem", "a.{pem,key}", "notes{old", "a b", "a ", "#a", "!a", "$a", "[a", "a\\", "é", "z", "1",
    "b/a", "b/b/a", "b/b/b.log", "sub/a", "sub/b.log", "sub/b/a",
];

/// A sandbox with a repository in `repo`. Each of the [`FILES`] in it holds one match.
fn repository() -> Sandbox {
    let sandbox = Sandbox::new(r#"Key = "key";"#);
    git(&sandbox, "init -q repo");
    fill(&sandbox, "repo");
    sandbox
}

fn fill(sandbox: &Sandbox, folder: &str) {
    FILES.iter().for_each(|name| sandbox.write(&format!("{folder}/{name}"), "key"));
}

fn git(sandbox: &Sandbox, words: &str) -> String {
    let mut git = Command::new("git");
    sandbox.isolate_git(git.current_dir(sandbox.path("")).args(words.split(' ')));
    let output = git.output().expect("these tests need git");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The files in which the search finds a match, relative to `folder`.
fn files_read(mut search: Command, folder: &str) -> BTreeSet<String> {
    let run = Run::of(&mut search, b"");
    assert!(run.status < 2, "{}", run.err);
    json_lines(&run.out)
        .iter()
        .map(|it| it["file"].as_str().unwrap()[folder.len() + 1..].to_owned())
        .collect()
}

fn search(sandbox: &Sandbox, folder: &str) -> Command {
    sandbox.command(&format!("search g.lexgen --format json {folder}"))
}

/// Returns the files that both agree on.
#[track_caller]
fn assert_like_git(sandbox: &Sandbox, folder: &str, case: &str) -> BTreeSet<String> {
    let listed = git(sandbox, &format!("-C {folder} ls-files -z --others --exclude-standard"));
    let listed = listed.split_terminator('\0').filter(|name| !name.ends_with(".gitignore"));
    let read = files_read(search(sandbox, folder), folder);
    assert_eq!(read, listed.map(str::to_owned).collect(), "in {folder}, with {case:?}");
    read
}

#[test]
fn unusual_lines_mean_what_they_do_to_git() {
    let sandbox = repository();
    #[rustfmt::skip]
    let lines: [&[u8]; 22] = [
        b"*.{pem,key}", b"{a,z}", b"notes{old", b"[z-a]", b"[a", b"a\\", b"a\\\\", b"[[:digit:]]", b"[^a]", b"a\\ ", b"a  ",
        b"a\t", b"\\#a", b"\\!a", b"$a", b"?", b"??", b"a/", b"b/**/a", b"\xFF", b"\xEF\xBB\xBFz\r", b"*\n!*/\n!a",
    ];
    for line in lines {
        sandbox.write("repo/.gitignore", [line, b"\n*.log\n"].concat());
        for folder in ["repo", "repo/sub"] {
            assert!(!assert_like_git(&sandbox, folder, &String::from_utf8_lossy(line)).contains("b.log"));
        }
    }
}

#[test]
fn random_lines_mean_what_they_do_to_git() {
    // No piece ends in `*`, because some versions of git read `a**/b` differently from what their manual says.
    #[rustfmt::skip]
    let pieces = ["a", "b", "sub", "*.log", "*/", "*\n", "*b", "/**/", "/**\n", "/", "?", "[a-b]", "\\", " ", "\n", "\n", "\n!"];
    let (sandbox, mut outcomes) = (repository(), BTreeSet::new());
    for seed in 0..40 {
        let files = [".gitignore", "sub/.gitignore", ".git/info/exclude"];
        let texts = [0, 1, 2].map(|file| shuffled(&pieces, 3 * seed + file, 14));
        files.iter().zip(&texts).for_each(|(file, text)| sandbox.write(&format!("repo/{file}"), text));
        outcomes.insert(assert_like_git(&sandbox, "repo", &texts.join("\n--\n")));
    }
    assert!(outcomes.len() > 10, "the lines match too little to test anything");
}

#[test]
fn the_global_excludes_are_found_and_anchored_as_git_does_it() {
    let sandbox = repository();
    let assert_ignores = |name: &str| {
        let read = assert_like_git(&sandbox, "repo", name);
        assert_eq!(Vec::from_iter(FILES.into_iter().filter(|it| !read.contains(*it))), [name]);
        assert_like_git(&sandbox, "repo/sub", name);
    };
    sandbox.write(".config/git/ignore", "/sub/a\n");
    assert_ignores("sub/a");
    sandbox.write(".gitconfig", "[other]\nexcludesFile = ~/none\n[include]\npath = more\n");
    sandbox.write("more", "[core]\nexcludesFile = \"~/my ignores\" # comment\n");
    sandbox.write("my ignores", "/a\n");
    assert_ignores("a");
    git(&sandbox, "-C repo config core.excludesFile .git/mine");
    sandbox.write("repo/.git/mine", "z\n1\n");
    sandbox.write("repo/.git/info/exclude", "!1\n");
    assert_ignores("z");
}

#[test]
fn the_global_excludes_apply_only_in_a_repository_and_need_no_git() {
    let sandbox = repository();
    fill(&sandbox, "plain");
    sandbox.write(".gitconfig", "[core]\nexcludesFile = ~/ignores\n");
    sandbox.write("ignores", "z\n");
    assert_eq!(files_read(search(&sandbox, "plain"), "plain").len(), FILES.len());
    let mut without_git = search(&sandbox, "repo");
    without_git.env("PATH", sandbox.path("none"));
    assert_eq!(files_read(without_git, "repo"), assert_like_git(&sandbox, "repo", "z"));
}

#[test]
fn worktrees_case_folding_and_linked_files_follow_git() {
    let sandbox = repository();
    git(
        &sandbox,
        "-C repo -c user.name=test -c user.email=test@example.org commit -q --allow-empty -m first",
    );
    git(&sandbox, "-C repo worktree add -q ../tree");
    fill(&sandbox, "tree");
    sandbox.write("repo/.git/info/exclude", "*.log\n");
    git(&sandbox, "-C repo config core.ignoreCase true");
    sandbox.write("linked", "z\n");
    symlink("../linked", sandbox.path("tree/.gitignore")).unwrap();
    let read = assert_like_git(&sandbox, "tree", "a worktree");
    assert!(read.contains("z") && !read.contains("C.LOG"));
}

#[test]
fn a_bad_line_in_a_dot_ignore_is_only_a_warning() {
    let sandbox = repository();
    sandbox.write("repo/.ignore", "[z-a]\n*.{log,pem}\n");
    let run = sandbox.run("search g.lexgen repo/sub --format count");
    assert_eq!(run.says(0, &["warning", ".ignore: line 1"]), "2\n");
}
