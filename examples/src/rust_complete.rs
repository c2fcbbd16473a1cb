//! Rust, with the kinds and spans of the compiler's own lexer.

use lexgen_runtime::{Flow, Lexer};

lexgen_macro::lexer! { include "grammars/rust_complete.lexgen"; }

/// The most `#` that the compiler allows on either side of a raw string.
const MAX_FENCE: usize = 255;

/// Takes a raw string from its opener up to its last `#`, which the mode `rest` matches with any suffix.
fn raw_string(lex: &mut Lexer<'_, Token>, rest: TokenMode) -> Flow<Token> {
    let fence = lex.slice().trim_matches(|c| c != '#');
    if !lex.consume_through(&format!("\"{fence}")) || fence.len() > MAX_FENCE {
        return Flow::Token(Token::BadLiteral);
    }
    lex.give_back(1).and_then(|()| lex.push_mode(rest)).map_or_else(Flow::Error, Flow::Value)
}
