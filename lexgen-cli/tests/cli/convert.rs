use std::collections::HashSet;

use regex::Regex;
use serde_json::{Value, json};

use crate::paper::{ENDS_IN_01, Paper, with_file, words};
use crate::sandbox::{Sandbox, assert_has, shuffled};

/// Example 3.15 of *Compilers*, by Aho, Sethi and Ullman.
#[test]
fn the_dragon_book_example() {
    let edges = "0 ε 1,0 ε 7,1 ε 2,1 ε 4,2 a 3,3 ε 6,4 b 5,5 ε 6,6 ε 1,6 ε 7,7 a 8,8 b 9,9 b 10";
    let sandbox = with_file("book.nfa", format!("start: 0\naccept: 10\n{}", edges.replace(',', "\n")));
    let [a, b, c, d, e] =
        ["{0,1,2,4,7}", "{1,2,3,4,6,7,8}", "{1,2,4,5,6,7}", "{1,2,4,5,6,7,9}", "{1,2,4,5,6,7,10}"];
    let rows = [(a, b, c), (b, b, d), (c, b, c), (d, b, e), (e, b, c)];
    let moves = rows.map(|(from, on_a, on_b)| [format!("{from} a {on_a}"), format!("{from} b {on_b}")]);
    for source in ["book.nfa", "--regex (a|b)*abb --textbook"] {
        let nfa = Paper::converted(&sandbox, &format!("{source} --to nfa"));
        assert_eq!((nfa.names.len(), nfa.lines().join(",").as_str()), (11, edges));
        assert_eq!([nfa.starts, nfa.finals], [["0"], ["10"]]);
        let dfa = Paper::converted(&sandbox, &format!("{source} --to dfa"));
        assert_eq!(dfa.lines(), moves.concat());
        assert_eq!([dfa.starts, dfa.finals], [[a], [e]]);
        let minimal = Paper::converted(&sandbox, &format!("{source} --to minimal"));
        assert_eq!(minimal.names, ["{0,1,2,4,5,6,7}", b, d, e]);
        let account = sandbox.run(&format!("explain {source}")).clean();
        assert_has(
            &account,
            &["NFA: 11 states", "DFA: 5 states", &format!("{a} and {c} merge"), "Minimal DFA: 4"],
        );
    }
}

#[test]
fn json_has_names_members_and_transitions() {
    let sandbox = with_file("a.nfa", ENDS_IN_01);
    let dfa: Value =
        serde_json::from_str(&sandbox.run("convert a.nfa --to dfa --format json").clean()).unwrap();
    let states = json!([
        {"name": "{q0}", "accepts": false, "members": ["q0"]},
        {"name": "{q0,q1}", "accepts": false, "members": ["q0", "q1"]},
        {"name": "{q0,q2}", "accepts": true, "members": ["q0", "q2"]},
    ]);
    assert_eq!((&dfa["states"], &dfa["start"]), (&states, &json!("{q0}")));
    assert_eq!(dfa["transitions"][0], json!({"from": "{q0}", "symbol": "0", "to": "{q0,q1}"}));
}

#[test]
fn the_dead_state_is_left_out_unless_complete() {
    let sandbox = with_file("a.nfa", "start: q0\naccept: q2\nq0 ε q1\nq1 a q2\nq2 b q2");
    assert_eq!(Paper::converted(&sandbox, "a.nfa").lines(), ["{q0,q1} a {q2}", "{q2} b {q2}"]);
    let complete = ["{q0,q1} a {q2}", "{q0,q1} b {}", "{q2} a {}", "{q2} b {q2}", "{} a {}", "{} b {}"];
    assert_eq!(Paper::converted(&sandbox, "a.nfa --complete").lines(), complete);
    sandbox.run("convert a.nfa --to nfa --complete").says(2, &["`--complete` is for"]);

    sandbox.write("full.nfa", ENDS_IN_01);
    assert_eq!(Paper::converted(&sandbox, "full.nfa --complete").names.len(), 3);
    sandbox.write("trap.nfa", "start: p\naccept: p\np a p\np b trap\ntrap a,b trap");
    assert_eq!(Paper::converted(&sandbox, "trap.nfa --to minimal").names, ["{p}"]);
    assert_eq!(Paper::converted(&sandbox, "trap.nfa --to minimal --complete").names, ["{p}", "{trap}"]);
    sandbox.write("none.nfa", "start: p\np a q");
    assert_eq!(Paper::converted(&sandbox, "none.nfa --to minimal").names, ["{p,q}"]);
    assert_eq!(Paper::converted(&sandbox, "none.nfa --to minimal --complete").lines(), ["{p,q} a {p,q}"]);
}

#[test]
fn several_starts_make_one_closure() {
    let sandbox = with_file("a.nfa", "start: q10 q2\naccept: q3\nq2 eps q3");
    assert_eq!(Paper::converted(&sandbox, "a.nfa").starts, ["{q2,q3,q10}"]);
}

#[test]
fn minimal_dfas_have_the_known_sizes() {
    let sandbox = Sandbox::new("");
    for style in ["", " --textbook"] {
        let size = |regex: &str, to| {
            Paper::converted(&sandbox, &format!("--regex {regex} --to {to}{style}")).names.len()
        };
        assert_eq!(size("(0|1)(0|1)", "minimal"), 3);
        for n in 1..=8 {
            let regex = format!("(a|b)*a(a|b){{{}}}", n - 1);
            assert_eq!(size(&regex, "minimal"), 1 << n);
            assert!(size(&regex, "nfa") <= 5 * n + 5);
        }
    }
}

/// A regex of `size` leaves, with `repeats` as its postfix operators.
fn random_regex(seed: u64, size: usize, repeats: &[&str]) -> String {
    let pick =
        |pieces: &[&str], salt| shuffled(pieces, seed.wrapping_mul(31).wrapping_add(salt), 2 * size + 1);
    let choose = |pieces: &[&str], salt| {
        pieces[pick(&["a", "bb", "ccc", "ddddddd"], salt).len() % pieces.len()].to_owned()
    };
    let left = 1 + seed as usize % size.max(2).saturating_sub(1);
    let part = |salt, size| random_regex(seed.wrapping_mul(7).wrapping_add(salt), size, repeats);
    let body = match size {
        1 => choose(&["a", "b", "é", "ε", "a"], 0),
        _ => format!("({}{}{})", part(1, left), choose(&["|", ""], 1), part(2, size - left)),
    };
    body + &choose(repeats, 2)
}

#[test]
fn a_textbook_nfa_has_at_most_two_states_for_each_symbol_and_operator() {
    let sandbox = Sandbox::new("");
    for seed in 0..30 {
        let regex = random_regex(seed, 1 + seed as usize % 8, &["", "*"]);
        let nfa = Paper::converted(&sandbox, &format!("--regex {regex} --textbook --to nfa"));
        assert!(nfa.names.len() <= 2 * regex.chars().filter(|it| !"()".contains(*it)).count(), "{regex}");
        assert!(
            nfa.edges.iter().all(|[from, _, to]| *from != nfa.finals[0] && *to != nfa.starts[0]),
            "{regex}"
        );
    }
}

#[test]
fn a_regex_keeps_its_language_in_both_constructions() {
    let (sandbox, words) = (Sandbox::new(""), words("abé", 4));
    for seed in 0..40 {
        let regex =
            random_regex(seed, 1 + seed as usize % 5, &["", "*", "", "+", "?", "{2}", "{0,2}", "{2,}", "+?"]);
        let plain = regex.replace('ε', "()");
        let oracle = Regex::new(&format!("^(?:{plain})$")).unwrap();
        for source in [format!("{regex} --textbook"), plain] {
            let minimal = Paper::converted(&sandbox, &format!("--regex {source} --to minimal"));
            words
                .iter()
                .for_each(|word| assert_eq!(minimal.accepts(word), oracle.is_match(word), "{source} {word}"));
        }
    }
}

#[test]
fn epsilon_is_a_letter_outside_the_textbook() {
    let lines = |source| Paper::converted(&Sandbox::new(""), &format!("--regex {source} --to nfa")).edges;
    assert_eq!(lines("ε --textbook"), [["0", "", "1"]]);
    assert_eq!([lines("ε"), lines("[ε] --textbook")], [[["0", "ε", "1"]]; 2]);
    assert!(lines("∅ --textbook").is_empty());
    assert_eq!(lines("(?i)a --textbook"), [["0", "A", "1"], ["0", "a", "1"]]);
}

#[test]
fn random_automata_keep_their_language_through_every_stage_and_file() {
    let (sandbox, words) = (Sandbox::new(""), words("abé", 4));
    for seed in 0..36 {
        let paper = Paper::random(seed);
        sandbox.write("a.nfa", paper.to_file());
        let stage = ["nfa", "dfa", "minimal", "dfa --complete", "minimal --complete"][seed as usize % 5];
        let converted = Paper::converted(&sandbox, &format!("a.nfa --to {stage}"));
        let reread = ["nfa", "jflap"].map(|format| {
            let file = sandbox.run(&format!("convert a.nfa --to {stage} --format {format}")).clean();
            Paper::from_json(&sandbox.pipe("convert - --to nfa --format json", file).clean())
        });
        assert_eq!(HashSet::<_>::from_iter(&reread[0].edges), HashSet::from_iter(&converted.edges));
        for other in reread.iter().chain([&converted]) {
            words
                .iter()
                .for_each(|word| assert_eq!(other.accepts(word), paper.accepts(word), "{seed} {word}"));
        }
        if stage != "nfa" {
            let moves: HashSet<_> = converted.edges.iter().map(|edge| &edge[..2]).collect();
            assert!(moves.len() == converted.edges.len() && moves.iter().all(|it| !it[1].is_empty()));
        }
        if stage.starts_with("minimal") {
            let language =
                |state: &[String]| Vec::from_iter(words.iter().map(|it| converted.accepts_from(state, it)));
            assert_eq!(
                converted.names.chunks(1).map(language).collect::<HashSet<_>>().len(),
                converted.names.len()
            );
        }
    }
}

#[test]
fn an_alphabet_may_have_more_symbols_than_a_byte() {
    let letters = || ('\u{4E00}'..).take(600).enumerate();
    let edges = letters().map(|(n, letter)| format!("s {letter} m{n}\nm{n} {letter} end\n"));
    let sandbox = with_file(
        "a.nfa",
        format!("start: s\naccept: end\ns \u{4F03} s\n{}", edges.take(260).collect::<String>()),
    );
    let table = sandbox.run("convert a.nfa --to minimal").clean();
    assert!(table.starts_with("Minimal DFA: 263 states\n"));
    assert_has(&table, &["\u{4F03} → {end,m259,s}"]);

    let choices: Vec<_> = letters().map(|(n, letter)| format!("{letter}{}", ["a", "b"][n % 2])).collect();
    let minimal = Paper::converted(&sandbox, &format!("--regex {} --to minimal", choices.join("|")));
    assert_eq!((minimal.names.len(), minimal.edges.len()), (4, 602));
    assert!(choices.iter().all(|word| minimal.accepts(word)) && !minimal.accepts("\u{4F00}b"));
}

#[test]
fn sets_that_are_written_alike_get_different_names() {
    let sandbox = with_file("a.nfa", "start: s\ns x a b\ns y 'a,b'\nstates: a");
    assert_eq!(Paper::converted(&sandbox, "a.nfa").names, ["{s}", "{a,b}", "{a,b}'"]);
}

#[test]
fn a_huge_dfa_is_refused_but_its_nfa_runs() {
    let chain: String = (1..30).map(|n| format!("{n} a,b {}\n", n + 1)).collect();
    let sandbox = with_file("a.nfa", format!("start: 0\naccept: 30\n0 a,b 0\n0 a 1\n{chain}"));
    sandbox.run("convert a.nfa --to minimal").says(2, &["more than 250000 DFA states", "`--max-states N`"]);
    for command in
        ["convert a.nfa", "explain a.nfa", "graph a.nfa", "equal a.nfa a", "graph --regex [ab]*a[ab]{29}"]
    {
        sandbox.run(&format!("{command} --max-states 99")).says(2, &["more than 99 DFA states"]);
    }
    sandbox.run(&format!("accepts a.nfa a{}", "b".repeat(29))).clean();
    sandbox.run("graph a.nfa --stage nfa").clean();
    sandbox.run("convert --regex ((a{1000}){1000}){1000} --textbook").says(2, &["max_nfa_states"]);
}

#[test]
fn what_is_no_automaton_is_refused() {
    let sandbox = Sandbox::new("");
    sandbox.run("convert g.lexgen").says(2, &["g.lexgen is a grammar"]);
    sandbox.run("convert none.nfa").says(2, &["cannot read none.nfa"]);
    sandbox.run("convert --regex a( --textbook").says(2, &["unclosed group"]);
    sandbox.run(r"convert --regex a\b").says(2, &["assertion"]);
    sandbox.run(r"convert --regex (?-u:\xFF) --textbook").says(2, &["invalid UTF-8"]);
    sandbox.run("explain g.lexgen --textbook").says(2, &["`--textbook` is for a regex"]);
}
