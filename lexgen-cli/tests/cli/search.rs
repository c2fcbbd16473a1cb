use crate::sandbox::{RICH, RICH_PIECES, Sandbox, assert_has, shuffled};

const KEYS: &str = r#"Key = r"key-[0-9]+";"#;
const TSV: &str = "search g.lexgen --format tsv";

#[test]
fn the_status_says_whether_something_was_found() {
    let sandbox = Sandbox::new(KEYS);
    assert_eq!(sandbox.pipe(TSV, "é key-12, key-").clean(), "Key\t3\t9\n");
    let nothing = sandbox.pipe(TSV, "no key");
    assert_eq!((nothing.status, nothing.out + &nothing.err), (1, String::new()));
    assert_eq!(sandbox.run("search g.lexgen --format count --input key").says(1, &[]), "0\n");
    assert_eq!(
        sandbox.pipe(&format!("{TSV} - missing"), "key-1").says(2, &["cannot read missing"]),
        "-\tKey\t0\t5\n"
    );
    sandbox.run("search missing.lexgen").says(2, &["cannot read"]);
    Sandbox::new(r#"A = "a" -> push(M); mode M { B = "b" -> pop; }"#)
        .pipe(TSV, "xax")
        .says(0, &["warning: 1 lexical error", "(line 1, column 4): the mode `M` was entered at byte 1"]);
}

#[test]
fn every_format_is_that_of_tokenize_with_a_weakest_skip() {
    let skip = r#"#[priority = -1] #[lexer(allow(shadowed_rule))] skip r"(?s).";"#;
    let explicit = Sandbox::new(&(RICH.replace("mode Text {", &format!("mode Text {{ {skip}")) + skip));
    let text = "?\r\n".repeat(30_000) + &shuffled(&RICH_PIECES, 5, 3000);
    for options in ["pretty", "json", "tsv --lazy", "count", "tsv --mode Inner"] {
        let expected = explicit.pipe(&format!("tokenize g.lexgen --format {options}"), &text).out;
        let found = Sandbox::new(RICH).pipe(&format!("search g.lexgen --format {options}"), &text);
        assert!(found.says(0, &[]) == expected, "{options}");
    }
}

#[test]
fn tokenize_check_and_explain_follow_the_option() {
    let sandbox = Sandbox::with_grammar(format!("#[lexer(search)] pub enum T; {KEYS}"));
    assert_eq!(sandbox.pipe("tokenize g.lexgen --format tsv", "a key-1").clean(), "Key\t2\t7\n");
    assert_has(&sandbox.run("explain g.lexgen --input kkey-1").clean(), &["=> skip 0..1", "=> Key 1..6"]);
    assert_has(&sandbox.run("check g.lexgen").clean(), &["which a search passes over"]);
}

fn with_folder(sandbox: Sandbox) -> Sandbox {
    sandbox.write("src/a.txt", "\x1B[0m key-1\x0C");
    sandbox.write("src/b.bin", "key-2\0");
    sandbox.write("src/c.png", b"\x89PNG\r\n\x1A\nkey-3");
    sandbox.write("src/d.txt", "\u{FEFF}key-4".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.write("src/e.pdf", [&b" ".repeat(100_000)[..], b"\xFF\x01key-5"].concat());
    sandbox.write("src/f.bin", b"\xFF\xFE\0\0key-6");
    sandbox.write("src/g.bin", b"\xFF\xFE\x01\xD8\x02\x00key-7");
    sandbox
}

fn names(tsv: &str) -> Vec<&str> {
    tsv.lines().map(|line| &line[4..9]).collect()
}

#[test]
fn binary_files_in_folders_are_passed_over() {
    let sandbox = with_folder(Sandbox::new(KEYS));
    assert_eq!(names(&sandbox.run(&format!("{TSV} src")).clean()), ["a.txt", "d.txt"]);
    assert_eq!(sandbox.run(&format!("{TSV} src/b.bin")).clean(), "Key\t0\t5\n");
    sandbox.run(&format!("{TSV} src/c.png")).says(2, &["not valid UTF-8"]);
    sandbox.run(&format!("{TSV} src --include *.bin")).says(1, &[]);

    sandbox.write("src/old.txt", b"caf\xE9 key-8\r\n");
    sandbox.run(&format!("{TSV} src")).says(2, &["old.txt is not valid UTF-8", "--encoding"]);
    assert_has(&sandbox.run(&format!("{TSV} src --encoding latin1")).clean(), &["old.txt\tKey"]);
}

#[test]
fn a_grammar_for_bytes_reads_them() {
    let out = with_folder(Sandbox::for_bytes(KEYS)).run(&format!("{TSV} src")).clean();
    assert_eq!(names(&out), ["a.txt", "b.bin", "c.png", "e.pdf", "f.bin", "g.bin"]);
}
