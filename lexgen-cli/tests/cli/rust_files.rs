use crate::sandbox::{Run, Sandbox, WORDS, assert_has};

/// Rust in which only the last `lexer!` is one.
const DECOYS: &str = r####"//! lexer! { enum InDoc; }
/* /* */ lexer! { enum InComment; } */
const A: (&str, char, char, u8) = ("\" lexer! { enum InString; }", '"', '{', b'\'');
const B: [&str; 2] = [r##"" "# lexer! { enum InRaw; }"##, r"\"];
macro_rules! lexer { () => {} }
fn f<'a>(lexer: &'a str) -> bool { quote!(#lexer is prose); my_lexer! { x }; lexer != ("") }
lexgen_macro::lexer! {
    pub enum Token; // }
    skip " ";
    Close = "}" => |_| '}' == '}';
    Word = r"[a-z]+";
}
"####;

fn names(run: Run) -> String {
    assert_eq!(run.status, 0, "{}", run.err);
    run.out.lines().map(|line| line.split_whitespace().nth(1).unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_macro_is_found_however_the_file_is_saved() {
    let sandbox = Sandbox::new("");
    let marked = format!("\u{FEFF}{}", DECOYS.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [DECOYS.into(), marked.into_bytes(), utf16] {
        sandbox.write("lib.rs", contents);
        assert_eq!(names(sandbox.pipe("tokenize lib.rs", "a }")), "Word Close");
    }
}

#[test]
fn every_command_answers_as_for_a_grammar_file() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write("lib.rs", format!("use lexgen_macro::lexer as tokens; tokens!(pub enum Token;\n{WORDS});"));
    sandbox.write("plain.rs", sandbox.read("g.lexgen"));
    for command in ["tokenize --input a1", "search --input a?1", "check", "generate", "explain", "graph"] {
        let [expected, rest @ ..] =
            ["g.lexgen", "lib.rs", "plain.rs"].map(|it| sandbox.run(&format!("{command} {it}")).clean());
        assert_eq!(rest, [expected.clone(), expected], "{command}");
    }
    sandbox.run("generate lib.rs -o lib.rs").says(2, &["lib.rs is part of the grammar"]);
}

#[test]
fn an_include_is_relative_to_the_manifest() {
    let sandbox = Sandbox::new("");
    sandbox.write("app/src/a/lib.rs", r#"lexer! { enum Token; include "rules.lexgen"; }"#);
    sandbox.write("app/src/a/rules.lexgen", r#"Beside = "x";"#);
    sandbox.write("app/rules.lexgen", r#"AtManifest = "x";"#);
    assert_eq!(names(sandbox.pipe("tokenize app/src/a/lib.rs", "x")), "Beside");
    sandbox.write("app/Cargo.toml", "");
    assert_eq!(names(sandbox.pipe("tokenize app/src/a/lib.rs", "x")), "AtManifest");
    let from_inside =
        Run::of(sandbox.command("tokenize lib.rs").current_dir(sandbox.path("app/src/a")), b"x");
    assert_eq!(names(from_inside), "AtManifest");
}

#[test]
fn one_of_several_lexers_is_chosen() {
    let sandbox = Sandbox::new("");
    let lexer = |name, token| format!("mod m {{ lexer! {{ enum {name}; {token} = \"x\"; }} }}\n");
    sandbox.write(
        "lib.rs",
        [lexer("One", "A"), lexer("Two", "B"), lexer("Two", "C"), lexer("Bad", "")].concat(),
    );
    assert_eq!(names(sandbox.pipe("tokenize lib.rs --lexer One", "x")), "A");
    assert_eq!(names(sandbox.pipe("tokenize lib.rs --lexer 3", "x")), "C");
    sandbox.run("check lib.rs").says(2, &["more than one `lexer!`", "`One` on line 1, `Two` on line 2"]);
    sandbox.run("check lib.rs --lexer Two").says(2, &["more than one lexer `Two`", "--lexer LINE"]);
    sandbox.run("check lib.rs --lexer Three").says(2, &["no lexer `Three`", "`One` on line 1"]);
    sandbox.run("check g.lexgen --lexer Three").says(2, &["not called `Three`"]);
}

#[test]
fn messages_point_into_the_rust_file() {
    let sandbox = Sandbox::new("");
    for (rust, phrases) in [
        ("fn main() {}\nlexer! {\n  enum T;\n  A = r\"a(\";\n}", ["unclosed group", "lib.rs:4:10"]),
        ("\nlexer! { enum T; A = \"a; }", ["this string never ends", "lib.rs:2:22"]),
        ("\nlexer! { enum T; A = \"a\";", ["never closed", "lib.rs:2:8"]),
        ("fn main() {}\n/* lexer! { enum T; }", ["never ends", "lib.rs:2:1"]),
        ("macro_rules! m { ($p:tt) => { lexer! { enum T; A = $p; } } }", ["is not expanded", "lib.rs:1:52"]),
        ("fn main() {}", ["lib.rs has no `lexer!`", "help"]),
    ] {
        sandbox.write("lib.rs", rust);
        sandbox.run("check lib.rs").says(2, &phrases);
    }
    sandbox.write("lib.rs", "\nlexer! { enum T; A = \"a\";\nB = \"a\"; }");
    assert_has(&sandbox.run("check lib.rs").err, &["`B` never wins", "lib.rs:3:"]);
    sandbox.run("check missing.rs").says(2, &["cannot read missing.rs"]);
}
