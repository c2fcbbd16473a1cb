//! The warnings that need the automata, or the graph of which mode leads to which.
//!
//! They run only on a grammar without errors. Each has a `Lint`, by which a user can silence it.

mod closers;
mod modes;
mod shadowed;

use crate::automata::{Dfa, Nfa};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// All warnings about a grammar.
pub(crate) fn check(grammar: &Grammar, nfa: &Nfa, dfa: &Dfa) -> Vec<Diagnostic> {
    let mut about_text = grammar.warnings.clone();
    let shadowed = shadowed::check(grammar, nfa, dfa, &mut about_text);
    [about_text, shadowed, closers::check(grammar, nfa, dfa), modes::check(grammar)].concat()
}
