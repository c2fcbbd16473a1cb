//! Writes the grammars that are put together from other files.

#[allow(dead_code)]
#[path = "src/spec.rs"]
mod spec;

use std::path::PathBuf;
use std::process::Command;

use spec::{Spec, in_cache};

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo runs this"));
    let write = |name, text: String| std::fs::write(out.join(name), text).expect("cannot write a grammar");

    // Without the fetched keywords the crate still builds, and the rows that need them refuse to run.
    let path = in_cache("corpus/sql-keywords.txt");
    let keywords = std::fs::read_to_string(&path).unwrap_or_default();
    let sql = Spec::sql(&keywords).text;
    write("sql.rs", format!("pub const KEYWORDS: &str = {keywords:?};\nlexgen_macro::lexer! {{\n{sql}\n}}"));

    let c = Spec::example("c");
    let literals = c.literals("KwAuto", "HashHash").into_iter();
    let literals = String::from_iter(literals.map(|(name, literal)| format!("{name} = {literal};\n")));
    let body = format!("lexgen_macro::lexer! {{ {literals} $($items)* }}");
    write("c_literals.rs", format!("macro_rules! after_c_literals {{ ($($items:tt)*) => {{ {body} }}; }}"));

    let rustc = Command::new(std::env::var_os("RUSTC").expect("cargo runs this")).arg("-V").output();
    println!(
        "cargo::rustc-env=COMPILER={}",
        String::from_utf8_lossy(&rustc.expect("no rustc").stdout).trim()
    );
    println!("cargo::rerun-if-env-changed=LEXGEN_BENCH_CACHE");
    for file in [path, "grammars/sql.lexgen".into(), "../examples/grammars/c.lexgen".into()] {
        println!("cargo::rerun-if-changed={}", file.display());
    }
}
