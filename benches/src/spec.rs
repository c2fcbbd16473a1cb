//! Grammars as text, and the folders of the benchmark. The build script compiles this file too.

use std::path::{Path, PathBuf};

/// A path from the root of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A path in the folder for inputs and compiled peers, which several clones may share.
pub fn in_cache(path: &str) -> PathBuf {
    let cache = std::env::var_os("LEXGEN_BENCH_CACHE").filter(|it| !it.is_empty());
    let cache = cache.map_or_else(|| in_repository("benches/target"), PathBuf::from);
    std::path::absolute(cache.join(path)).expect("there is no current folder")
}

/// A grammar with one rule on each line. All peers can express it if those are plain.
pub struct Spec {
    pub name: String,
    pub text: String,
}

pub struct Rule<'s> {
    /// `None` skips.
    pub name: Option<&'s str>,
    /// As Rust source.
    pub literal: &'s str,
    pub ignore_case: bool,
}

impl Spec {
    /// One of `examples/grammars`.
    pub fn example(name: &str) -> Self {
        Self::read("examples", name)
    }

    /// One of `benches/grammars`.
    pub fn workload(name: &str) -> Self {
        Self::read("benches", name)
    }

    fn read(folder: &str, name: &str) -> Self {
        let path = in_repository(&format!("{folder}/grammars/{name}.lexgen"));
        Self { name: name.to_owned(), text: std::fs::read_to_string(path).expect("cannot read the grammar") }
    }

    /// SQL, with a keyword for each line of `keywords`.
    pub fn sql(keywords: &str) -> Self {
        let rules = keywords.lines().map(|word| format!("#[ignore_case] K_{word} = b\"{word}\";\n"));
        let Self { name, text } = Self::workload("sql");
        Self { name, text: text.replace("// KEYWORDS", &String::from_iter(rules)) }
    }

    pub fn from_rules(name: &str, rules: &str) -> Self {
        Self { name: name.to_owned(), text: format!("#[derive(Clone, Copy)]\npub enum Token;\n{rules}") }
    }

    /// The rules of the mode `Main`.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.text.lines().filter(|line| !line.starts_with("//")).filter_map(|line| {
            let (line, ignore_case) =
                (line.trim_start_matches("#[ignore_case] "), line.starts_with("#[ignore_case]"));
            let (name, literal) = match line.strip_suffix(';')?.split_once(' ')? {
                ("skip", literal) => (None, literal),
                (name, rest) => (Some(name), rest.strip_prefix("= ")?),
            };
            Some(Rule { name, literal, ignore_case })
        })
    }

    /// The name and the literal of each rule from `first` to `last`.
    pub fn literals(&self, first: &str, last: &str) -> Vec<(&str, &str)> {
        let rules = Vec::from_iter(self.rules().filter_map(|rule| Some((rule.name?, rule.literal))));
        let find = |name| rules.iter().position(|rule| rule.0 == name).expect("there is no such rule");
        rules[find(first)..=find(last)].to_vec()
    }
}
