use crate::sandbox::{RICH, RICH_PIECES, Sandbox, json_lines, shuffled};

#[test]
fn each_item_has_the_mode_in_which_it_starts() {
    let sandbox = Sandbox::new(RICH);
    let run = |options| sandbox.pipe(&format!("tokenize g.lexgen {options}"), "\"a{ if}b\" x").clean();
    assert_eq!(
        run("--format tsv --skipped --modes"),
        "Open\t0\t3\tMain\n!skip\t3\t4\tInner\nName\t4\t6\tInner\nClose\t6\t7\tInner\nStr\t7\t9\tText\n\
         !skip\t9\t10\tMain\nIdent\t10\t11\tMain\nEof\t11\t11\tMain\n"
    );
    assert_eq!(run("--modes").lines().nth(1), Some("1:5      Inner       Name            \"if\""));
    assert_eq!(json_lines(&run("--modes --format json"))[3]["mode"], "Text");
    assert_eq!(run("--skipped --format count"), "6\n");
}

#[test]
fn skipped_text_fills_the_gaps_and_changes_no_token() {
    for options in ["", "#[lexer(search)]"] {
        let sandbox = Sandbox::with_grammar(format!("{options} enum Token; {RICH}"));
        // The input is longer than one chunk.
        let input = shuffled(&RICH_PIECES, 1, 50_000);
        let [plain, all] =
            ["", " --skipped"].map(|it| sandbox.pipe(&format!("tokenize g.lexgen --format tsv{it}"), &input));
        assert!(all.out.lines().filter(|line| !line.starts_with("!skip")).eq(plain.out.lines()));
        assert_eq!((all.status, all.err), (plain.status, plain.err));
        let end = all.out.lines().fold("0", |end, line| {
            let fields: Vec<_> = line.split('\t').collect();
            assert_eq!(fields[1], end);
            fields[2]
        });
        assert_eq!(end, input.len().to_string());
    }
}
