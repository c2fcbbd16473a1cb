//! Writes a grammar with many keywords, and the list of them.

use std::path::Path;

const SYLLABLES: [&str; 7] = ["al", "ter", "se", "lect", "un", "ion", "dro"];

fn main() {
    let pairs = Vec::from_iter(SYLLABLES.iter().flat_map(|a| SYLLABLES.map(|b| format!("{a}{b}"))));
    let triples = Vec::from_iter(pairs.iter().flat_map(|pair| SYLLABLES.map(|c| format!("{pair}{c}"))));
    let keywords = [pairs, triples].concat();
    let rules =
        String::from_iter(keywords.iter().map(|word| format!("#[ignore_case] Kw{word} = {word:?};\n")));
    let source = format!(
        r#"pub const KEYWORDS: &[&str] = &{keywords:?};
        lexgen_macro::lexer! {{
            pub enum Token;
            {rules}
            Name = r"[A-Za-z_][A-Za-z0-9_]*";
            Comma = ",";
            skip r"[ \n]+";
        }}"#
    );
    let folder = std::env::var_os("OUT_DIR").expect("cargo runs this");
    std::fs::write(Path::new(&folder).join("keywords.rs"), source).expect("cannot write the grammar");
    println!("cargo::rerun-if-changed=build.rs");
}
