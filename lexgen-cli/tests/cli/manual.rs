//! Keeps the manual true to the command.

use std::fs;

use crate::sandbox::{Sandbox, assert_has, repository};

fn page(name: &str) -> String {
    fs::read_to_string(repository().join("docs").join(name)).unwrap().replace("\r\n", "\n")
}

/// Runs each `$ lexgen` line of a page. What follows it must be its output, with `...` for a gap.
/// The output of `$ cat FILE` becomes that file.
fn replay(name: &str) {
    let (sandbox, page, mut commands) = (Sandbox::new(""), page(name), 0);
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    for exchange in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let (command, shown) = exchange.split_once('\n').unwrap();
        if let Some(file) = command.strip_prefix("cat ") {
            sandbox.write(file, format!("{shown}\n"));
            continue;
        }
        let run = sandbox.run(&command.strip_prefix("lexgen ").unwrap().replace('\'', ""));
        let is_negative = shown.starts_with("different:") || shown.ends_with("1 failed");
        let output = if is_negative { run.says(1, &[]) } else { run.clean() };
        let mut rest = output.as_str();
        for part in shown.split("...").map(|part| part.trim_matches('\n')) {
            assert_has(rest, &[part]);
            rest = &rest[rest.find(part).unwrap() + part.len()..];
        }
        assert!(shown.contains("...") || output.trim_end() == shown, "{command} prints more:\n{output}");
        commands += 1;
    }
    assert!(commands > 1);
}

#[test]
fn the_quoted_output_is_real() {
    replay("automata.md");
    replay("cli.md");
    replay("debugging.md");
    replay("search.md");
    replay("testing.md");
}

#[test]
fn the_pictures_have_the_edges_of_the_graphs() {
    for stage in ["nfa", "minimal"] {
        let picture = page(&format!("images/automata-{stage}.svg")).replace("&#45;&gt;", " -> ");
        let dot = Sandbox::new("").run(&format!("graph --regex (a|b)*abb --stage {stage}")).clean();
        let edges = dot.lines().filter(|line| line.contains("->"));
        let edges: Vec<_> = edges.map(|line| line.split(['[', ';']).next().unwrap().trim()).collect();
        assert_has(&picture, &edges);
        assert_eq!(picture.matches("class=\"edge\"").count(), edges.len());
    }
}

#[test]
fn every_flag_is_in_the_reference() {
    let (sandbox, reference) = (Sandbox::new(""), page("cli.md") + &page("testing.md"));
    for command in [
        "test", "sample", "tokenize", "search", "check", "generate", "lalrpop", "explain", "graph",
        "convert", "apply", "accepts", "equal",
    ] {
        let help = sandbox.run(&format!("{command} -h")).clean();
        let flags = help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help");
        assert_has(&reference, &flags.collect::<Vec<_>>());
    }
}
