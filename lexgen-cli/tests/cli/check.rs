use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has, json_lines};

const JSON: &str = "check g.lexgen --format json";

fn report(sandbox: &Sandbox) -> Value {
    json_lines(&sandbox.run(JSON).clean()).remove(0)
}

#[test]
fn sizes_leave_out_the_dead_state() {
    let sandbox = Sandbox::new(r#"A = r"ab|cb";"#);
    let report = report(&sandbox);
    assert_eq!([&report["dfa_states"], &report["minimal_states"], &report["byte_classes"]], [4, 3, 3]);
    assert!(report["nfa_states"].as_u64() >= Some(6) && report["table_bytes"].as_u64() > Some(256));
    assert_has(
        &sandbox.run("check g.lexgen").clean(),
        &["minimal states         3", "mode Main cannot match \"a\""],
    );
}

#[test]
fn all_errors_show_their_source_lines() {
    let sandbox = Sandbox::new("A = r\"é(\";\ninclude \"more.lexgen\";");
    sandbox.write("more.lexgen", "B = \"b\" -> push(Nowhere);");
    let lines =
        ["g.lexgen:2:8", "2 | A = r\"é(\";\n  |        ^", "more.lexgen:1:17", "help: the modes are `Main`"];
    assert_eq!(sandbox.run("check g.lexgen").says(2, &lines), "");
    let errors = &json_lines(&sandbox.run(JSON).says(2, &[]))[0]["diagnostics"];
    assert_eq!([&errors[1]["level"], &errors[1]["file"]], ["error", "more.lexgen"]);
    assert_eq!([&errors[0]["line"], &errors[0]["column"]], [2, 8]);
}

#[test]
fn a_warning_shows_both_rules_and_is_no_failure() {
    let sandbox = Sandbox::new("Word = r\"[a-z]+\";\nIf = \"if\";");
    sandbox
        .run("check g.lexgen")
        .says(0, &["warning: `If` never wins", "3 | If", "2 | Word", "this rule wins"]);
    assert_eq!(json_lines(&sandbox.run(JSON).says(0, &[]))[0]["diagnostics"][0]["level"], "warning");
}

#[test]
fn a_truncated_grammar_is_an_error_wherever_it_ends() {
    let grammar = "enum T;\n\tmode É { A = \"é\" -> pop; }";
    for (len, _) in grammar.char_indices().filter(|&(len, _)| !(7..=9).contains(&len)) {
        Sandbox::with_grammar(&grammar[..len]).run("check g.lexgen").says(2, &["error", "g.lexgen"]);
    }
}

#[test]
fn the_unmatched_input_is_shortest_and_fails_to_tokenize() {
    let cases = [
        (r#"A = r"[a-y]+";"#, "z"),
        (r#"A = r"[^~\x01]";"#, "~"),
        (r#"A = r".";"#, "\n"),
        (r#"A = r"[\x00-\x7F]";"#, "ª"),
        (r#"A = r"[^😀]";"#, "😀"),
        (r#"A = r"(?s)^.";"#, "aa"),
        (r#"A = r"[^x]"; X = "x" not_followed_by "yz";"#, "xyz"),
    ];
    for (rules, unmatched) in cases {
        let sandbox = Sandbox::new(rules);
        assert_eq!(report(&sandbox)["modes"][0]["unmatched"], unmatched, "{rules}");
        sandbox.pipe("tokenize g.lexgen", unmatched).says(1, &["no rule matches"]);
    }
    let bytes = Sandbox::for_bytes(r#"A = br"[^\xF0]";"#);
    assert_has(&bytes.run("check g.lexgen").clean(), &[r#"cannot match "\xf0""#]);
}

#[test]
fn a_proof_is_told_from_a_search() {
    let sandbox = Sandbox::new(
        r#"A = r"[^x]"; X = "x" -> push(M);
        mode M { A = r"[^x]"; X = "x" followed_by "y"; Y = "x"; }"#,
    );
    let mode = |name, is_total| json!({ "name": name, "unmatched": null, "matches_everything": is_total });
    assert_eq!(report(&sandbox)["modes"], json!([mode("Main", true), mode("M", false)]));
    let phrases = [
        "mode Main matches every input\n",
        "mode M matches every input of up to",
        "longer ones were not tried",
    ];
    assert_has(&sandbox.run("check g.lexgen").clean(), &phrases);
}

/// The rules of the one slow path, which must have this in its reason.
#[track_caller]
fn slow_rules(rules: &str, phrase: &str) -> Vec<String> {
    let paths = report(&Sandbox::new(rules))["slow_paths"].take();
    assert_eq!(paths.as_array().unwrap().len(), 1, "{paths}");
    assert_has(paths[0]["reason"].as_str().unwrap(), &[phrase]);
    serde_json::from_value(paths[0]["rules"].clone()).unwrap()
}

#[test]
fn rules_that_look_far_ahead_are_named_as_slow() {
    let quick = r#"Near = "x" followed_by "y"; Word = r"\b[a-w]+\b"; Line = until "\n";"#;
    assert_eq!(report(&Sandbox::new(quick))["slow_paths"], json!([]));
    for rules in [r#"Far = "a" followed_by "bc"; Plain = "a";"#, r#"Text = until "{{"; Open = "{{";"#] {
        assert_eq!(report(&Sandbox::new(rules))["slow_paths"], json!([]), "{rules}");
    }
    let far = r#"Far = "a" followed_by "bc" -> push(M); Plain = "a"; mode M { B = "bc" -> pop; }"#;
    assert_eq!(slow_rules(far, "context"), ["Far"]);
    assert_has(
        &Sandbox::new(far).run("check g.lexgen").clean(),
        &["\noff the fast path: `Far`: the context"],
    );
    assert_eq!(slow_rules(r#"skip until r"<\s*/"; Open = "<";"#, "`until`").len(), 1);
}

#[test]
fn rules_that_overflow_the_fast_table_are_named_as_slow() {
    assert_eq!(slow_rules(r#"Int = r"[0-9]+"; Big = r"[ab]*a[ab]{14}";"#, "states"), ["Big"]);

    let letters = String::from_iter(('一'..).take(300).map(|it| format!("L{} = \"{it}\";", u32::from(it))));
    let rare = slow_rules(&format!(r#"Int = r"[0-9]+"; {letters} Text = r"'[^']*'";"#), "kinds of character");
    assert!((40..70).contains(&rare.len()) && rare[0] != "Int" && rare.last().unwrap() == "Text", "{rare:?}");

    let mode = |n| format!(r#"In = "<{n}>" -> push(M{n}); mode M{n}: Main {{ Out{n} = "/{n}" -> pop; }}"#);
    let modes =
        slow_rules(&format!(r#"Name = r"[a-z]+"; {}"#, String::from_iter((0..60).map(mode))), "in `M");
    assert_eq!([&modes[0], &modes[1], modes.last().unwrap()], ["Name", "In", "Out59"]);
    assert!(!modes.contains(&"Out0".to_owned()));
}
