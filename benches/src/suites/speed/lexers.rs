//! Our lexers for the example grammars that have only plain rules.
//!
//! `lexgen-examples` has these too, beside larger ones that would be compiled after every change to the runtime.

pub mod c {
    lexgen_macro::lexer! { include "../examples/grammars/c.lexgen"; }
}

pub mod json {
    lexgen_macro::lexer! { include "../examples/grammars/json.lexgen"; }
}

pub mod rust {
    lexgen_macro::lexer! { include "../examples/grammars/rust.lexgen"; }
}
