use crate::paper::{ENDS_IN_01, Paper, with_file};
use crate::sandbox::assert_has;

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Paper {
    Paper::converted(&with_file("a.nfa", file), "a.nfa --to nfa")
}

#[test]
fn there_are_many_ways_to_write_one_automaton() {
    let ways = [
        "# A comment.\n\nstart:q0 // Another.\n\taccept :  q2#More\nq0 0,1 q0\nq0\t0\tq1\n q1 1 q2 ",
        "q1 '1' \"q2\"\nq0 0 q0, q1\nq0 1 , 1 q0\nAccept: q2\nSTART: q0\naccept:",
        "start: {q0}\naccept: {q2}\nq0 0 {q0, q1}\nq0 1 {q0}\nq1 0 {}\nq1 1 {q2}",
        "states: q0, q1, q2\nalphabet: 0 1\nstart: q0\naccept: q2\nq0 [01] q0\nq0 '\\x30' q1\nq1 '\\u{31}' q2",
    ];
    ways.iter().for_each(|file| assert_eq!(read(file), read(ENDS_IN_01), "{file}"));
    assert_eq!(read(ENDS_IN_01).lines(), ["q0 0 q0", "q0 0 q1", "q0 1 q0", "q1 1 q2"]);
}

#[test]
fn symbols_may_be_empty_or_quoted() {
    let empty = ["ε", "λ", "eps", "''"].map(|it| (it, ""));
    let bare = ["e", "é", "😀", ":", "/", "[", "{", "\\", "-"].map(|it| (it, it));
    let quoted = [("' '", " "), ("\",\"", ","), ("'#'", "#"), ("'ε'", "ε"), (r"'\n'", "\n"), ("'\"'", "\"")];
    let quotes = [("'''", "'"), (r"'\''", "'"), (r"'\'", "\\"), (r"'\\'", "\\")];
    for (written, symbol) in empty.into_iter().chain(bare).chain(quoted).chain(quotes) {
        assert_eq!(read(format!("start: p\np {written} q # '")).edges, [["p", symbol, "q"]], "{written}");
    }
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = "start: é\naccept: 日\né ε 日\n日 😀 é\n";
    for text in ["\n", "\r\n", "\r"].map(|end| format!("\u{FEFF}{}", text.replace('\n', end))) {
        let utf16: [Vec<u8>; 2] =
            [u16::to_le_bytes, u16::to_be_bytes].map(|it| text.encode_utf16().flat_map(it).collect());
        for saved in utf16.into_iter().chain([text[3..].into(), text.into_bytes()]) {
            assert_eq!(read(saved).lines(), ["é ε 日", "日 😀 é"]);
        }
    }
    let refused = |file: &[u8], phrases| with_file("a.nfa", file).run("convert a.nfa").says(2, phrases);
    refused(b"start: p\r\np \xE9 q", &["not valid Unicode at byte 12", "a.nfa:2:3", "UTF-8"]);
    refused(b"s\0t\0", &["NUL", "byte-order mark"]);
}

#[test]
fn a_mistake_is_shown_at_its_line() {
    let mistakes = [
        ("p ab q", 3, "one character, and `ab` is not"),
        ("p a", 4, "expected a target"),
        ("p", 2, "expected a symbol"),
        ("p # q", 3, "`'#'`"),
        ("p , q", 3, "`','`"),
        ("p a -> q", 5, "`->` is not the name of a state"),
        ("p a q;", 5, "`q;` is not"),
        ("p a q,,r", 7, "not a comma"),
        ("p ' q", 3, "quote is not closed"),
        ("p 'a'q", 3, "must follow the closing quote"),
        (r"p '\é' q", 4, "invalid escape"),
        (r"p '\u{D800}' q", 4, "invalid escape"),
        ("p [z-a] q", 3, "invalid class"),
        ("p [ab q", 3, "unclosed character class"),
        ("p a {q", 5, "bracket in this name is not closed"),
        ("p a ''", 5, "cannot be empty"),
        ("final: q", 1, "`accept:`"),
    ];
    for (line, column, phrase) in mistakes {
        let sandbox = with_file("a.nfa", format!("start: p\r\n\r\n{line}\r\n"));
        sandbox.run("convert a.nfa").says(2, &[&format!("a.nfa:3:{column}"), phrase]);
    }
    with_file("a.nfa", "start: p\np\np a q\nq").run("accepts a.nfa a").says(2, &["a.nfa:2:", "a.nfa:4:"]);
    for file in ["", "start:\np a q"] {
        with_file("a.nfa", file).run("explain a.nfa").says(2, &["no start state", "a.nfa"]);
    }
}

#[test]
fn symbols_without_a_comma_draw_a_warning() {
    let sandbox = with_file("a.nfa", "start: p\naccept: q\np a b q");
    sandbox.run("convert a.nfa").says(0, &["warning: `b` is read as a target", "a.nfa:3:5"]);
    assert_eq!(read("start: p\naccept: q\np a b q\nb a q").edges.len(), 3);
}

#[test]
fn a_heading_without_its_colon_and_a_misspelt_state_are_pointed_out() {
    let convert = |file| with_file("a.nfa", file).run("convert a.nfa");
    convert("start q0\nAccept 1").says(2, &["write `start:`", "write `accept:`"]);
    convert("start: 0\naccept 1 2\n0 a 1").says(0, &["warning: `accept` is read as a state", "a.nfa:2:1"]);
    convert("start: q0\naccept: Q1\nq0 a q1").says(0, &["warning: `Q1` accepts, but", "a.nfa:2:9"]);
    convert("start: start\naccept: accept lone\nstates: lone\nstart a accept\naccept a accept").clean();
}

#[test]
fn odd_names_and_symbols_are_written_so_that_they_read_back() {
    let names = r#"start: "a b" start "{x,y}" (p,q)
        states: "'idle" "x:" "\u{202E}#" q'
        alphabet: z
        start ':',' ','\t','\\','"',"'",',','#','[','λ',/,'\u{301}',ε "a b" "{x,y}"
        (p,q) ],- start"#;
    let classes = "start: p\np [\\,-/] q\np [^,-/#\\s] r\nq [\\w--a] r\nr [\\[\\]^] r";
    for file in [names, classes] {
        let written = with_file("a.nfa", file).run("convert a.nfa --to nfa --format nfa").clean();
        assert_eq!(read(&written), read(file), "{written}");
    }
    let written = with_file("a.nfa", names).run("convert a.nfa --format nfa").clean();
    assert_has(&written, &["alphabet: ", ",z,"]);
}

#[test]
fn explain_and_graph_know_an_automaton_by_its_extension_or_its_text() {
    for name in ["a.nfa", "A.NFA", "a.txt"] {
        let sandbox = with_file(name, ENDS_IN_01);
        assert_has(&sandbox.run(&format!("explain {name}")).clean(), &["move({q0}, 0) = {q0,q1}"]);
        assert_has(&sandbox.run(&format!("graph {name}")).clean(), &["label=\"{q0,q2}\""]);
        sandbox.run(&format!("graph {name} --rule A")).says(2, &["are for a grammar"]);
    }
}
