use std::io::{BufRead, BufReader, Write};

use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::{ColumnUnit, LineIndex};
use serde_json::json;

use crate::sandbox::{RICH, RICH_PIECES, Sandbox, WORDS, json_lines, repository, shuffled};

#[test]
fn each_format() {
    let sandbox = Sandbox::new(WORDS);
    let run = |format| {
        let run = sandbox.pipe(&format!("tokenize g.lexgen --format {format}"), "é 12\r\n ?b");
        run.says(1, &["1 lexical error, in standard input at byte 8: no rule matches"])
    };
    assert_eq!(run("tsv"), "Word\t0\t2\nInt\t3\t5\n!error\t8\t9\nWord\t9\t10\n");
    assert_eq!(run("count"), "3\n");
    assert_eq!(
        run("json").lines().nth(1).unwrap(),
        r#"{"file":"-","name":"Int","start":3,"end":5,"line":1,"column":3,"text":"12"}"#
    );
    let pretty = [
        r#"1:1      Word            "é""#,
        r#"1:3      Int             "12""#,
        r#"2:2      !error          "?"  no rule matches"#,
        r#"2:3      Word            "b""#,
    ];
    assert_eq!(run("pretty").lines().collect::<Vec<_>>(), pretty);
}

/// Long enough for many chunks, with stretches of skipped and of kept text longer than one.
#[test]
fn a_long_input_gives_the_tokens_and_positions_of_the_library() {
    let sandbox = Sandbox::new(RICH);
    let gaps = [" \n".repeat(150_000), format!("\"{}\"", "日\r\n".repeat(40_000))];
    let text = format!("\u{FEFF}x{}x{}{}", gaps[0], gaps[1], shuffled(&RICH_PIECES, 1, 60_000));
    let lexicon = Lexicon::new(&Grammar::from_file(sandbox.path("g.lexgen")).unwrap()).unwrap();
    let index = LineIndex::new(&text);
    let expected = lexicon.lexer(&text).spanned().map(|(item, span)| {
        let position = index.position(span.start).unwrap();
        let mut object = json!({
            "file": "-", "name": item.map_or("!error", |token| lexicon.name(token.kind())),
            "start": span.start, "end": span.end, "text": text[span],
            "line": position.line(), "column": position.column(ColumnUnit::Chars),
        });
        if let Err(error) = item {
            object["reason"] = error.to_string().replace(&format!(" at bytes {:?}", error.span()), "").into();
        }
        object
    });
    let expected: Vec<_> = expected.collect();
    assert!(expected.len() > 10_000);
    for words in ["tokenize g.lexgen --format json", "tokenize g.lexgen --format json --lazy"] {
        assert!(json_lines(&sandbox.pipe(words, &text).says(1, &["lexical errors"])) == expected, "{words}");
    }
}

#[test]
fn an_example_grammar_reads_a_real_file() {
    let sandbox = Sandbox::new("");
    let (grammar, file) =
        (repository().join("examples/grammars/rust.lexgen"), repository().join("lexgen-cli/src/main.rs"));
    let lexicon = Lexicon::new(&Grammar::from_file(&grammar).unwrap()).unwrap();
    let count = lexicon.lexer(&std::fs::read_to_string(&file).unwrap()).count();
    let output = sandbox.command("tokenize --format count").args([grammar, file]).output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(0), format!("{count}\n").into_bytes()));
}

#[test]
fn tokens_come_out_while_standard_input_is_open() {
    let sandbox = Sandbox::new(WORDS);
    let mut child = sandbox.command("tokenize g.lexgen --format tsv").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    stdin.write_all(b"a1").unwrap();
    assert_eq!(lines.next().unwrap(), "Word\t0\t1");
    stdin.write_all(b"2 b").unwrap();
    assert_eq!(lines.next().unwrap(), "Int\t1\t3");
    drop(stdin);
    assert_eq!(lines.collect::<Vec<_>>(), ["Word\t4\t5"]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn lazy_runs_a_grammar_whose_dfa_is_too_large() {
    let sandbox =
        Sandbox::with_grammar(r#"#[lexer(max_states = 500)] pub enum T; Bits = r"[01]*1[01]{30}";"#);
    let text = format!("{}1{}", shuffled(&["0", "1"], 2, 5000), "0".repeat(30));
    assert_eq!(sandbox.pipe("tokenize g.lexgen", &text).says(2, &["`Bits`", "--lazy"]), "");
    assert_eq!(sandbox.pipe("tokenize g.lexgen --lazy --format tsv", &text).clean(), "Bits\t0\t5031\n");
}

#[test]
fn actions_are_mentioned_once() {
    let sandbox = Sandbox::new(r#"A = "a" => |_| false;"#);
    sandbox.write("in", "aa");
    let run = sandbox.run("tokenize g.lexgen in in --format count");
    assert_eq!(run.err.matches("actions are not run").count(), 1);
    assert_eq!(run.says(0, &[]), "4\n");
}

#[test]
fn a_token_over_the_limit_is_refused() {
    let run = Sandbox::new(WORDS)
        .pipe("tokenize g.lexgen --format tsv --max-token-len 1000", format!("1 {}", "a".repeat(200_000)));
    assert_eq!(run.says(2, &["byte 2", "1000 bytes", "--max-token-len"]), "Int\t0\t1\n");
}

#[test]
fn bad_calls_end_with_status_2() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.run("tokenize").says(2, &["<GRAMMAR>"]);
    sandbox.run("tokenize none.lexgen").says(2, &["cannot read none.lexgen"]);
    sandbox.run("tokenize g.lexgen --format xml").says(2, &["xml"]);
    sandbox.run("tokenize g.lexgen --encoding klingon").says(2, &["klingon", "windows-1252"]);
    sandbox.run("tokenize g.lexgen --include [a").says(2, &["--include", "[a"]);
    sandbox.run("tokenize g.lexgen - -").says(2, &["only once"]);
}

#[test]
fn the_summary_has_the_line_and_column_of_the_first_error_in_every_format() {
    let sandbox = Sandbox::new(WORDS);
    let lines = shuffled(&["é", "a", " ", "\n", "\r\n", "\r", "😀"], 3, 150_000);
    for before in ["", "\u{FEFF}é", "a\r", "é\r\n 日", &lines, &"é ".repeat(100_000), &"a\n".repeat(100_000)]
    {
        let text = format!("{before}?\n?");
        let position = LineIndex::new(&text).position(before.len()).unwrap();
        let place = format!("(line {}, column {})", position.line(), position.column(ColumnUnit::Chars));
        for format in ["pretty", "tsv", "json", "count"] {
            let run = sandbox.pipe(&format!("tokenize g.lexgen --format {format}"), &text);
            run.says(1, &["2 lexical errors, the first", &place]);
        }
    }
}

#[test]
fn a_json_error_has_its_reason() {
    let run = Sandbox::new(RICH).pipe("tokenize g.lexgen --format json", "x?}");
    let reasons: Vec<_> = json_lines(&run.out).iter().map(|it| it.get("reason").cloned()).collect();
    assert_eq!(reasons, [None, Some(json!("no rule matches")), Some(json!("there is no mode to pop")), None]);
}

#[test]
fn input_takes_the_place_of_files() {
    let sandbox = Sandbox::new(WORDS);
    assert_eq!(
        sandbox.pipe("tokenize g.lexgen --format tsv --input é1", "b").clean(),
        "Word\t0\t2\nInt\t2\t3\n"
    );
    assert_eq!(sandbox.run_with("tokenize g.lexgen --input", "").clean(), "");
    sandbox.run("tokenize g.lexgen --input -a").says(1, &["in the text of `--input` at byte 0"]);
    sandbox.run("tokenize g.lexgen g.lexgen --input a").says(2, &["cannot be used with"]);
}

#[test]
fn each_input_starts_in_the_mode() {
    let sandbox = Sandbox::new(r#"A = "a" -> switch(M); mode M { B = "a" -> switch(Main); }"#);
    sandbox.write("in", "\u{FEFF}aaa");
    for lazy in ["", " --lazy"] {
        let out = sandbox.run(&format!("tokenize g.lexgen in in --format tsv --mode M{lazy}")).clean();
        assert_eq!(out, "in\tB\t3\t4\nin\tA\t4\t5\nin\tB\t5\t6\n".repeat(2));
    }
    sandbox.run("tokenize g.lexgen --mode N").says(2, &["unknown mode `N`", "`Main`, `M`"]);
}

#[test]
fn an_unclosed_mode_is_named_with_where_it_was_entered() {
    let reason = "the mode `Text` was entered at byte 2";
    let out = Sandbox::new(RICH)
        .pipe("tokenize g.lexgen --format json", "x\n\"abc")
        .says(1, &[reason, "(line 2, column 1)"]);
    assert!(json_lines(&out)[1]["reason"].as_str().unwrap().ends_with(reason));
}
