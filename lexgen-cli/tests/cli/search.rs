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

const NESTED: &str = r#"Generic = r"token *= *(?<value>\w+)"; Vendor = r"zq_[0-9]{8}"; skip r"`[^`]*`";"#;

#[test]
fn rules_overlap_and_are_picked() {
    let (sandbox, text) = (Sandbox::new(NESTED), "token = zq_12345678 `zq_00000000`");
    let found = |options: &str| sandbox.pipe(&format!("{TSV}{options}"), text).clean();
    assert_eq!(found(""), "Generic\t0\t19\n");
    assert_eq!(found(" --overlapping"), "Generic\t0\t19\nVendor\t8\t19\nVendor\t21\t32\n");
    assert_eq!(found(" --rule Vendor"), "Vendor\t8\t19\n");
    assert_eq!(found(" --rule Vendor --rule Generic"), found(""));
    assert_eq!(found(" --rule Generic --overlapping"), found(""));
    sandbox.pipe(&format!("{TSV} --rule vendor"), text).says(2, &["unknown rule `vendor`", "`Vendor`"]);
    let endless = "token =".to_owned() + &" ".repeat(200_000);
    sandbox.pipe(&format!("{TSV} --overlapping --max-token-len 99"), endless).says(2, &["byte 0 is longer"]);

    let modes = Sandbox::new(r#"A = "a" -> push(M); mode M { B = "b"; C = "c" -> pop; }"#);
    assert_eq!(modes.pipe(&format!("{TSV} --rule B"), "b a b c b").clean(), "B\t4\t5\n");
    modes.pipe(&format!("{TSV} --overlapping"), "a").says(2, &["cannot have the mode `M`"]);
}

#[test]
fn json_has_the_named_groups() {
    let sandbox = Sandbox::new(NESTED);
    for options in ["", " --lazy", " --overlapping"] {
        let out =
            sandbox.pipe(&format!("search g.lexgen --format json{options}"), "token=é zq_12345678").clean();
        let lines =
            Vec::from_iter(out.lines().map(|it| serde_json::from_str::<serde_json::Value>(it).unwrap()));
        assert_eq!(lines[0]["groups"], serde_json::json!({ "value": "é" }));
        assert_eq!((&lines[1]["name"], lines[1].get("groups")), (&"Vendor".into(), None));
    }
}

#[test]
fn a_list_of_regexes_serves_as_a_grammar() {
    let (sandbox, list) = (Sandbox::new(""), "\u{FEFF}key-\\d+\r\n\r\n\"#[a-z]\" \r\nlast");
    sandbox.write("in.txt", "last \"#a\" key-1");
    for bytes in [list.into(), list.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()] {
        sandbox.write("list", bytes);
        for command in ["search -f list in.txt --format tsv", "search in.txt --format tsv --regexes list"] {
            assert_eq!(sandbox.run(command).clean(), "Regex4\t0\t4\nRegex3\t5\t10\nRegex1\t10\t15\n");
        }
    }
    assert_eq!(sandbox.pipe("search -f list --rule Regex4 --format count", "last key-1").clean(), "1\n");
    sandbox.run("search -f list in.txt --input x").says(2, &["`--input`"]);
    sandbox.run("search --format tsv").says(2, &["GRAMMAR"]);
    sandbox.write("list", "(?-u:\\xFF)a");
    assert_eq!(sandbox.pipe("search -f list --format tsv", b"a\xFFa").clean(), "Regex1\t1\t3\n");
    sandbox.write("list", "fine\n\na(\nb*");
    sandbox.run("search -f list in.txt").says(2, &["unclosed group", "list:3:1", "empty string", "list:4:1"]);
    sandbox.write("list", "\n");
    sandbox.run("search -f list in.txt").says(2, &["holds no regex"]);
}

#[test]
fn a_search_goes_on_past_bytes_that_are_not_utf8() {
    let sandbox = Sandbox::new(r#"Quoted = r"<[^<>]*>";"#);
    let pieces: [&[u8]; 7] = [b"<", b">", b"\xE9", b"\xF0\x9F", "é語".as_bytes(), b"\x80", b"some text\n"];
    let text =
        Vec::from_iter((0..90_000_usize).flat_map(|it| pieces[it * it / 11 % 7]).copied().chain(*b"<>\xE2"));
    sandbox.write("log", &text);
    let regex = regex::bytes::Regex::new("(?-u)<[^<>]*>").unwrap();
    let expected: String =
        regex.find_iter(&text).map(|it| format!("Quoted\t{}\t{}\n", it.start(), it.end())).collect();
    let fault = format!("not valid UTF-8 at byte {};", str::from_utf8(&text).unwrap_err().valid_up_to());
    assert!(text.len() > 200_000 && expected.lines().count() > 1000);
    for options in ["", " --lazy", " --overlapping"] {
        assert!(sandbox.run(&format!("{TSV} log{options}")).says(2, &[&fault]) == expected, "{options}");
    }
    let json = sandbox.pipe("search g.lexgen --format json", b"\xFF\n\xFF<caf\xE9>").says(2, &["at byte 0"]);
    assert_has(&json, &["\"start\":3,\"end\":9,\"line\":2,\"column\":2,\"text\":\"<caf\u{FFFD}>\""]);
    Sandbox::new(r#"A = "a" -> push(M); mode M { B = "b" -> pop; }"#)
        .pipe(TSV, [b"\xFFa", &b"\xFF".repeat(200_000)[..]].concat())
        .says(2, &["at byte 200002", "entered at byte 1"]);
}

#[test]
fn an_unclosed_mode_keeps_its_offset_after_many_invalid_bytes() {
    let invalid = b"\xFF".repeat(200_000);
    let nested =
        [r#"A = "(" -> push(Main); B = ")" -> pop;"#, r#"A = "(" -> push(M); mode M { B = ")" -> pop; }"#];
    for rules in nested {
        let text = [b"()", &invalid[..], b"(", &invalid[..]].concat();
        let out = Sandbox::new(rules).pipe(TSV, text).says(2, &["entered at byte 200002"]);
        assert_eq!(out, "A\t0\t1\nB\t1\t2\nA\t200002\t200003\n!error\t400003\t400003\n");
    }
}

#[test]
fn a_log_with_a_bell_and_an_invalid_byte_is_not_binary() {
    let sandbox = Sandbox::new(KEYS);
    sandbox.write("logs/a.log", [b"\x07", &b"all is well\n".repeat(10)[..], b"caf\xE9 key-1"].concat());
    let out = sandbox.run(&format!("{TSV} logs")).says(2, &["not valid UTF-8 at byte 124"]);
    assert_has(&out, &["a.log\tKey\t126\t131"]);
}

#[test]
fn a_list_has_the_lines_of_grep() {
    let sandbox = Sandbox::new("");
    sandbox.write("list", "^key=\\d+$\nnote .*\n\\Afirst");
    for (end, expected) in [("\n", [(0, 5), (6, 11), (26, 32)]), ("\r\n", [(0, 5), (7, 12), (30, 36)])] {
        let text = ["first", "key=1", "a key=2", "first", "note a", ""].join(end);
        let line = |(rule, (start, end))| format!("Regex{rule}\t{start}\t{end}\n");
        let expected: String = [3, 1, 2].into_iter().zip(expected).map(line).collect();
        assert_eq!(sandbox.pipe("search -f list --format tsv", text).clean(), expected);
    }
    sandbox.write("list", "key\nkey");
    sandbox.pipe("search -f list", "key").says(0, &["`Regex2` never wins", "a list holds only regexes"]);
    sandbox.write("list", "key\n[e|E]x");
    sandbox.pipe("search -f list", "key").says(0, &["inside a class", "list:2:1", "2 | [e|E]x"]);
}
