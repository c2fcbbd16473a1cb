use std::fs;
use std::process::Command;

use crate::sandbox::{Sandbox, WORDS, assert_has, repository};

const WRITE: &str = "generate g.lexgen -o tokens.rs";
const CHECK: &str = "generate g.lexgen -o tokens.rs --check";

#[test]
fn the_code_runs_as_a_module_and_through_include() {
    let sandbox = Sandbox::with_grammar(
        r#"#[derive(Debug)] pub enum Token<'s>;
        skip " ";
        Word(&'s str) = r"[a-z]+" -> switch(Numbers);
        mode Numbers: Main { Int(u8) = r"[0-9]+" => |lex| lex.slice().parse::<u8>(); }"#,
    );
    sandbox.run(WRITE).clean();
    sandbox.write(
        "main.rs",
        r#"mod tokens;
        include!("tokens.rs");
        fn main() {
            print!("{:?}", tokens::Token::lexer("a 7").flatten().collect::<Vec<_>>());
            print!("{:?}", Token::lexer("b 8").flatten().collect::<Vec<_>>());
        }"#,
    );
    let rustc = |words: &str, source| {
        let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        command.args(["--edition=2024", "--out-dir"]).arg(sandbox.path("")).arg("-L").arg(sandbox.path(""));
        let output = command.args(words.split(' ')).arg(source).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    let library = |flags: &str, folder: &str| {
        rustc(
            &format!("--crate-type=rlib --crate-name={flags}"),
            repository().join(folder).join("src/lib.rs"),
        );
    };
    library("lexgen_format", "internal/format");
    library("lexgen_engine --extern=lexgen_format", "internal/engine");
    library("lexgen_runtime --extern=lexgen_engine", "lexgen-runtime");
    rustc("--extern=lexgen_runtime -Dwarnings -Adead_code", sandbox.path("main.rs"));
    let output = Command::new(sandbox.path("main")).output().unwrap();
    assert_eq!(output.stdout, br#"[Word("a"), Int(7)][Word("b"), Int(8)]"#);
}

#[test]
fn the_code_is_the_same_from_anywhere_and_is_hidden_from_rustfmt() {
    let sandbox = Sandbox::new(WORDS);
    let code = sandbox.run("generate g.lexgen").clean();
    assert_eq!(
        Sandbox::new("").run_with("generate", sandbox.path("g.lexgen").to_str().unwrap()).clean(),
        code
    );
    assert_has(code.lines().next().unwrap(), &["@generated", "format 2"]);
    let items = syn::parse_file(&code).unwrap().items.len();
    assert!(items > 1 && code.matches("\n\n#[rustfmt::skip]\n").count() == items);
}

#[test]
fn check_fails_on_a_missing_or_stale_file_and_writes_nothing() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.run(CHECK).says(1, &["tokens.rs is missing"]);
    sandbox.run(WRITE).clean();
    sandbox.run(CHECK).clean();
    let checked_out = sandbox.read("tokens.rs").replace('\n', "\r\n");
    sandbox.write("tokens.rs", &checked_out);
    sandbox.run(CHECK).clean();
    sandbox.write("g.lexgen", sandbox.read("g.lexgen").replace("0-9", "0-7"));
    sandbox.run(CHECK).says(1, &["tokens.rs is stale"]);
    assert_eq!(sandbox.read("tokens.rs"), checked_out);
    sandbox.run("generate g.lexgen --check").says(2, &["--output"]);
}

#[test]
fn a_failure_leaves_the_old_file() {
    let sandbox = Sandbox::new("A = \"a\" => |lex| 1 +;\nB(u8 u8) = \"b\";");
    sandbox.write("tokens.rs", "old");
    let phrases = ["the action of `A` is not valid Rust", "g.lexgen:2:1", "the payload type of `B`"];
    sandbox.run(WRITE).says(2, &phrases);
    assert_eq!(sandbox.read("tokens.rs"), "old");
}

#[test]
fn a_bad_output_is_refused() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.run("generate g.lexgen -o none/tokens.rs").says(2, &["cannot write none/tokens.rs"]);
    sandbox.run("generate g.lexgen -o ./g.lexgen").says(2, &["part of the grammar"]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn the_file_is_replaced_whole_and_keeps_its_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new(WORDS);
    sandbox.write("real.rs", "old");
    fs::set_permissions(sandbox.path("real.rs"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.rs", sandbox.path("tokens.rs")).unwrap();
    let opened_before = fs::File::open(sandbox.path("real.rs")).unwrap();
    sandbox.run(WRITE).clean();
    assert_eq!(std::io::read_to_string(opened_before).unwrap(), "old");
    assert_has(&sandbox.read("real.rs"), &["pub enum Token"]);
    assert_eq!(fs::metadata(sandbox.path("real.rs")).unwrap().permissions().mode() & 0o777, 0o640);
}
