//! Explains grammars and automata: their sizes, the constructions step by step, graphs, and files of automata.
//!
//! Results are returned as text or values, and nothing here prints. Only an `include` in a Rust file opens a file,
//! so all else also runs in a browser. The interface serves lexgen's own tools and may change in any release.

#![forbid(unsafe_code)]

mod class_names;
mod compare;
pub mod course;
mod embedded;
mod explain;
mod files;
mod graph;
mod labels;
mod lesson;
mod listing;
mod location;
mod machine;
mod modes;
mod named;
mod paper;
mod regex;
mod run;
mod rust_file;
mod sample;
mod scan;
mod skips;
mod slow_paths;
mod steps;
mod subject;
mod unmatched;
mod walk;
mod why;

use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::pipeline::compile;
use lexgen_compiler::tables::Actions;
use lexgen_compiler::{Diagnostic, Error, Grammar};

pub use crate::named::{Automaton, Product, Stage};
pub use class_names::ClassNames;
pub use compare::{Comparison, Difference, Verdict, changed_code, compare};
pub use embedded::{Embedded, check_embedded};
pub use explain::explain;
pub use files::{looks_like_automaton, names_automaton, read_automaton, to_jflap, to_nfa_file};
pub use graph::{Notation, graph, graph_warnings};
pub use lesson::{Conversion, Diagram, DiagramState, Ends, Lesson, Steps, Visit, language_of};
pub use listing::{Item, Listing, is_listing};
pub use location::Location;
pub use paper::{explain_automaton, explain_subsets, run_words, to_graph, to_table};
pub use regex::{RegexSyntax, book_differences, regex_automaton};
pub use rust_file::lexer_in_rust;
pub use sample::{Samples, Share, sample};
pub use scan::explain_scan;
pub use scan::why::{Contest, Entrant, why_token};
pub use skips::{SKIP_NAME, with_skips_as_tokens};
pub use slow_paths::SlowPath;
pub use steps::{explain_closures, explain_elimination, explain_rounds};
pub use subject::Selection;
pub use unmatched::Coverage;
pub use why::explain_at;

/// What the generator makes of a grammar.
pub struct Summary {
    /// The states of the NFA.
    pub nfa_states: usize,
    /// The states of the DFA as the generator builds it, without the dead state.
    pub dfa_states: usize,
    /// The states of the minimal DFA.
    pub minimal_states: usize,
    /// The sets of characters, or of bytes, that the minimal DFA tells apart.
    pub byte_classes: usize,
    /// The size of all tables in generated code.
    pub table_bytes: usize,
    /// Each mode's name, and what it cannot match.
    pub modes: Vec<(String, Coverage)>,
    /// Whether the grammar is a search, which passes over what it cannot match.
    pub is_search: bool,
    /// What cannot run on the fast paths.
    pub slow_paths: Vec<SlowPath>,
    /// The grammar's warnings.
    pub warnings: Vec<Diagnostic>,
}

impl Summary {
    /// Runs the generator as far as the tables.
    ///
    /// # Errors
    /// If the automata exceed the grammar's limits.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        let compiled = compile(grammar, Actions::Run)?;
        let names = grammar.modes.iter().map(|mode| mode.name.clone());
        Ok(Self {
            nfa_states: compiled.nfa_states,
            dfa_states: compiled.dfa_states,
            minimal_states: compiled.minimal.states().len(),
            byte_classes: ByteClasses::of_dfa(&compiled.minimal).len(),
            table_bytes: compiled.tables.sections.list().flatten().map(Vec::len).sum(),
            slow_paths: slow_paths::find(grammar, &compiled.tables.shortfalls),
            modes: names.zip(unmatched::coverage(&compiled.minimal, grammar.is_bytes)).collect(),
            is_search: grammar.is_search,
            warnings: compiled.warnings,
        })
    }
}

/// `writeln!` to a `String`, which cannot fail.
macro_rules! say {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(format!($($format)*).trim_end());
        $out.push('\n');
    }};
}
use say;
