use crate::sandbox::{RICH, RICH_PIECES, Sandbox, assert_has, json_lines, shuffled};

/// The sentences about a rule at a place.
fn why(sandbox: &Sandbox, input: &str, place: &str, rule: &str) -> String {
    sandbox.write("in.txt", input);
    let account = sandbox.run(&format!("explain g.lexgen in.txt --at {place} --rule {rule}")).clean();
    account.trim_end().rsplit("\n\n").next().unwrap().to_owned()
}

#[test]
fn a_sentence_says_what_became_of_the_rule() {
    let sandbox = Sandbox::new(RICH);
    for (input, place, rule, sentence) in [
        ("x\r\n if", "2:2", "If", r#"If (line 5) matches "if" at 2:2 and wins."#),
        ("if", "1:2", "Ident", r#"matches "if" at 1:1, but loses to If (line 5): it is written later."#),
        ("iffy", "1:1", "If", r#"loses to Ident (line 6), which matches "iffy": it is shorter."#),
        ("0", "1:1", "Int", "loses to Zero (line 10): its priority is lower, 0 against 1."),
        ("\"{if", "1:3", "If", "loses to Name (line 19): it comes later, from the mode Main."),
        (
            "elif",
            "1:3",
            "If",
            r#"would match "if" at 1:3, but no token starts there: Ident (line 6) has taken "elif" at 1:1."#,
        ),
        ("é 12x", "1:3", "Float", r#"reads "12" and dies at 1:5, where it needs [.0-9] but finds "x"."#),
        ("12", "1:1", "Float", "but the input ends."),
        ("?", "1:1", "Int", r#"cannot start at 1:1, where it needs [0-9] but finds "?"."#),
        (
            "1..",
            "1:1",
            "Float",
            r#"reads "1." at 1:1, but what follows, ".", is what its `not_followed_by` forbids."#,
        ),
        ("ab1", "1:1", "Ident", r"dies at 1:3, where `(?-u:\b)` does not hold, and it needs"),
        (
            "\"12",
            "1:2",
            "Int",
            r#"would match "12" at 1:2, but is not tried: it belongs to Main, and the lexer is in Text."#,
        ),
        ("x", "1:1", "Str", "is not tried: it belongs to Text, and the lexer is in Main."),
        ("x", "1:1", "Eof", "matches only the end of input."),
        ("x", "1:2", "Eof", "matches the end of input."),
        ("/* x", "1:1", "skip", r#"reads "/* x" and dies at 1:5"#),
    ] {
        assert_has(&why(&sandbox, input, place, rule), &[sentence]);
    }
    let sandbox = Sandbox::new(
        r#"Int = r"\{[0-9](_[0-9])?"; Any = r"\{..."; error("no") "{!"; Head = "{a" trailed_by "b";
        mode M { Text = until "{"; Call = "{" followed_by "("; }"#,
    );
    for (input, place, rule, sentence) in [
        ("{", "1:1 --mode M", "Text", "cannot start at 1:1, where the marker of its `until` starts."),
        ("{", "1:1 --mode M", "Call", "what follows, the end of input, is not the context that it needs."),
        ("{1_x", "1:1", "Int", r#"On the way to a longer match it reads "{1_" and dies at 1:4"#),
        ("{!", "1:1", "error", r#"matches "{!" at 1:1 and wins."#),
        ("{ab", "1:1", "Head", r#"matches "{a" at 1:1 and wins."#),
        ("{abc", "1:1", "Head", r#"which matches "{abc": even with the text of its `trailed_by` counted"#),
    ] {
        assert_has(&why(&sandbox, input, place, rule), &[sentence]);
    }
}

#[test]
fn the_stack_says_where_each_mode_was_entered() {
    let account = Sandbox::new(RICH).run_with("explain g.lexgen --at 2:7 --input", "x\n\"{ \"abc").clean();
    assert_has(
        &account,
        &[
            "2:7 is inside the match that starts at 2:5.",
            "  Main\n  Text   entered at 2:1 by more",
            "  Inner  entered at 2:2 by Open (line 16)\n  Text   entered at 2:4 by more",
            "Kept by `more` since 2:4",
        ],
    );
}

#[test]
fn the_place_of_each_token_gives_that_token() {
    let (sandbox, input) = (
        Sandbox::new(r#"skip r"[ \n]+|(?s)/\*.*?\*/"; Word = r"\w+" not_followed_by r"[^?]*\?\?";"#),
        shuffled(&RICH_PIECES, 3, 400),
    );
    sandbox.write("in.txt", format!("\u{FEFF}{}", input.replace('\n', "\r\n")));
    for token in json_lines(&sandbox.run("tokenize g.lexgen in.txt --format json").out).iter().step_by(12) {
        let account = sandbox
            .run(&format!("explain g.lexgen in.txt --at {}:{}", token["line"], token["column"]))
            .clean();
        assert_has(
            &account,
            &[&format!("=> {} {}..{} ", token["name"].as_str().unwrap(), token["start"], token["end"])],
        );
    }
}

#[test]
fn a_long_input_gets_a_short_account() {
    // Each `/*` is read to the end of the input in vain. That must not take quadratic time.
    let sandbox = Sandbox::new(r#"skip r"(?s)/\*.*?\*/"; Op = r"[/* ]" -> push(Main);"#);
    sandbox.write("in.txt", "/* ".repeat(30_000));
    let account = sandbox.run("explain g.lexgen in.txt --at 1:60001 --rule skip").clean();
    assert_has(&account, &["59989 more\n", "more steps", "dies at 1:90001"]);
    assert!(account.len() < 3000, "{account}");
}

#[test]
fn bad_places_are_refused() {
    let sandbox = Sandbox::new(RICH);
    sandbox.write("in.txt", "ab\nc");
    sandbox.write("latin.txt", b"a\xE9");
    sandbox.run("explain g.lexgen in.txt --at 1:4").says(2, &["no place 1:4", "ends at 1:3"]);
    sandbox.run("explain g.lexgen in.txt --at 3:1").says(2, &["the input ends at 2:2"]);
    sandbox.run("explain g.lexgen in.txt --at 0:1").says(2, &["both from 1"]);
    sandbox.run("explain g.lexgen in.txt").says(2, &["--at"]);
    sandbox.run("explain g.lexgen --at 1:1").says(2, &["no input"]);
    sandbox
        .run("explain g.lexgen in.txt --at 1:1 --rule ident")
        .says(2, &["no rule `ident`", "are `Ident`, "]);
    sandbox.run("explain g.lexgen latin.txt --at 1:1").says(2, &["not valid UTF-8 at byte 1"]);
    assert_has(&sandbox.run("explain g.lexgen latin.txt --at 1:2 --encoding latin1").clean(), &["read é"]);
}
