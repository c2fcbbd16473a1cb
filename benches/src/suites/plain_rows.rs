//! The inputs for the grammars that have only plain rules, which `speed`, `wasm` and `published` share.

use std::path::Path;

use crate::consumer::Consumer::{self, Branch, Sum};
use crate::{Bench, corpus};

/// Calls `visit` with the name, the example grammar, the consumer and the texts of each row that is wanted.
pub fn each(
    bench: &Bench,
    folder: Option<&Path>,
    mut visit: impl FnMut(&str, &'static str, Consumer, &[String]),
) {
    let mut row = |name: &str, grammar, consumer, texts: &dyn Fn() -> Vec<String>| {
        let texts = if bench.wants(name) { texts() } else { Vec::new() };
        if !texts.is_empty() {
            visit(name, grammar, consumer, &texts);
        }
    };
    let files = |name: &str, extensions: &[&str]| match folder {
        Some(folder) => corpus::files(folder, extensions),
        None => corpus::folder(name, extensions),
    };
    let (c_files, rust_files) = (|| files("c-files", &["c", "h"]), || files("rust-files", &["rs"]));
    let one = |name: &'static str| move || Vec::from_iter(folder.is_none().then(|| corpus::file(name)));
    row("C, one large file", "c", Sum, &one("sqlite3.c"));
    row("Rust, one large file", "rust", Sum, &one("rust.rs"));
    row("C, file by file", "c", Sum, &c_files);
    row("Rust, file by file", "rust", Sum, &rust_files);
    row("C, file by file, branching consumer", "c", Branch, &c_files);
    row("Rust, file by file, branching consumer", "rust", Branch, &rust_files);
    row("JSON, indented", "json", Sum, &one("caniuse.json"));
    row("JSON, minified", "json", Sum, &one("caniuse.min.json"));
    row("JSON, numbers", "json", Sum, &one("numbers.json"));
    row("JSON, file by file", "json", Sum, &|| {
        folder.map(|it| corpus::files(it, &["json"])).unwrap_or_default()
    });
    row("C, line by line", "c", Sum, &|| corpus::lines(c_files()));
    row("Rust, line by line", "rust", Sum, &|| corpus::lines(rust_files()));
}
