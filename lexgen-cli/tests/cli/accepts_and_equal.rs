use crate::paper::{ENDS_IN_01, Paper, with_file, words};
use crate::sandbox::{Run, Sandbox, assert_has};

#[test]
fn accepts_shows_the_states_after_each_symbol() {
    let sandbox = with_file("a.nfa", ENDS_IN_01);
    let account = "\"01\" is accepted\n  start   {q0}\n  read 0  {q0,q1}\n  read 1  {q0,q2}\n";
    assert_eq!(sandbox.run("accepts a.nfa 01").clean(), account);
    assert_eq!(sandbox.run("explain a.nfa --input 01").clean(), account);
    assert_has(
        &sandbox.run("accepts a.nfa 01 0é1").says(1, &[]),
        &[account, "read é  {}       not in the alphabet"],
    );
    assert_eq!(sandbox.run_with("accepts a.nfa", "").says(1, &[]), "\"\" is rejected\n  start  {q0}\n");
    sandbox.run("accepts --regex a* ε aa").clean();
    sandbox.run("accepts --regex -?[0-9] -1 -- -2").clean();
    sandbox.run("accepts a.nfa").says(2, &["no word"]);
}

#[test]
fn accepts_agrees_with_brute_force() {
    let (sandbox, words) = (Sandbox::new(""), words("abé", 3));
    for seed in 0..20 {
        let paper = Paper::random(seed);
        sandbox.write("a.nfa", paper.to_file());
        let out = Run::of(sandbox.command("accepts a.nfa").args(&words), b"").out;
        let verdicts =
            out.lines().filter(|line| line.starts_with('"')).map(|line| line.ends_with("accepted"));
        assert!(verdicts.eq(words.iter().map(|word| paper.accepts(word))), "{seed}");
    }
}

/// The word that tells two apart, and what accepts it.
#[track_caller]
fn difference(run: Run) -> Option<(String, String)> {
    assert_eq!((run.status, run.err.as_str()), (i32::from(!run.out.starts_with("equal")), ""));
    let (word, rest) = run.out.strip_prefix("different: \"")?.split_once('"').unwrap();
    let owner = rest.split_once("accepted by ").unwrap().1.split_once(" and rejected").unwrap().0;
    Some((word.to_owned(), owner.to_owned()))
}

#[test]
fn equal_gives_a_shortest_word() {
    let (sandbox, words, mut equals) = (Sandbox::new(""), words("abé", 6), 0);
    for seed in 0..60 {
        // One edge less often changes little or nothing.
        let (first, mut second) = (Paper::random(seed), Paper::random(seed + seed % 4 / 3));
        second.edges.pop();
        sandbox.write("a.nfa", first.to_file());
        sandbox.write("b.nfa", second.to_file());
        let shortest = words.iter().find(|word| first.accepts(word) != second.accepts(word));
        let found = difference(sandbox.run("equal a.nfa b.nfa"));
        assert_eq!(
            found.as_ref().map(|it| it.0.chars().count()),
            shortest.map(|it| it.chars().count()),
            "{seed}"
        );
        match found {
            Some((word, owner)) => {
                assert_eq!(
                    [first.accepts(&word), second.accepts(&word)],
                    [owner == "a.nfa", owner == "b.nfa"]
                );
            }
            None => equals += 1,
        }
    }
    assert!((10..50).contains(&equals), "{equals}");
}

#[test]
fn equal_counts_characters_whichever_each_side_uses() {
    let sandbox = Sandbox::new("");
    let word = |operands: &str| difference(sandbox.run(&format!("equal {operands}"))).map(|it| it.0);
    let same = [
        r"a(ba)* (ab)*a",
        r"\w|\W (?s).",
        r"[^a]|a [\x00-\x{D7FF}\x{E000}-\x{10FFFF}]",
        r"(?i)k [kK\x{212A}]",
    ];
    same.iter().for_each(|operands| assert_eq!(word(operands), None, "{operands}"));
    assert_eq!(word("a|ε a? --textbook"), None);
    assert_eq!(word("😀|aa|b b").unwrap(), "😀");
    assert_eq!(word("é è").unwrap(), "è");
    assert_eq!(word(r"\d+ [0-9]+").unwrap(), "٠");
    assert_eq!(word(r"[^a] [^a\n]").unwrap(), r"\n");
    assert_eq!(word("[^a]x [^é]x").unwrap(), "ax");
    assert_eq!(word("a* a+").unwrap(), "");

    let letters: Vec<_> = ('\u{4E00}'..'\u{5000}').map(|letter| format!("{letter}x")).collect();
    let choice = letters.join("|");
    assert_eq!(word(&format!("{choice} [\u{4E00}-\u{4FFF}]x")), None);
    assert_eq!(word(&format!("{choice} [\u{4E00}-\u{5000}]x")).unwrap(), "\u{5000}x");
}

/// The whole product of these two has nine million states before the first difference.
#[test]
fn equal_does_not_search_the_whole_product() {
    let counter = |counted, other| {
        let edges = (0..4200).map(|n| format!("{n} {counted} {}\n{n} {other} {n}\n", n + 1));
        format!("start: 0\naccept: 4200\n{}", edges.collect::<String>())
    };
    let sandbox = with_file("a.nfa", counter('a', 'b'));
    sandbox.write("b.nfa", counter('b', 'a'));
    assert_eq!(difference(sandbox.run("equal a.nfa b.nfa")).unwrap().0.len(), 4200);
}

#[test]
fn an_operand_is_a_file_if_there_is_one() {
    let sandbox = with_file("x", ENDS_IN_01);
    for operands in ["x (0|1)*01", "--regex [01]*01 x", "--regex x --regex [x]", ". [^\\n]"] {
        assert_eq!(difference(sandbox.run(&format!("equal {operands}"))), None);
    }
    sandbox.run("equal x y.nfa").says(2, &["cannot read y.nfa"]);
    sandbox.run("equal x").says(2, &["compares two", "given 1"]);
}

#[test]
fn the_answer_survives_a_closed_pipe() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::of(Sandbox::new("").command("equal a b").stdout(writer), b"").says(1, &[]);
}

#[test]
fn a_mistyped_file_name_is_pointed_out() {
    let sandbox = with_file("answers/first.txt", ENDS_IN_01);
    for name in ["answers/frist.txt", "./key", "hw(1).xml", "first", r"C:\Users\key"] {
        let run = sandbox.run(&format!("equal answers/first.txt {name}"));
        assert_has(&run.err, &[&format!("there is no file `{name}`")]);
    }
    sandbox.run("equal answers/first.txt answers").says(1, &["`answers` is a folder"]);
    sandbox.run("equal answers/first.txt key.jflap").says(2, &["cannot read key.jflap"]);
    sandbox.run("apply reverse answers/frist.txt").says(0, &["there is no file"]);
    for operands in
        [r"a.b a[^\n]b", r"www\.com a", "answers/first.txt --regex a/b", "answers/first.txt (0|1)*/"]
    {
        difference(sandbox.run(&format!("equal {operands}")));
    }
}

#[test]
fn a_regex_in_place_of_a_file_gets_a_hint() {
    Sandbox::new("").run("accepts a* aa").says(2, &["cannot read a*", "`--regex`"]);
}
