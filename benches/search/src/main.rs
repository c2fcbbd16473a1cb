//! Searches with published rule sets. `run` in the folder above says how to start it.

mod check;
mod race;
mod sets;
mod texts;
mod vectorscan;

use std::path::PathBuf;

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    if arguments == ["check"] { check::run() } else { race::run(&arguments) }
}

/// A file or a folder that `run` has fetched.
fn fetched(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("LEXGEN_BENCH_CACHE").expect("use benches/search/run")).join(path)
}

fn read(path: &str) -> String {
    std::fs::read_to_string(fetched(path)).unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
}
