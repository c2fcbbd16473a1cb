use crate::sandbox::{Sandbox, WORDS, json_lines};

const TSV: &str = "tokenize g.lexgen --format tsv";
const JSON: &str = "tokenize g.lexgen --format json";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn utf16_with_a_mark_gives_the_output_of_the_clean_file() {
    let sandbox = Sandbox::new(WORDS);
    // Chunks end inside surrogate pairs.
    let text = format!("é 1\r\n{} 日", "😀a".repeat(40_000));
    let clean = sandbox.pipe(JSON, &text).clean();
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        let saved = utf16(&format!("\u{FEFF}{text}"), bytes_of);
        assert!(sandbox.pipe(JSON, &saved).clean() == clean);
        sandbox.write("in", &saved);
        assert!(
            sandbox.run(&format!("{JSON} in")).clean() == clean.replace(r#""file":"-""#, r#""file":"in""#)
        );
    }
}

#[test]
fn a_utf8_mark_counts_in_offsets_and_not_in_columns() {
    let token = &json_lines(&Sandbox::new(WORDS).pipe(JSON, "\u{FEFF}ab").clean())[0];
    assert_eq!([&token["start"], &token["end"], &token["column"]], [3, 5, 1]);
}

#[test]
fn other_encodings_are_refused_until_they_are_named() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write("old.txt", b"1 caf\xE9 2");
    let refused = sandbox.run(&format!("{TSV} old.txt"));
    assert_eq!(refused.says(2, &["old.txt is not valid UTF-8 at byte 5", "--encoding"]), "Int\t0\t1\n");
    let decoded = sandbox.run(&format!("{TSV} old.txt --encoding latin1")).clean();
    assert_eq!(decoded, "Int\t0\t1\nWord\t2\t7\nInt\t8\t9\n");
    assert_eq!(sandbox.pipe(&format!("{TSV} --encoding shift_jis"), b"\x93\xFA").clean(), "Word\t0\t3\n");
    assert_eq!(sandbox.pipe(&format!("{TSV} --encoding utf-16be"), b"\0a").clean(), "Word\t0\t1\n");
}

#[test]
fn a_mark_overrides_the_named_encoding() {
    assert_eq!(
        Sandbox::new(WORDS).pipe(&format!("{TSV} --encoding latin1"), "\u{FEFF}é").clean(),
        "Word\t3\t5\n"
    );
}

#[test]
fn nothing_is_decoded_with_loss() {
    let sandbox = Sandbox::new(WORDS);
    let late = [" ".repeat(100_000).as_bytes(), b"\x93 "].concat();
    sandbox.pipe(&format!("{TSV} --encoding shift_jis"), late).says(2, &["Shift_JIS at byte 100000"]);
    sandbox.pipe(TSV, b"\xFF\xFEa\0\x00\xD8b\0").says(2, &["UTF-16LE at byte 4"]);
    sandbox.pipe(TSV, b"\xFE\xFF\0a\0").says(2, &["UTF-16BE at byte 4"]);
    sandbox.pipe(TSV, b"ab\xE6\x97").says(2, &["standard input is not valid UTF-8 at byte 2"]);
    sandbox.pipe(TSV, b"\xEF\xBB").says(2, &["UTF-8 at byte 0"]);
    sandbox.pipe(TSV, b"\xFF\xFE\0\0a\0\0\0").says(2, &["UTF-32"]);
}

#[test]
fn empty_input_and_nul_are_ordinary() {
    let sandbox = Sandbox::new(r#"Nul = "\0"; Eof = end;"#);
    assert_eq!(sandbox.pipe(TSV, "").clean(), "Eof\t0\t0\n");
    assert_eq!(sandbox.pipe(TSV, b"\xFF\xFE").clean(), "Eof\t0\t0\n");
    assert_eq!(sandbox.pipe(TSV, "\0\0").clean(), "Nul\t0\t1\nNul\t1\t2\nEof\t2\t2\n");
}

#[test]
fn a_grammar_for_bytes_is_never_decoded() {
    let sandbox = Sandbox::for_bytes(r#"High = br"[\x80-\xFF]+"; Low = br"[\x00-\x7F]";"#);
    assert_eq!(sandbox.pipe(TSV, b"\xFF\xFEa\0").clean(), "High\t0\t2\nLow\t2\t3\nLow\t3\t4\n");
    let tokens = json_lines(&sandbox.pipe(&format!("{JSON} --lazy"), "\u{FEFF}a").clean());
    assert_eq!((&tokens[0]["text"], &tokens[1]["column"]), (&"\u{EF}\u{BB}\u{BF}".into(), &4.into()));
    assert!(sandbox.pipe("tokenize g.lexgen", "é").clean().contains(r#""\xc3\xa9""#));
    sandbox.run(&format!("{TSV} --encoding latin1")).says(2, &["#[lexer(bytes)]"]);
}

#[test]
fn a_grammar_may_be_saved_as_utf16_with_crlf() {
    let sandbox =
        Sandbox::with_grammar(utf16("\u{FEFF}pub enum T;\r\n// A comment.\r\nE = \"é\";", u16::to_le_bytes));
    assert_eq!(sandbox.pipe(TSV, "é").clean(), "E\t0\t2\n");
}
