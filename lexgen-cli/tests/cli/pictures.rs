//! Graphs of automaton files, and `graph -o`.

use std::fs;

use crate::paper::{ENDS_IN_01, with_file};
use crate::sandbox::{Run, assert_has, repository};

#[test]
fn a_graph_has_every_start_and_the_users_names() {
    let sandbox = with_file("a.nfa", "start: p '\"<q>'\naccept: p\np a,b,ε '\"<q>'");
    let dot = sandbox.run("graph a.nfa --stage nfa").clean();
    assert_has(
        &dot,
        &["start0 -> s0_0", "start0_1 -> s0_1", r#"label="\"<q>""#, "label=\"ε,a,b\"", "doublecircle"],
    );
    assert_eq!(sandbox.run("convert a.nfa --to nfa --format dot").clean(), dot);
    let mermaid = sandbox.run("convert a.nfa --to nfa --format mermaid").clean();
    assert_has(&mermaid, &["((\"#34;#60;q#62;\"))", "(((\"p\")))"]);
}

#[test]
fn the_extension_of_the_output_chooses_the_language() {
    let sandbox = with_file("a.nfa", ENDS_IN_01);
    for (output, format) in [("g.dot", "dot"), ("g.mmd", "mermaid"), ("g.md --format mermaid", "mermaid")] {
        assert_eq!(sandbox.run(&format!("graph a.nfa -o {output}")).clean(), "");
        let expected = sandbox.run(&format!("graph a.nfa --format {format}")).clean();
        assert_eq!(sandbox.read(output.split(' ').next().unwrap()), expected);
    }
    sandbox.run("graph a.nfa -o g.jpg").says(2, &["`.jpg`", ".png"]);
    sandbox.run("graph a.nfa -o g.svg --format mermaid").says(2, &["cannot draw Mermaid"]);
    sandbox.run("graph a.nfa -o a.nfa --format dot").says(2, &["choose another output"]);
    sandbox.run("graph --regex [ab]*a[ab]{10} -o g.svg").says(2, &["4097 edges"]);
}

#[test]
fn without_graphviz_the_error_says_how_to_get_it() {
    let sandbox = with_file("a.nfa", ENDS_IN_01);
    let run = Run::of(sandbox.command("graph a.nfa -o g.svg").env("PATH", sandbox.path("none")), b"");
    run.says(2, &["needs Graphviz", "apt install graphviz"]);
    assert!(!sandbox.path("g.svg").exists());
}

/// A script stands in for `dot`, so that the test needs no Graphviz.
#[cfg(unix)]
#[test]
fn a_picture_is_what_dot_prints_unless_it_fails() {
    use std::os::unix::fs::symlink;

    let sandbox = with_file("a.nfa", ENDS_IN_01);
    // A link, since a script that was just written cannot always be run while other tests start processes.
    symlink(repository().join("lexgen-cli/tests/cli/fake-dot"), sandbox.path("dot")).unwrap();
    let graph = |words| Run::of(sandbox.command(words).env("PATH", sandbox.path("")), b"");
    graph("graph a.nfa -o g.SVG").clean();
    assert_eq!(sandbox.read("g.SVG"), format!("-Tsvg\n{}", sandbox.run("graph a.nfa").clean()));
    sandbox.write("g.png", "old");
    graph("graph a.nfa -o g.png").says(2, &["`dot` of Graphviz failed", "no such format"]);
    assert_eq!(sandbox.read("g.png"), "old");
}

#[test]
fn the_pictures_of_the_manual_have_the_states_and_edges_of_the_graphs() {
    let sandbox = with_file("ends.nfa", ENDS_IN_01);
    let pictures = [
        ("ends-nfa", "ends.nfa --stage nfa"),
        ("ends-dfa", "ends.nfa --stage dfa"),
        ("textbook-nfa", "--regex (a|b)*abb --textbook --stage nfa"),
    ];
    for (name, source) in pictures {
        let picture = fs::read_to_string(repository().join(format!("docs/images/{name}.svg"))).unwrap();
        let dot = sandbox.run(&format!("graph {source}")).clean();
        let labels =
            dot.split("label=\"").skip(1).map(|rest| format!(">{}<", rest.split('"').next().unwrap()));
        labels.for_each(|label| assert_has(&picture, &[&label]));
        assert_eq!(picture.matches("class=\"edge\"").count(), dot.matches("->").count());
    }
}
