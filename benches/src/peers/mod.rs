//! Builds the contenders from one grammar, each as a library of its own that holds its whole loop.
//!
//! logos chooses its code generator by a cargo feature, so its two cannot be linked into one program.

mod c;
mod cargo;

use std::path::Path;

pub use c::Tool;
pub use cargo::{Generator, Profile, Project};

use crate::consumer::Job;
use crate::corpus::Lexer;

/// A grammar with one plain rule on each line, which all peers can express.
pub struct Spec {
    pub name: String,
    pub text: String,
}

struct Rule<'s> {
    /// `None` skips.
    name: Option<&'s str>,
    /// As Rust source.
    literal: &'s str,
    ignore_case: bool,
}

impl Spec {
    /// One of `examples/grammars`.
    pub fn example(name: &str) -> Self {
        let path = crate::in_repository(&format!("examples/grammars/{name}.lexgen"));
        Self { name: name.to_owned(), text: std::fs::read_to_string(path).expect("cannot read the grammar") }
    }

    pub fn from_rules(name: &str, rules: &str) -> Self {
        Self { name: name.to_owned(), text: format!("#[derive(Clone, Copy)]\npub enum Token;\n{rules}") }
    }

    fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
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

    /// The regex of each rule, and its kind unless it skips.
    pub fn regexes(&self) -> Vec<(String, Option<u32>)> {
        let mut kinds = 0..;
        let regex = |rule: Rule<'_>| {
            let quoted = rule.literal.trim_start_matches('r').trim_matches('#');
            let text = &quoted[1..quoted.len() - 1];
            let regex =
                if rule.literal.starts_with('r') { text.to_owned() } else { regex_syntax::escape(text) };
            (regex, rule.name.and_then(|_| kinds.next()))
        };
        self.rules().map(regex).collect()
    }
}

/// Writes a file unless it is the same already, so that nothing is built twice.
fn write(path: &Path, contents: &str) {
    if !std::fs::read_to_string(path).is_ok_and(|old| old == contents) {
        std::fs::create_dir_all(path.parent().expect("a file has a folder")).expect("cannot make a folder");
        std::fs::write(path, contents).expect("cannot write a peer's source");
    }
}

fn load(path: &Path) -> Lexer {
    // SAFETY: we have just built this library, and it has no initializers of its own.
    let library = Box::leak(Box::new(unsafe { libloading::Library::new(path) }.expect("cannot load a peer")));
    // SAFETY: both harnesses define `run` with this type.
    let run = *unsafe { library.get::<extern "C" fn(&Job) -> u64>(b"run") }.expect("a peer has no `run`");
    Box::new(move |job| run(job))
}
