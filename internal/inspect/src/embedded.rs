//! Checks the Rust code inside a grammar, which the compiler passes on without parsing it.
//!
//! The caller supplies the parser, so that this crate need not depend on one.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::syntax::{Head, Syntax};
use proc_macro2::TokenStream;

/// What a piece of Rust in a rule should be.
#[derive(Clone, Copy, Debug)]
pub enum Embedded {
    /// An expression.
    Action,
    /// A type.
    Payload,
}

/// Calls `parse` on each payload type and action, and returns an error at the rule for each that it refuses.
pub fn check_embedded(
    syntax: Syntax,
    parse: impl Fn(Embedded, TokenStream) -> Result<(), String>,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for rule in syntax.rules {
        let (name, payload) = match rule.head {
            Head::Token { name, payload } => (name.text, payload),
            Head::Skip => ("skip".to_owned(), None),
            Head::More => ("more".to_owned(), None),
            Head::Error(_) => ("error".to_owned(), None),
        };
        let pieces =
            [(Embedded::Payload, "payload type", payload), (Embedded::Action, "action", rule.action)];
        for (kind, what, tokens) in pieces {
            if let Some(Err(reason)) = tokens.map(|tokens| parse(kind, tokens)) {
                let message = format!("the {what} of `{name}` is not valid Rust: {reason}");
                errors.push(Diagnostic::error(&rule.place, message));
            }
        }
    }
    errors
}
