//! Lexers for real languages, from the files in `grammars`.

pub mod python;
pub mod rust_complete;

/// C11 before preprocessing.
pub mod c {
    lexgen_macro::lexer! { include "grammars/c.lexgen"; }
}

/// JSON.
pub mod json {
    lexgen_macro::lexer! { include "grammars/json.lexgen"; }
}

/// Rust, simplified so that other lexer generators can express it too.
pub mod rust {
    lexgen_macro::lexer! { include "grammars/rust.lexgen"; }
}
