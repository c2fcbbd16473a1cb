//! The runtime's modules import only from their own layer and earlier ones, as docs/architecture.md lists them.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// For each match of a regex with two groups, each name in the second with the text of the first.
fn names_after(regex: &str, text: &str) -> Vec<(String, String)> {
    let (list, name) = (Regex::new(regex).unwrap(), Regex::new(r"(?: as \w+|::\w+)|(\w+)").unwrap());
    let mut pairs = Vec::new();
    for found in list.captures_iter(text) {
        let names = name.captures_iter(&found[2]).filter_map(|it| it.get(1));
        pairs.extend(names.map(|name| (name.as_str().to_owned(), found[1].to_owned())));
    }
    pairs
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn no_module_of_the_runtime_imports_from_a_later_layer() {
    let layers =
        HashMap::<_, _>::from_iter(names_after(r"(?m)^\| (\d) \|([^|]*)", &read("docs/architecture.md")));
    let exports = names_after(r"(?m)^pub use (\w+)::([^;]*)", &read("lexgen-runtime/src/lib.rs"));
    let homes = HashMap::<_, _>::from_iter(exports);
    let layer = |name: &str| {
        layers
            .get(homes.get(name).map_or(name, String::as_str))
            .unwrap_or_else(|| panic!("{name} has no layer"))
    };
    let mut imports = 0;
    for entry in fs::read_dir(Path::new(ROOT).join("lexgen-runtime/src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap().to_owned();
        for file in files(path).into_iter().filter(|_| module != "lib") {
            let code = String::from_iter(
                read(&file).split_inclusive('\n').filter(|it| !it.trim().starts_with("//")),
            );
            for (name, _) in names_after(r"\b(crate)::(\{[^}]*\}|\w+)", &code) {
                assert!(layer(&name) <= layer(&module), "{} imports {name}", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > layers.len(), "only {imports} imports were found");
}
