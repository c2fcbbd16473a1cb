//! Compares the Rust code in two grammars as text, since it cannot be run.

use std::collections::BTreeSet;

use lexgen_compiler::syntax::{Head, Syntax};

/// The names of the rules whose action or payload type is not written alike in the two grammars.
pub fn changed_code(grammars: [&Syntax; 2]) -> Vec<String> {
    let [first, second] = grammars.map(pieces);
    let mut names: Vec<_> = first.symmetric_difference(&second).map(|(name, _)| name.clone()).collect();
    names.dedup();
    names
}

/// Each rule's name with its code, in which comments and layout no longer count.
fn pieces(syntax: &Syntax) -> BTreeSet<(String, String)> {
    let mut pieces = BTreeSet::new();
    // A variant without a pattern does nothing, but a rule without an action differs from one that has one.
    for rule in syntax.rules.iter().filter(|rule| !rule.alternatives.is_empty()) {
        let (name, payload) = match &rule.head {
            Head::Token { name, payload } => (name.text.as_str(), payload.as_ref()),
            Head::Skip => ("skip", None),
            Head::More => ("more", None),
            Head::Error(_) => ("error", None),
        };
        let code = [payload, rule.action.as_ref()].into_iter().flatten();
        pieces.extend(code.map(|tokens| (name.to_owned(), tokens.to_string().replace(' ', ""))));
    }
    pieces
}
