//! Makes the text that a grammar skips visible.

use lexgen_compiler::Grammar;
use lexgen_compiler::grammar::{Outcome, Variant};

/// The name under which skipped text is shown. No token can have it.
pub const SKIP_NAME: &str = "!skip";

/// The grammar in which each `skip` rule gives the token [`SKIP_NAME`], and all other tokens stay as they are.
///
/// It is never a search, so what a search passes over becomes an error of the kind `NoMatch`.
pub fn with_skips_as_tokens(mut grammar: Grammar) -> Grammar {
    let token = Outcome::Variant(grammar.variants.len() as u16);
    grammar.variants.push(Variant {
        name: SKIP_NAME.to_owned(),
        label: SKIP_NAME.to_owned(),
        literal: None,
        mentions: Vec::new(),
    });
    for rule in grammar.rules.iter_mut().filter(|rule| rule.outcome == Outcome::Skip) {
        rule.outcome = token;
    }
    grammar.is_search = false;
    grammar
}
