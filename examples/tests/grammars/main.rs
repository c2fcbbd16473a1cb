//! Tests of the grammars in `grammars`.

mod fragments;
mod incremental;
mod python;
mod rust_complete;
#[path = "../support/rustc_kinds.rs"]
mod rustc_kinds;
mod saved_files;
