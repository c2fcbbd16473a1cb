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

#[test]
fn a_name_that_graphviz_would_refuse_is_cut_short() {
    let edges: String = (0..4000).map(|n| format!("a x s{n}\n")).collect();
    let dot = with_file("a.nfa", format!("start: a\n{edges}"))
        .run("graph a.nfa --stage dfa")
        .says(0, &["cut short"]);
    assert_has(&dot, &["{s0,s1,", "s3999}"]);
    assert!(dot.len() < 500, "{dot}");
}

#[test]
fn a_graph_beyond_the_limits_of_mermaid_or_latex_gets_a_warning() {
    let chain = |edges: usize, name: &str| {
        let lines: String = (0..edges).map(|n| format!("{name}{n} a {name}{}\n", n + 1)).collect();
        with_file("a.nfa", format!("start: {name}0\n{lines}"))
    };
    for command in ["graph a.nfa --stage nfa", "convert a.nfa --to nfa"] {
        // The arrow to the start is an edge too.
        chain(499, "q").run(&format!("{command} --format mermaid")).clean();
        chain(500, "q").run(&format!("{command} --format mermaid")).says(0, &["501 edges", "maxEdges"]);
        chain(50, &"q".repeat(1000)).run(&format!("{command} --format mermaid")).says(0, &["maxTextSize"]);
        chain(500, "q").run(&format!("{command} --format tikz")).says(0, &["cm across"]);
    }
}

/// `.ci/pictures` has LaTeX draw these.
#[test]
fn tikz_has_each_state_in_a_place_of_its_own_and_no_markup_of_the_user() {
    let sandbox = with_file("a.nfa", "start: q0\naccept: '\\\\input{x}%'\nq0 $,ε '\\\\input{x}%' r\nr 日 q0");
    sandbox.run("graph a.nfa --stage nfa -o a.tex").clean();
    let tikz = sandbox.read("a.tex");
    assert_eq!(sandbox.run("convert a.nfa --to nfa --format tikz").clean(), tikz);
    assert_has(&tikz, &["state, initial]", "state, accepting", "$q_{0}$", r"\varepsilon", "U+65E5"]);
    assert!(!tikz.contains(r"\input") && tikz.contains(r"\{x\}\%"), "{tikz}");
    let places = tikz.split(" at (").skip(1).map(|rest| rest.split(')').next().unwrap());
    assert_eq!(
        (places.collect::<std::collections::HashSet<_>>().len(), tikz.matches(" edge").count()),
        (3, 3)
    );
}
