//! The commands `test` and `sample`, and `equal` on grammars.

use std::fs;

use crate::sandbox::{RICH, Sandbox, WORDS, assert_has};

/// Format 1, which every release must read and, as long as it writes that format, write just so.
const SAMPLE: &[u8] = b"a\r\n\"\\\t\0\xFF\xC3\xA9\xEF\xBB\xBF? !";
const RULES: &str =
    r#"skip br"[ \r\n]"; Word = "a"; Odd = br"[^a \r\n?!]+"; error("no \"!\"") "!"; Eof = end;"#;
const STORED: &str = r#"lexgen tokens 1
Word            "a"
!skip           "\r\n"
Odd             "\"\\\t\u{0}\xffé\u{feff}"
!error          "?" NoMatch
!skip           " "
!error          "!" "no \"!\""
Eof             ""
"#;

#[test]
fn format_1_is_written_and_is_read_however_it_was_saved() {
    let sandbox = Sandbox::for_bytes(RULES);
    sandbox.write("s/a.bin", SAMPLE);
    assert_has(&sandbox.run("test g.lexgen s").says(1, &["--update"]), &["a.bin has no stored tokens"]);
    assert_has(&sandbox.run("test g.lexgen s --update").clean(), &["0 passed, 1 updated, 0 failed"]);
    assert_eq!(sandbox.read("s/a.bin.tokens"), STORED);
    let windows = format!("\u{FEFF}{}", STORED.replace('\n', "\r\n"));
    let by_hand = STORED.replace("      ", "\t").replace("é", r"\xc3\xA9").replace('\n', " \n\n");
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for stored in [STORED.trim_end().into(), by_hand.into_bytes(), windows.into_bytes(), utf16] {
        sandbox.write("s/a.bin.tokens", &stored);
        assert_eq!(sandbox.run("test g.lexgen s --update").clean(), "1 passed, 0 updated, 0 failed\n");
        assert_eq!(fs::read(sandbox.path("s/a.bin.tokens")).unwrap(), stored);
    }
}

#[test]
fn any_bytes_survive() {
    let sandbox = Sandbox::for_bytes(r#"Pair = br"(?s)..";"#);
    sandbox.write("s/all", Vec::from_iter((0..=255).flat_map(|first| [0xC2, first, first, b'\n', b'"'])));
    sandbox.write("s/empty", "");
    sandbox.run("test g.lexgen s --update").clean();
    assert!(sandbox.read("s/all.tokens").chars().all(|unit| unit == '\n' || !unit.is_control()));
    assert_eq!(sandbox.run("test g.lexgen s --lazy").clean(), "2 passed, 0 failed\n");
}

#[test]
fn a_checkout_with_other_line_ends_passes() {
    let sandbox = Sandbox::new(r#"Line = r"[a-z]+\n"; Crlf = "\r\n";"#);
    for (stored, checked_out) in [("a\nb\n", "a\r\nb\r\n"), ("a\n\r\n", "a\n\n")] {
        sandbox.write("s/a", stored);
        sandbox.run("test g.lexgen s --update").clean();
        sandbox.write("s/a", checked_out);
        sandbox.run("test g.lexgen s").says(0, &["line ends"]);
    }
}

#[test]
fn a_diff_shows_each_change_at_its_place() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write("s/in/a.txt", "if a b\nc d if2");
    sandbox.write("s/.hidden", b"\xFF");
    sandbox.run("test g.lexgen s --update").clean();
    sandbox.write("g.lexgen", format!(r#"enum T; If = r"if[0-9]?"; {WORDS}"#));
    let out = sandbox.run("test g.lexgen s").says(1, &[]);
    let lines: Vec<_> = out.lines().skip(2).map(|line| line.split_whitespace().collect::<String>()).collect();
    assert_eq!(
        lines.join(" "),
        r#"@@1:1@@ -Word"if" +If"if" !skip"" Word"a" @@2:5@@ Word"d" !skip"" -Word"if" -Int"2" +If"if2"  0passed,1failed"#
    );
    sandbox.run("test g.lexgen s/in/a.txt --update").clean();
    sandbox.write("s/in/a.txt", "if a x\nc d if2");
    assert_has(
        &sandbox.run("test g.lexgen s").out,
        &["has changed since", "@@ 1:6 @@", "-Word            \"b\"\n+Word "],
    );
}

#[test]
fn bad_files_are_reported_and_the_others_are_tested() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.run("test g.lexgen .").says(2, &["there are no samples"]);
    sandbox.run("test g.lexgen gone").says(2, &["cannot read gone"]);
    sandbox.write("s/a", "a");
    for (stored, phrase, is_replaced) in [
        ("lexgen tokens 1\n<<<<<<< HEAD\n", "a.tokens:2:1", true),
        ("lexgen tokens 1\nWord \"\\q\"", "the escapes are", true),
        ("lexgen tokens 1\nWord \"a", "no closing quote", true),
        ("lexgen tokens 1\n!error \"a\"", "needs its kind", true),
        ("lexgen tokens 2\n", "later release", false),
        ("ID=1\n", "not a file of `lexgen test`", false),
    ] {
        sandbox.write("s/a.tokens", stored);
        sandbox.run("test g.lexgen s").says(2, &[phrase]);
        assert_eq!(sandbox.run("test g.lexgen s --update").status == 0, is_replaced);
        assert_eq!(sandbox.read("s/a.tokens") != stored, is_replaced);
    }
    fs::remove_file(sandbox.path("s/a")).unwrap();
    assert_has(&sandbox.run("test g.lexgen s --update").says(1, &[]), &["a.tokens has no sample"]);
    sandbox.write("s/b", b"\xFF");
    sandbox.write("s/c", "c");
    assert_has(&sandbox.run("test g.lexgen s --update").says(2, &["b is not valid UTF-8"]), &["1 updated"]);
}

#[test]
fn samples_depend_on_the_seed_alone_and_notice_a_change() {
    let sandbox = Sandbox::new(RICH);
    let print = |seed| sandbox.run(&format!("sample g.lexgen --seed {seed}")).says(0, &["16 of 16 rules"]);
    assert!(print(1) == print(1) && print(1) != print(2));
    sandbox.run("sample g.lexgen -o s").says(0, &["16 of 16 rules"]);
    sandbox.run("test g.lexgen s --update").clean();
    sandbox.write("new.lexgen", sandbox.read("g.lexgen").replace("[.a-z]", "[a-z]"));
    assert_has(&sandbox.run("test new.lexgen s").says(1, &[]), &["+Float"]);
}

#[test]
fn sample_says_what_it_cannot_reach() {
    let sandbox =
        Sandbox::new(r#"A = r"[ab]"; B = "b" => |lex| lex.set_mode(TokenMode::M); mode M { C = "c"; }"#);
    sandbox.run("sample g.lexgen").says(0, &["1 of 3 rules", "B (line 2), C (line 2)", "without actions"]);
    assert_has(&sandbox.run("sample g.lexgen --mode M").says(0, &["A (line 2), B (line 2)\n"]), &["c"]);
}

#[test]
fn equal_compares_grammars_in_any_file() {
    let sandbox = Sandbox::new(WORDS);
    let with = |rules: &str| {
        sandbox.write("lib.rs", format!("lexer! {{ enum Token; {rules} }} lexer! {{ enum Other; }}"));
        sandbox.run("equal g.lexgen lib.rs --lexer Token")
    };
    assert_has(&with(&WORDS.replace(r"\n]+", r"\n]")).clean(), &["equal: "]);
    let different = with(&format!(r#"If = "if"; {WORDS}"#)).says(1, &[]);
    assert_has(&different, &["on the input \"if\"\n", "g.lexgen gives\n  Word ", "lib.rs gives\n  If "]);
    sandbox.run("equal lib.rs lib.rs --lexer Token --lexer Other").says(1, &[]);
    sandbox.write("no_extension", sandbox.read("g.lexgen"));
    sandbox.run("equal no_extension no_extension").clean();
    sandbox.write("a.nfa", "start: q");
    sandbox.write("bytes.lexgen", "#[lexer(bytes)] enum T;");
    sandbox.run("equal g.lexgen a.nfa").says(2, &["only with another grammar"]);
    sandbox.run("equal g.lexgen typo.lexgen").says(2, &["cannot read typo.lexgen"]);
    sandbox.run("equal g.lexgen bytes.lexgen").says(2, &["only one of the grammars"]);
    sandbox.run("equal g.lexgen").says(2, &["was given 1"]);
}

#[test]
fn equal_says_what_it_cannot_decide() {
    let compare = |first: &str, second: &str| {
        let sandbox = Sandbox::with_grammar(first);
        sandbox.write("h.lexgen", second);
        sandbox.run("equal g.lexgen h.lexgen --max-states 300")
    };
    let acting = r#"enum T; A = "a" => |lex| lex.push_mode(TMode::M); mode M { B = "b" -> pop; }"#;
    compare(acting, &acting.replace("|lex| ", "|lex|\n/* same */")).says(0, &["actions are not run"]);
    assert_has(
        &compare(acting, &acting.replace("push_", "set_")).says(2, &[]),
        &["undecided", "payloads of `A` differ"],
    );
    assert_has(
        &compare(acting, &acting.replace('B', "C")).says(1, &[]),
        &["\"b\", after Rust code has pushed the mode `M`"],
    );
    let words = r#"#[lexer(bytes)] enum T; skip " "; A = r"a\b";"#;
    compare(words, words).clean();
    assert_has(&compare(words, &words.replace("\" \"", "r\" +\"")).says(2, &[]), &["Unicode word assertion"]);
    let once = r#"enum T; A = "a" -> push(M); mode M { A = "a"; }"#;
    let always = r#"enum T; A = "a" -> push(Main);"#;
    assert_has(
        &compare(once, always).says(2, &[]),
        &["undecided: they agree on all inputs of fewer than", "--max-states"],
    );
}
