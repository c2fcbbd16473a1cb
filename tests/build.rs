//! Wraps each grammar of `cases/tokens.jsonl` in `lexer!`, so that generated code runs the cases too.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=cases/tokens.jsonl");
    let mut arms = String::new();
    for line in fs::read_to_string("cases/tokens.jsonl").unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        if case.get("expect").is_some() {
            let (id, spec) = (&case["id"], case["spec"].as_str().unwrap());
            arms += &format!(
                "{id} => {{ lexgen_macro::lexer! {{ {spec} }} |text| named(Token::lexer(text)) }}\n"
            );
        }
    }
    let code = format!("match id {{ {arms} _ => panic!(\"no case {{id}}\") }}");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("cases.rs"), code).unwrap();
}
