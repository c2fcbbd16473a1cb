//! A lexer of the drop-in on an engine that takes no time, which shows how much any engine could win.
//!
//! The program is built twice, on two edited copies of `lexgen-logos`. The recorder reports each match
//! that the real engine finds, and the player reads those matches back from an array. Neither depends on how
//! the engine works, so both are cached until the derive or the program changes.

use std::cell::RefCell;
use std::env::consts::DLL_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use super::cargo::{Profile, Project, toolchain, with_consumer};
use super::{Library, cached, write};
use crate::consumer::Consumer;
use crate::corpus::{Inputs, Lexer};
use crate::spec::in_repository;

include!("../../published/replay/match.rs");

const MATCH: &str = include_str!("../../published/replay/match.rs");
const RECORDER: &str = include_str!("../../published/replay/recorder.rs");
const PLAYER: &str = include_str!("../../published/replay/player.rs");

/// The parts of `lexgen-logos` that the player runs or that number the kinds of tokens.
const SHARED: [&str; 4] = ["derive/src", "src/callback.rs", "src/source.rs", "src/spanned.rs"];

thread_local! {
    static MATCHES: RefCell<Vec<Match>> = const { RefCell::new(Vec::new()) };
}

/// A lexer that is right for `inputs` only. `source` exports `run`, and `dependencies` are those beside logos.
pub fn lexer(name: &str, source: &str, dependencies: &str, inputs: &Inputs) -> Lexer {
    let source = with_consumer(source);
    let shared = SHARED.iter().flat_map(|part| files(&in_repository("lexgen-logos").join(part)));
    let shared = Vec::from_iter(shared.map(|path| fs::read(path).expect("cannot read the drop-in")));
    let sources = (&source, dependencies, shared, [MATCH, RECORDER, PLAYER], toolchain());
    let load = |role, edit: fn(&str) -> String| {
        let name = format!("{name}_{role}");
        let path = cached(&name, DLL_SUFFIX, &sources, || Some(build(&name, &source, dependencies, edit)));
        Library::open(&path.expect("it was built"))
    };
    let (recorder, player) = (load("recorder", as_recorder), load("player", as_player));

    extern "C" fn keep(found: Match) {
        MATCHES.with_borrow_mut(|matches| matches.push(found));
    }
    // SAFETY: `recorder.rs` and `player.rs` define the two functions with these types.
    let (report_matches_to, replay) = unsafe {
        (
            recorder.function::<extern "C" fn(extern "C" fn(Match))>("report_matches_to"),
            player.function::<unsafe extern "C" fn(*const Match, usize)>("replay"),
        )
    };
    report_matches_to(keep);
    inputs.run(&recorder.lexer("run"), Consumer::Sum);
    let (matches, run) = (MATCHES.take(), player.lexer("run"));
    Box::new(move |job| {
        // SAFETY: this closure owns the matches.
        unsafe { replay(matches.as_ptr(), matches.len()) };
        run(job)
    })
}

fn as_recorder(lexer: &str) -> String {
    assert!(lexer.contains("pub fn advance<"), "the drop-in has no function `advance`");
    lexer.replace("pub fn advance<", "pub fn advance_by_engine<") + RECORDER
}

/// Keeps the trait `Logos`, which comes before the lexer in its file.
fn as_player(lexer: &str) -> String {
    let before = lexer.split_once("pub struct Lexer<").and_then(|(before, _)| before.rsplit_once("\n\n"));
    format!("{}\n{PLAYER}", before.expect("the drop-in has no struct `Lexer`").0)
}

/// Builds a library on a copy of the repository in which `edit` has changed the drop-in's `lexer.rs`.
fn build(name: &str, source: &str, dependencies: &str, edit: fn(&str) -> String) -> PathBuf {
    let (repository, home) = (in_repository(""), in_repository("benches/target/replay"));
    let copy = home.join("repository");
    for path in files(&repository) {
        let relative = path.strip_prefix(&repository).expect("the file is in the repository");
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let text = match relative.to_str() {
            Some("lexgen-logos/src/lexer.rs") => edit(&text) + MATCH,
            Some("lexgen-logos/src/lib.rs") => as_root(&text),
            _ => text,
        };
        write(&copy.join(relative), &text);
    }
    // A file that has been moved could clash with its successor, as `a.rs` does with `a/mod.rs`.
    for path in files(&copy) {
        if !path.strip_prefix(&copy).is_ok_and(|relative| repository.join(relative).exists()) {
            fs::remove_file(path).expect("cannot remove a file of the copy");
        }
    }
    let logos = format!("logos = {{ package = 'lexgen-logos', path = {:?} }}", copy.join("lexgen-logos"));
    Project::library(&home, name, &format!("{logos}\n{dependencies}"), source).build_library(Profile::Release)
}

/// Allows the unsafe and the unused code of the copy, and exports only `advance` of the lexer's functions.
fn as_root(root: &str) -> String {
    let lines = root.lines().map(|line| match line.trim_start() {
        "#![deny(unsafe_code)]" => "",
        line if line.starts_with("pub use crate::lexer::") => "pub use crate::lexer::advance;",
        _ => line,
    });
    format!("#![allow(warnings)]\n{}", Vec::from_iter(lines).join("\n"))
}

/// The files at or under `root`, without the benchmark, hidden files and the results of builds.
fn files(root: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0
            || !(name.starts_with('.') || ["benches", "target", "node_modules"].contains(&&*name))
    });
    entries.map(|entry| entry.expect("cannot read the repository").into_path()).filter(|path| path.is_file())
}
