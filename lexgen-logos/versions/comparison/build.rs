//! Writes, for each version, seeded random enums that logos accepts, for the tests to derive with both crates.

#[allow(dead_code, reason = "only the tests need the rest")]
#[path = "src/random.rs"]
mod random;

use std::path::Path;
use std::{env, fs};

use random::{RandomEnum, Variety, scale};

fn main() {
    println!("cargo::rerun-if-env-changed=LEXGEN_TEST_SCALE");
    if env::var_os("CARGO_FEATURE_PEER").is_none() {
        return;
    }
    for minor in 12..=16 {
        let is_accepted = |it: &RandomEnum| it.by_logos().is_some_and(|code| !code.contains("compile_error"));
        let enums = (0..).map(|seed| RandomEnum::new(minor, seed, Variety::ToRun)).filter(is_accepted);
        let (mut modules, mut subjects) = (String::new(), String::new());
        for it in enums.take(30 * scale()) {
            let RandomEnum { seed, is_bytes, .. } = it;
            let input = if is_bytes { "input" } else { "str::from_utf8(input).unwrap()" };
            for (side, option) in [("logos", ""), ("ours", "#[logos(crate = ours)]")] {
                modules += &format!(
                    "mod {side}_{seed} {{
                        use super::*;
                        use {side} as lexer;
                        #[derive(lexer::Logos, Debug)] {option} {}
                        pub fn first(input: &[u8]) -> Step {{
                            let mut lex = lexer::Lexer::<Token>::new({input});
                            Step {{ item: lex.next().map(|it| format!(\"{{it:?}}\")), span: lex.span(), extras: lex.extras }}
                        }}
                    }}\n",
                    it.text(minor),
                );
            }
            subjects += &format!(
                "Subject {{ seed: {seed}, peer: logos_{seed}::first, ours: ours_{seed}::first }},\n"
            );
        }
        let path = Path::new(&env::var_os("OUT_DIR").unwrap()).join(format!("enums_{minor}.rs"));
        fs::write(path, format!("{modules}const SUBJECTS: &[Subject] = &[{subjects}];")).unwrap();
    }
}
