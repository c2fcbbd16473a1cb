//! Kinds, the cursor, and the errors that a parser shows.

mod cursor;
mod cursor_model;
mod declared_errors;
mod kinds;
mod mismatches;
mod whole_language;

use lexgen_core::Grammar;

/// The messages for a grammar that is refused.
fn mistakes(grammar: &str) -> Vec<String> {
    let error = Grammar::from_text(grammar).expect_err(grammar);
    error.diagnostics().iter().map(|it| it.message().to_owned()).collect()
}
