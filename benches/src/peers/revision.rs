//! Our lexers of `speed` and `workloads`, built on the macro and the runtime of another git revision.
//!
//! The grammars and the loops around the lexers are those of this checkout, so only the product differs.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::cargo::{Profile, Project, with_consumer};
use super::{Library, succeed, write};
use crate::spec::{in_cache, in_repository};

pub fn library(revision: &str) -> Result<Library, String> {
    let commit = commit(revision).ok_or(format!("`{revision}` is not a revision of this repository"))?;
    let home = in_cache("revisions").join(&commit);
    let tree = home.join("repository");
    if !tree.exists() {
        export(&commit, &tree);
    }

    // The lexers name their grammars from the folder `benches`, so the project gets that name.
    for folder in ["benches/grammars", "examples/grammars"] {
        copy_files(&in_repository(folder), &home.join(folder));
    }
    let generated = home.join("generated");
    copy_files(Path::new(env!("OUT_DIR")), &generated);
    let modules = [
        ("window", include_str!("../window.rs")),
        ("plain", include_str!("../suites/speed/lexers.rs")),
        ("lexers", include_str!("../suites/workloads/lexers.rs")),
    ];
    let modules = String::from_iter(modules.map(|(name, source)| format!("mod {name} {{\n{source}}}\n")));
    let source = with_consumer(&(modules + include_str!("revision_exports.rs")));
    let dependencies =
        ["lexgen-macro", "lexgen-runtime"].map(|it| format!("{it}.path = {:?}\n", tree.join(it)));

    let mut project = Project::library(&home, "benches", &dependencies.concat(), &source);
    project.variables.push(("OUT_DIR", generated.display().to_string()));
    Ok(Library::open(&project.build_library(Profile::Release)))
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(in_repository(""));
    git
}

fn commit(revision: &str) -> Option<String> {
    let name = format!("{revision}^{{commit}}");
    let output = git().args(["rev-parse", "--verify", "--quiet", "--end-of-options", &name]).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Writes the files of a commit into a folder, which appears only when it is complete.
fn export(commit: &str, folder: &Path) {
    let (partial, archive) = (folder.with_extension("partial"), folder.with_extension("tar"));
    fs::create_dir_all(&partial).expect("cannot write to the cache");
    succeed(git().args(["archive", commit, "--output"]).arg(&archive));
    succeed(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&partial));
    fs::remove_file(archive).and_then(|()| fs::rename(partial, folder)).expect("cannot write to the cache");
}

fn copy_files(from: &Path, to: &Path) {
    for entry in fs::read_dir(from).expect("cannot read a folder") {
        let entry = entry.expect("cannot read a folder");
        write(&to.join(entry.file_name()), &fs::read_to_string(entry.path()).expect("cannot read a file"));
    }
}
