//! Generates each grammar, and also wraps it in `lexer!`, since lints treat the two differently.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    // Enough rules for the lints on the length of a function.
    let keywords: String = (0..120).map(|n| format!("K{0}x = \"k{0}\" => |_| true;\n", n)).collect();
    let long = out.join("long.lexgen");
    let text = format!("#[lexer(kind = LongKind)] pub enum Long;\n{}", keywords);
    // Cargo watches the file, so writing it anew would build again each time.
    if fs::read_to_string(&long).ok().as_ref() != Some(&text) {
        fs::write(&long, text).unwrap();
    }

    println!("cargo::rerun-if-changed=grammars");
    let (mut built, mut expanded) = (String::new(), String::new());
    for path in fs::read_dir("grammars").unwrap().map(|entry| entry.unwrap().path()).chain([long]) {
        lexgen_core::build(&path).unwrap();
        built += &format!("include!({:?});\n", out.join(path.file_name().unwrap()).with_extension("rs"));
        expanded += &format!("lexgen_macro::lexer! {{\n{}}}\n", fs::read_to_string(&path).unwrap());
    }
    lexgen_core::build("tags.lexgen").unwrap();
    fs::write(out.join("all_built.rs"), built).unwrap();
    fs::write(out.join("all_expanded.rs"), expanded).unwrap();
}
