//! Kinds, the cursor, and the errors that a parser shows.

mod declared_errors;
mod kinds;

use lexgen_core::Grammar;

/// The messages for a grammar that is refused.
fn mistakes(grammar: &str) -> Vec<String> {
    let error = Grammar::from_text(grammar).expect_err(grammar);
    error.diagnostics().iter().map(|it| it.message().to_owned()).collect()
}
