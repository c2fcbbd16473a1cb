//! The column that `--against` adds to a table: our throughput over that of another revision.

use crate::corpus::Lexer;
use crate::peers::{Library, revision};
use crate::race::{Time, geometric_mean, heading};

/// Our lexers as another git revision builds them.
pub struct Revision {
    name: String,
    library: Library,
}

impl Revision {
    pub fn build(name: &str) -> Result<Self, String> {
        Ok(Self { name: name.to_owned(), library: revision::library(name)? })
    }
}

/// Without a revision, this adds nothing to the table.
pub struct Column<'r> {
    revision: Option<&'r Revision>,
    ratios: Vec<f64>,
}

impl<'r> Column<'r> {
    /// Prints the head of a table, with this column after the `others`.
    pub fn start(revision: Option<&'r Revision>, others: &[&str]) -> Self {
        let title = revision.map(|revision| format!("× {}", revision.name));
        heading(&Vec::from_iter(others.iter().copied().chain(title.as_deref())));
        Self { revision, ratios: Vec::new() }
    }

    /// `revision_exports.rs` lists the names.
    pub fn lexer(&self, name: &str) -> Option<Lexer> {
        self.revision.map(|revision| revision.library.lexer(name))
    }

    /// The end of a row. The first of the `times` is ours, and the revision's is the last.
    pub fn cell(&mut self, times: &[Time]) -> String {
        if self.revision.is_none() {
            return String::new();
        }
        let ratio = times[times.len() - 1] / times[0];
        self.ratios.push(ratio);
        format!(" {ratio:.2} |")
    }

    pub fn print_summary(self) {
        if let (Some(revision), Some(lowest)) = (self.revision, self.ratios.iter().copied().reduce(f64::min))
        {
            let mean = geometric_mean(&self.ratios);
            println!(
                "\n× {}: {mean:.2} in the geometric mean, and {lowest:.2} at the lowest.",
                revision.name
            );
        }
    }
}
