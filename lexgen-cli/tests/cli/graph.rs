use crate::sandbox::{RICH, Sandbox, assert_has};

#[test]
fn each_stage_has_its_own_states() {
    let sandbox = Sandbox::new("");
    let states = |stage| {
        let dot = sandbox.run(&format!("graph --regex ab|cb{stage}")).clean();
        assert!(dot.starts_with("digraph {"));
        dot.lines().filter(|line| line.contains("[label=") && !line.contains("->")).count()
    };
    assert_eq!([" --stage nfa", " --stage dfa", " --stage minimal", ""].map(states), [6, 4, 3, 3]);
}

#[test]
fn the_nfa_is_drawn_even_where_the_dfa_is_too_large() {
    let sandbox = Sandbox::with_grammar(r#"#[lexer(max_states = 50)] pub enum T; Bits = r"[01]*1[01]{30}";"#);
    assert_has(&sandbox.run("graph g.lexgen --stage nfa").clean(), &[r"33\nBits"]);
    sandbox.run("graph g.lexgen").says(2, &["`Bits`", "max_states"]);
}

#[test]
fn ranges_are_readable() {
    let dot = Sandbox::for_bytes(r#"A = br"[a-z0-9_][^\n][ \t\-\xFF](?s:.)[\x00-\x7F]";"#)
        .run("graph g.lexgen")
        .clean();
    assert_has(&dot, &["[0-9_a-z]", r"any byte but \\n", r"[\\t␣\\-\\xFF]", "\"any byte\"", "\"any ASCII\""]);
}

#[test]
fn markup_in_a_pattern_stays_text() {
    let sandbox = Sandbox::new(r#"A = "\"\\<>&|`";"#);
    assert_has(
        &sandbox.run("graph g.lexgen").clean(),
        &[r#""'\"'""#, r#""'\\'""#, r#""'<'""#, r#""'&amp;'""#],
    );
    let mermaid = sandbox.run("graph g.lexgen --format mermaid").clean();
    let labels: Vec<_> = mermaid.lines().filter_map(|line| line.split('|').nth(1)).collect();
    assert_eq!(labels, [34, 92, 60, 62, 38, 124, 96].map(|code| format!("\"#39;#{code};#39;\"")));
}

#[test]
fn modes_are_drawn_apart_and_forks_ask() {
    let sandbox = Sandbox::new(RICH);
    let dot = sandbox.run("graph g.lexgen").clean();
    assert_eq!(dot.matches("subgraph cluster").count(), 3);
    assert_has(&dot, &["label=\"mode Text\"", r"\nStr -> pop", "shape=hexagon", "\"probe\", style=dashed"]);
    let mermaid = sandbox.run("graph g.lexgen --rule Float --format mermaid").clean();
    assert_has(&mermaid, &["flowchart LR", "<br>Float\")))", "<br>followed by ", "-.->|\"probe\"|"]);
    assert!(!mermaid.contains("subgraph"));
}
