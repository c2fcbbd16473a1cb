//! Runs the `lexgen` binary as a user does. One test binary, since each one costs a link.

mod accepts_and_equal;
mod characters;
mod check;
mod convert;
mod course;
mod encodings;
mod explain;
mod folders;
mod generate;
#[cfg(unix)]
mod git;
mod graph;
mod import;
mod jflap;
mod manual;
mod nfa_files;
mod notation;
mod paper;
mod parsers;
#[cfg(unix)]
mod paths;
mod pictures;
mod pinned;
mod rust_files;
mod sandbox;
mod search;
mod skipped_and_modes;
mod terminal;
mod tokenize;
mod why;
