//! The labels of edges that read text.

use regex::Regex;

use crate::paper::Paper;
use crate::sandbox::{Sandbox, assert_has};

/// The label of the first edge of the NFA.
fn label(class: &str) -> String {
    let account = Sandbox::new("").run_with("explain --regex", class).clean();
    account.lines().nth(1).unwrap().trim_start_matches("  0  ").trim_end_matches(" → 1").to_owned()
}

#[test]
fn a_class_is_one_edge_unless_bytes_are_asked_for() {
    let sandbox = Sandbox::new("");
    assert!(sandbox.run(r"explain --regex \w+").clean().lines().count() < 30);
    let states = |flags| {
        sandbox.run(&format!("graph --regex \"[^\"]*\"{flags}")).clean().matches("[label=\"M").count()
    };
    assert_eq!([states(""), states(" --bytes")], [3, 10]);
    assert_has(&sandbox.run("explain --regex é+ --input éé").clean(), &["read é  D1", "=> Match 0..4"]);
    assert_has(&sandbox.run("explain --regex é+ --input é --bytes").clean(), &[r"read \xC3", r"read \xA9"]);
}

#[test]
fn a_class_keeps_its_short_name() {
    let classes =
        [r"\w", r"\W", r"\d", r"\s", r"\S", r#"[^"]"#, r#"[^\s"]"#, r"\p{Greek}", r"\P{Han}", "[α-ω]", "é"];
    let sums = [r"[\p{XID_Start}_]", r"[\p{L}\p{N}\-]", r"[\w--i]", r"[\w--\d]", r"[\w--é]", r"[^\w\s]"];
    classes.iter().chain(&sums).for_each(|class| assert_eq!(label(class), *class));
    let others = [".", "(?s).", "[[:ascii:]]", "[ \t]", "ε", r"\u{301}", r"\u{202E}"].map(label);
    assert_eq!(others, [r"[^\n]", "any character", "any ASCII", r"[\t␣]", "'ε'", r"\u{301}", r"\u{202E}"]);
    let scattered: String = ('\u{4E00}'..).step_by(2).take(100).collect();
    assert!(label(&format!("[{scattered}]")).ends_with("…] (100 characters)"));
}

#[test]
fn a_written_class_has_exactly_the_characters_of_the_regex() {
    let sample: String = ('\0'..'\u{100}').chain(('\u{100}'..'\u{20000}').step_by(61)).collect();
    let members =
        |class: &str| Regex::new(&format!("(?:{class})+")).unwrap().replace_all(&sample, "").into_owned();
    let classes = [
        r"[\w&&\p{Greek}]",
        r"[^\w\-&~]",
        r"(?i)[\p{Lu}--a-f]",
        r"[\p{L}\p{N}--0aé]",
        r"[\s\d,\]\[\^\\]",
        r"[\x{D000}-\x{F000}]",
        r"[\W~~\p{P}]",
        r"[\s\S]",
    ];
    for class in classes {
        let edges = Paper::converted(&Sandbox::new(""), &format!("--regex {class}")).edges;
        assert!(edges.len() == 1 && members(&edges[0][1]) == members(class), "{class}: {edges:?}");
    }
}

#[test]
fn keywords_are_taken_out_of_the_class_of_names() {
    let sandbox = Sandbox::new(r#"If = "if"; Name = r"\p{Alphabetic}\w*" not_followed_by r"\d";"#);
    let account = sandbox.run("explain g.lexgen").clean();
    assert_has(&account, &[r"[\p{Alphabetic}--i]", r"[\w--f]", r"followed by \d ?"]);
}
