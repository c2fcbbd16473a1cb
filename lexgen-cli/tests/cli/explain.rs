use crate::sandbox::{RICH, RICH_PIECES, Sandbox, assert_has, shuffled};

#[test]
fn a_regex_may_match_empty_or_nothing() {
    let sandbox = Sandbox::new("");
    assert_has(
        &sandbox.run("explain --regex a*").clean(),
        &["= D0, new, accepts Match", "Minimal DFA: 1 state\n"],
    );
    assert_has(&sandbox.run("explain --regex a[^\\s\\S]").clean(), &["dead = {D0", "Minimal DFA: 0 states"]);
    assert_has(
        &sandbox.run("explain --regex a* --input b").clean(),
        &["a token cannot be empty", "=> !error 0..1"],
    );
    assert_has(&sandbox.run_with("explain --regex a* --input", "").clean(), &["start  D0  accepts Match"]);
}

#[test]
fn modes_and_rules_can_be_selected() {
    let sandbox = Sandbox::new(RICH);
    assert_has(
        &sandbox.run("explain g.lexgen").clean(),
        &["== mode Main ==", "== mode Text ==", "== mode Inner =="],
    );
    let text = sandbox.run("explain g.lexgen --mode Text").clean();
    assert!(text.contains("accepts Open -> push(Inner)") && !text.contains("Ident"));
    let float = sandbox.run("explain g.lexgen --mode Inner --rule Float").clean();
    assert_has(&float, &["not_followed_by → ", r"asks: followed by [\.a-z] ?"]);
    assert!(!float.contains("Int"));
    assert_has(
        &sandbox.run("explain g.lexgen --rule Ident").clean(),
        &[r"ε if (?-u:\b)", r"asks: at (?-u:\b) ?"],
    );
    assert_has(&sandbox.run("explain g.lexgen --rule Int --input 0").clean(), &["=> Int 0..1"]);
}

#[test]
fn a_lazy_pattern_with_a_context_is_explained() {
    let sandbox = Sandbox::new(r#"A = r"(?:a|ab)c??b*?" followed_by r"[bc]\b";"#);
    assert_has(&sandbox.run("explain g.lexgen").clean(), &["unless it matches later"]);
}

#[test]
fn bad_requests_are_refused() {
    let sandbox = Sandbox::new(RICH);
    sandbox.run("explain g.lexgen --mode Txet").says(2, &["unknown mode `Txet`", "`Text`"]);
    sandbox.run("explain g.lexgen --mode Text --rule Int").says(2, &["the mode `Text` has no rule `Int`"]);
    sandbox.run("explain --regex a(").says(2, &["unclosed group"]);
    sandbox.run("explain g.lexgen --regex a").says(2, &["cannot be used with"]);
    sandbox.run("explain").says(2, &["GRAMMAR"]);
    sandbox.run_with("explain g.lexgen --input", &"a".repeat(2001)).says(2, &["at most 2000"]);
}

#[test]
fn a_scan_says_why_the_winner_won() {
    let sandbox = Sandbox::new(RICH);
    let scan =
        |mode, input| sandbox.run_with(&format!("explain g.lexgen --mode {mode} --input"), input).clean();
    assert_has(
        &scan("Main", "if"),
        &[r#"If (line 5) matches "if" and wins."#, r#""if" and loses: it is written later."#],
    );
    assert_has(&scan("Main", "iffy"), &[r#"If (line 5) matches "if" and loses: it is shorter."#]);
    assert_has(&scan("Main", "0"), &["loses: its priority is lower, 0 against 1."]);
    assert_has(&scan("Inner", "if"), &["loses: it comes later, from the mode Main.", "=> Name 0..2"]);
    assert_has(&scan("Main", "1.."), &[r#"Float (line 8) matches "1.", but its context rules that out."#]);
    let fallback = Sandbox::new(r#"A = "a"; B = "abc";"#).run("explain g.lexgen --input abd").clean();
    assert_has(&fallback, &["read d  dead\n  Falls back from byte 2 to byte 1"]);
}

/// The account comes from a scanner of its own, so it is held to the real one.
#[test]
fn a_scan_gives_the_tokens_of_tokenize() {
    let sandbox = Sandbox::new(RICH);
    for seed in 0..40 {
        let mark = if seed % 8 == 0 { "\u{FEFF}" } else { "" };
        let input = format!("{mark}{}", shuffled(&RICH_PIECES, seed, 2 * seed as usize));
        let account = sandbox.run_with("explain g.lexgen --input", &input).clean();
        let results = account.lines().filter_map(|line| line.strip_prefix("  => "));
        let tokens =
            results.map(|line| line.split(' ').take(2).collect::<Vec<_>>().join("\t").replace("..", "\t"));
        let tokens: Vec<_> = tokens.filter(|it| !it.starts_with("skip") && !it.starts_with("more")).collect();
        let real = sandbox.pipe("tokenize g.lexgen --format tsv", &input).out;
        assert_eq!(tokens, real.lines().collect::<Vec<_>>(), "{input:?}");
    }
}

#[test]
fn until_asks_a_probe_at_each_character() {
    let sandbox = Sandbox::new(r#"Open = "{{" not_followed_by "!"; Text = until "{{";"#);
    assert_has(
        &sandbox.run("explain g.lexgen --rule Text").clean(),
        &["unless → ", r"asks: followed by (?:\{\{) ?"],
    );
    assert_has(&sandbox.run("graph g.lexgen --stage nfa").clean(), &["\"unless\", style=dashed"]);
    assert_has(&sandbox.run("explain g.lexgen --input é{x{{").clean(), &["=> Text 0..4", "=> Open 4..6"]);
}

#[test]
fn a_scan_ends_and_begins_as_tokenize_does() {
    let sandbox = Sandbox::with_grammar(
        r#"#[lexer(keep_bom)] pub enum T; Mark = "\u{FEFF}"; A = "a" -> push(Closing); B = "b" -> push(Open);
        mode Closing: Main { Closed = end -> pop; } mode Open: Main {}"#,
    );
    for (input, expected) in [("\u{FEFF}aa", "Mark A A Closed Closed"), ("baa", "B A A Closed Closed !error")]
    {
        let account = sandbox.run_with("explain g.lexgen --input", input).clean();
        let told = account.lines().filter_map(|line| line.strip_prefix("  => ")?.split(' ').next());
        assert_eq!(told.collect::<Vec<_>>().join(" "), expected);
        let real = sandbox.pipe("tokenize g.lexgen --format tsv", input).out;
        assert_eq!(
            Vec::from_iter(real.lines().filter_map(|line| line.split('\t').next())).join(" "),
            expected
        );
    }
}
