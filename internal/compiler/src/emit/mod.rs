//! Generates the Rust code for a grammar.
//!
//! [`Generated`] is the entry point for the macro, build scripts and `lexgen generate`. It never fails:
//! mistakes come back as diagnostics, together with code that still defines the token type if the grammar
//! declares one.

mod actions;
mod emitter;
mod fragments;
mod items;
mod kinds;
mod layout;
pub mod tables;
mod traits;

use std::path::{Path, PathBuf};

pub use layout::lay_out;
use proc_macro2::{Span, TokenStream};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Empty, resolve};
use crate::groups::Extractor;
use crate::pipeline::compile;
use crate::syntax::Syntax;
use crate::tables::{Actions, Marks, TableData};

/// The code for a grammar, together with its diagnostics.
pub struct Generated {
    /// The generated items. If the grammar has errors, this is a lexer with the right types that matches
    /// nothing, so that the code which uses it causes no further errors.
    pub code: TokenStream,
    /// The errors, or the warnings if there are no errors.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that the result depends on.
    pub files: Vec<PathBuf>,
    /// The spans of the macro's input tokens. The `anchor` of a diagnostic's place is an index into this
    /// list.
    pub spans: Vec<Span>,
}

impl Generated {
    /// Generates code for the input of a macro. An `include` is relative to `folder`.
    pub fn from_tokens(tokens: TokenStream, folder: &Path) -> Self {
        Self::new(Syntax::from_tokens(tokens, folder))
    }

    /// Generates code for a grammar file.
    pub fn from_file(path: &Path) -> Self {
        Self::new(Syntax::from_file(path))
    }

    /// Whether the grammar was refused.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| !diagnostic.is_warning)
    }

    /// Generates code for a grammar that has been parsed.
    #[doc(hidden)]
    pub fn new(syntax: Syntax) -> Self {
        let (grammar, mut errors) = resolve(&syntax, Empty::Refused);
        let mut extractors = Vec::new();
        if errors.is_empty() {
            Extractor::of_rules(&grammar).map_or_else(|error| errors = error.0, |all| extractors = all);
        }
        let compiled =
            if errors.is_empty() { compile(&grammar, Actions::Run).map_err(|it| it.0) } else { Err(errors) };
        let (tables, diagnostics) = match compiled {
            Ok(compiled) => (compiled.tables, compiled.warnings),
            Err(errors) => (TableData::without_states(&grammar, &Marks::new(&grammar, Actions::Run)), errors),
        };
        let code = syntax
            .header
            .as_ref()
            .map(|header| emitter::Emitter::new(&syntax, header, &grammar, &extractors).all(&tables));
        Self { code: code.unwrap_or_default(), diagnostics, files: syntax.files, spans: syntax.spans }
    }
}
