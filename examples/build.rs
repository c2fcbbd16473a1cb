//! Generates the lexer of the example `with_build_script`.

fn main() {
    lexgen_core::build("grammars/c.lexgen").unwrap();
}
