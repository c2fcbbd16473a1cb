//! Writes seeded random enums that logos accepts, for the tests to derive with both crates.

#[path = "tests/comparison/random.rs"]
mod random;

use std::path::Path;
use std::{env, fs};

use random::{RandomEnum, reads_bytes, scale};

fn main() {
    println!("cargo::rerun-if-env-changed=LEXGEN_TEST_SCALE");
    let accepted =
        RandomEnum::all().filter(|it| !it.expand(logos_codegen::generate).contains("compile_error"));
    let (mut enums, mut subjects) = (String::new(), String::new());
    for (number, RandomEnum { text }) in accepted.take(60 * scale()).enumerate() {
        enums += &format!("mod enum_{number} {{ use super::*; #[derive(Logos, Debug)] {text} }}\n");
        let input = if reads_bytes(&text) { "input" } else { "str::from_utf8(input).unwrap()" };
        let trace = format!("|input, is_partial| trace::<enum_{number}::Token>({input}, is_partial)");
        subjects += &format!("Subject {{ text: {text:?}, trace: {trace} }},\n");
    }
    let path = Path::new(&env::var_os("OUT_DIR").unwrap()).join("enums.rs");
    fs::write(path, format!("{enums}pub const SUBJECTS: &[Subject] = &[{subjects}];")).unwrap();
}
