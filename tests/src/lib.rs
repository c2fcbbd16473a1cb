//! What the tests share: an oracle, random grammars, and every way to run a lexer.

pub mod engines;
pub mod growth;
#[cfg(doctest)]
mod manual;
pub mod model;
pub mod oracle;
pub mod random;
pub mod shortcuts;

pub use lexgen_contract as contract;

use std::ops::Range;

use lexgen_runtime::{Lex, Lexer, Vocabulary};

/// A token's name, or [`ERROR`], and its bytes.
pub type Item = (String, Range<usize>);

/// The name of an error.
pub const ERROR: &str = "!error";

/// The items of a generated lexer.
pub fn named<'s, T: Lex<'s> + Vocabulary>(lexer: Lexer<'s, T>) -> Vec<Item> {
    lexer.spanned().map(|(item, span)| (item.map_or(ERROR, |token| token.name()).to_owned(), span)).collect()
}

/// Items as `Name 0..2, Other 2..3`.
pub fn show(items: &[Item]) -> String {
    items.iter().map(|(name, span)| format!("{name} {span:?}")).collect::<Vec<_>>().join(", ")
}

/// As `assert_eq!`, but shows only the first difference of two long lists.
#[track_caller]
pub fn assert_same(actual: &[Item], expected: &[Item], context: impl FnOnce() -> String) {
    if actual != expected {
        let at = actual.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let near = |items: &[Item]| show(&items[at.saturating_sub(2)..items.len().min(at + 3)]);
        panic!("item {at} differs\n  actual: {}\nexpected: {}\n{}", near(actual), near(expected), context());
    }
}

/// The seeds of a property test. `LEXGEN_TEST_SCALE=100` makes it a hundred times as long.
pub fn seeds(count: u64) -> Range<u64> {
    let scale = std::env::var("LEXGEN_TEST_SCALE").map_or(1.0, |scale| scale.parse().expect("a number"));
    0..(count as f64 * scale).ceil() as u64
}
