//! The complete Rust grammar against the compiler's lexer.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use lexgen_examples::rust_complete::Token;
use lexgen_runtime::Vocabulary;
use ra_ap_rustc_lexer::{FrontmatterAllowed, tokenize};

use crate::{fragments, rustc_kinds};

/// Compares kinds and spans, and shows `seen` each token.
fn compare(name: &str, text: &str, mut seen: impl FnMut(Token)) {
    // The compiler drops a byte-order mark before its lexer runs.
    let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let (mut ours, mut start) = (Token::lexer(text).spanned(), text.len() - body.len());
    for theirs in tokenize(body, FrontmatterAllowed::No) {
        let (token, span) = (rustc_kinds::token_for(theirs.kind), start..start + theirs.len as usize);
        assert_eq!(ours.next(), Some((Ok(token), span.clone())), "at {:?} in {name:?}", &text[span]);
        seen(token);
        start = span.end;
    }
    assert_eq!(ours.next(), None, "at the end of {name:?}");
}

/// The folder of each package that the workspace depends on, on this platform.
fn dependencies() -> Vec<PathBuf> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--filter-platform=host-tuple"])
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().iter();
    packages
        .filter(|package| !package["source"].is_null())
        .map(|package| Path::new(package["manifest_path"].as_str().unwrap()).with_file_name(""))
        .collect()
}

#[test]
fn every_file_of_the_dependencies() {
    let (mut files, mut tokens) = (0, 0_u64);
    for entry in dependencies().into_iter().flat_map(walkdir::WalkDir::new) {
        let path = entry.unwrap().into_path();
        if path.is_file() && path.extension().is_some_and(|extension| extension == "rs") {
            let bytes = fs::read(&path).unwrap();
            compare(&path.to_string_lossy(), &String::from_utf8_lossy(&bytes), |_| tokens += 1);
            files += 1;
        }
    }
    println!("no difference in {tokens} tokens of {files} files");
    assert!(files > 500, "found only {files} files");
}

#[test]
fn random_fragments() {
    let (mut rng, mut seen) = (Rng::with_seed(1), BTreeSet::new());
    for _ in 0..100_000 {
        let text = fragments::text(&mut rng, fragments::RUST, 10);
        compare(&text, &text, |token| _ = seen.insert(token.name()));
    }
    assert_eq!(seen, Token::NAMES.iter().copied().collect(), "the fragments miss a kind of token");
}

#[test]
fn long_runs_of_fragments() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let text: String = (0..1000).map(|_| fragments::text(&mut rng, fragments::RUST, 6)).collect();
        // Few comments would close by chance, and the first to stay open would hide the rest.
        let text = text.replace("/*", "/*/**/*/");
        compare(&text, &text, drop);
    }
}

#[test]
fn raw_strings_with_any_fence() {
    for (prefix, len) in ["r", "br", "cr"].into_iter().flat_map(|it| (0..260).map(move |len| (it, len))) {
        let (fence, short) = ("#".repeat(len), "#".repeat(len.saturating_sub(1)));
        for tail in [format!("\"{fence}"), format!("\"{fence}é1 x"), format!("\"{fence}#x"), String::new()] {
            let text = format!("{prefix}{fence}\"a\"{short} b{tail}");
            compare(&text, &text, drop);
        }
    }
}

#[test]
fn deeply_nested_comments() {
    for closed in [999, 1000, 1001] {
        compare("nested comments", &format!("{} a {} b", "/* ".repeat(1000), "*/ ".repeat(closed)), drop);
    }
}

#[test]
fn the_hard_cases_by_name() {
    let cases = [
        ("1. 1..2", "Float Int Dot Dot Int"),
        ("1.max(2)", "Int Dot Ident OpenParen Int CloseParen"),
        ("1.é 1.e3 1.0e3 0x1e+3 1f32", "Int Dot Ident Int Dot Ident Float Int Plus Int Int"),
        ("'a 'a' '\\'' 'r#fn b'a' '_", "Lifetime Char Char RawLifetime Byte Lifetime"),
        (
            "/* a /* b */ c */ /** /**/ */ /**/ /*! */",
            "BlockComment OuterBlockDoc BlockComment InnerBlockDoc",
        ),
        ("r###\"a\"##b\"### r#type c\"\\\"\"", "RawStr RawIdent Str"),
        ("größe 变量 a😀 f\"x\"", "Ident Ident InvalidIdent UnknownPrefix Str"),
        ("\u{FEFF}/* /* */", "UnterminatedComment"),
        ("'+\n\"a\\\"", "BadLiteral BadLiteral"),
    ];
    for (text, expected) in cases {
        let mut names = Vec::new();
        compare(text, text, |token| names.extend((token != Token::Whitespace).then(|| token.name())));
        assert_eq!(names.join(" "), expected, "in {text:?}");
    }
}
