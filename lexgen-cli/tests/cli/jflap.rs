use regex::Regex;

use crate::paper::{Paper, with_file};
use crate::sandbox::{Sandbox, assert_has};

/// JFLAP 6 and 7 on Windows end each line with a reference to CR.
const VERSION_7: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>&#13;
	<type>fa</type>&#13;
	<automaton>&#13;
		<!--The list of states.-->&#13;
		<state id="4" name="q4">&#13;
			<x>80.0</x><y>95.0</y><label>odd</label><initial/>&#13;
		</state>&#13;
		<state id="1" name="q1"><x>200.0</x><y>95.0</y><final/></state>&#13;
		<transition><from>4</from><to>1</to><read>a</read></transition>&#13;
		<transition><from>1</from><to>4</to><controlx>9</controlx><controly>9</controly><read/></transition>&#13;
		<note><text>a+</text><x>1.0</x><y>1.0</y></note>&#13;
	</automaton>&#13;
</structure>"#;

const VERSION_4: &str = r#"<?xml version="1.0"?>
<structure>
	<type>fa</type>
	<state id="1"><x>200.0</x><y>95.0</y><final /></state>
	<state id="4"><x>80.0</x><y>95.0</y><initial /></state>
	<transition><from>1</from><to>4</to><read></read></transition>
	<transition><from>4</from><to>1</to><read>a</read></transition>
</structure>"#;

fn changed(old: &str, new: &str) -> Sandbox {
    assert!(VERSION_7.contains(old));
    with_file("a.jff", VERSION_7.replacen(old, new, 1))
}

#[test]
fn versions_4_to_7_are_read_in_any_encoding() {
    let utf16 = format!("\u{FEFF}{}", VERSION_7.replace("UTF-8", "UTF-16").replace('\n', "\r\n"));
    let utf16 = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [VERSION_7.into(), VERSION_4.into(), format!("\n{VERSION_4}").into_bytes(), utf16] {
        let sandbox = with_file("a.jff", file);
        let nfa = Paper::converted(&sandbox, "a.jff --to nfa");
        assert_eq!(nfa.lines(), ["q1 ε q4", "q4 a q1"]);
        assert_eq!([nfa.starts, nfa.finals], [["q4"], ["q1"]]);
        assert_has(&sandbox.run("explain a.jff").clean(), &["{q1,q4}"]);
    }
}

#[test]
fn a_label_means_what_it_does_in_jflap() {
    for (label, regex) in
        [("abé", "(abé)+"), ("[0-9]", "[0-9]+"), (" ", r"\x20+"), ("&lt;", "<+"), ("\n  ", "()")]
    {
        changed(">a</read>", &format!(">{label}</read>")).run(&format!("equal a.jff {regex}")).clean();
    }
    changed(">a</read>", ">0,1</read>")
        .run("equal a.jff (0,1)+")
        .says(0, &["3 symbols in a row", "a.jff:9:"]);
    changed(">a</read>", ">λ</read>").run("equal a.jff λ+").says(0, &["leave the label empty"]);
    changed("name=\"q1\"", "name=\"q4\"").run("equal a.jff a+").says(0, &["shown as `q4'`"]);
}

#[test]
fn other_machines_are_refused_by_name() {
    let machines = [("pda", "pushdown"), ("turing", "Turing"), ("mealy", "Mealy"), ("moore", "Moore")];
    for (kind, name) in
        machines.into_iter().chain([("grammar", "a grammar"), ("re", "regular expression"), ("x", "`x`")])
    {
        changed(">fa<", &format!(">{kind}<")).run("convert a.jff").says(2, &[name, "a.jff:2:"]);
    }
    with_file("a.jff", r#"<structure type="editor_panel"/>"#).run("convert a.jff").says(2, &["JFLAP 8"]);
}

#[test]
fn a_mistake_is_shown_at_its_line() {
    let mistakes = [
        ("<to>1</to>", "<to>7</to>", 9, "no state has the id `7`"),
        ("<from>4</from>", "", 9, "has no `<from>`"),
        ("id=\"1\"", "id=\"4\"", 8, "two states have the id 4"),
        ("id=\"1\"", "", 8, "has no `id`"),
        ("<initial/>", "", 3, "no initial state"),
        ("<read/>", "<read/><read/>", 10, "more than one `<read>`"),
        ("<type>fa</type>", "", 1, "has no `<type>`"),
        ("odd</label>", "é</lable>", 6, "invalid XML"),
        ("\n</structure>", "", 12, "invalid XML"),
    ];
    for (old, new, line, phrase) in mistakes {
        changed(old, new).run("convert a.jff").says(2, &[&format!("a.jff:{line}:"), phrase]);
    }
    with_file("a.jff", "").run("convert a.jff").says(2, &["invalid XML"]);
    with_file("a.jff", "<html/>").run("convert a.jff").says(2, &["no JFLAP file"]);
}

#[test]
fn written_states_do_not_overlap() {
    let sandbox = with_file("a.nfa", "start: a b\nstates: c d\nc x d");
    let state = Regex::new(r#"name="([^"]*)">\s*<x>(\d+)\.0</x>\s*<y>(\d+)\.0</y>"#).unwrap();
    for (source, count) in [("--regex (a|b)*a(a|b){4} --textbook", 33), ("a.nfa --to nfa", 5)] {
        let file = sandbox.run(&format!("convert {source} --format jflap")).clean();
        assert_eq!(file.matches("<initial/>").count(), 1);
        let states = state
            .captures_iter(&file)
            .map(|it| (it[1].len(), [2, 3].map(|n| it[n].parse::<usize>().unwrap())));
        let states: Vec<_> = states.collect();
        assert_eq!(states.len(), count);
        for (index, (len, [x, y])) in states.iter().enumerate() {
            let is_apart = |(other, at): &(usize, [usize; 2])| {
                x.abs_diff(at[0]) > 40.max(4 * (len + other)) || y.abs_diff(at[1]) > 40
            };
            assert!(states[..index].iter().all(is_apart), "{file}");
        }
    }
}

#[test]
fn what_jflap_cannot_hold_is_refused() {
    let sandbox = with_file("a.nfa", "start: '<&\">'\naccept: q\n'<&\">' <,&,' ','\\n','\\r',[a-z] q");
    sandbox.write("a.jff", sandbox.run("convert a.nfa --format jflap").clean());
    sandbox.run("equal a.nfa a.jff").clean();
    sandbox.run("convert --regex [^a] --format jflap").says(2, &["`[^a]` has 1112063"]);
    sandbox.run(r"convert --regex \x01 --format jflap").says(2, &[r"cannot hold the character `\x01`"]);
}

/// `(ab*)?`, with the parts of the automaton in the order given.
fn version_8(order: [usize; 5]) -> String {
    let state = |tag: &str, id: u8| format!("<{tag}><name>s{id}</name><id>{id}</id></{tag}>");
    let edge = |from, input: &str, to| {
        format!("<fsa_trans>{input}{}{}</fsa_trans>", state("from", from), state("to", to))
    };
    let edges =
        [(7, "<input>a</input>", 0), (0, "<input>b</input>", 0), (0, "<input/>", 2), (7, "<input/>", 2)];
    let parts = [
        ("input_alph", "<symbol>a</symbol><symbol>b</symbol><symbol>c</symbol>".to_owned()),
        ("transition_set", edges.map(|(from, input, to)| edge(from, input, to)).concat()),
        ("start_state", state("state", 7)),
        ("state_set", [0, 2, 7].map(|id| state("state", id)).concat()),
        ("final_states", state("state", 2)),
    ];
    let parts =
        order.map(|at| format!("<structure type=\"{}\">{}</structure>&#13;\n", parts[at].0, parts[at].1));
    format!(
        "<?xml version=\"1.0\"?><structure type=\"editor_panel\"><structure type=\"transition_graph\">\n\
         <structure mode=\"Default mode\" type=\"fsa\">\n{}</structure>\
         <state_point_map><state_point><state>0</state></state_point></state_point_map></structure></structure>",
        parts.concat()
    )
}

#[test]
fn version_8_is_read_with_its_parts_in_any_order() {
    for order in [[0, 1, 2, 3, 4], [4, 3, 2, 1, 0], [3, 0, 4, 1, 2]] {
        let sandbox = with_file("a.jflap", version_8(order));
        sandbox.run("equal a.jflap (ab*)?").clean();
        assert_eq!(Paper::converted(&sandbox, "a.jflap --to nfa").names, ["s0", "s2", "s7"]);
        sandbox.write("not.nfa", sandbox.run("apply complement a.jflap --format nfa").clean());
        sandbox.run("accepts not.nfa c").clean();
    }
    let mistakes = [
        ("\"fsa\"", "\"pda\"", "pushdown"),
        ("<to><name>s0</name><id>0", "<to><id>9", "no state has the id `9`"),
        (
            "\"start_state\"><state><name>s7</name><id>7</id></state>",
            "\"start_state\"><state/>",
            "no initial state",
        ),
    ];
    for (old, new, phrase) in mistakes {
        let sandbox = with_file("a.jflap", version_8([0, 1, 2, 3, 4]).replacen(old, new, 1));
        sandbox.run("convert a.jflap").says(2, &[phrase]);
    }
}

#[test]
fn a_regex_file_is_read_as_jflap_reads_it() {
    let old =
        |regex: &str| format!("<structure><type>re</type>\n<expression>{regex}</expression></structure>");
    let new = |regex: &str| {
        format!(
            "<structure type=\"regex\">\n<structure type=\"exp\"><exp>{regex}</exp></structure></structure>"
        )
    };
    for file in [&old as &dyn Fn(&str) -> String, &new] {
        for (theirs, ours) in [("(a+!)(bc+d)*", "a?(bc|d)*"), ("λ+a.", r"(a\.)?"), ("\n  a**\n", "a*")] {
            with_file("a.jff", file(theirs)).run(&format!("equal a.jff {ours} --notation usual")).clean();
        }
        with_file("a.jff", file("a|b")).run(r"equal a.jff a\|b").says(0, &["`|` is read as a symbol"]);
        with_file("a.jff", file("a b")).run(r"equal a.jff a\x20b").says(0, &["a space is read as a symbol"]);
        with_file("a.jff", file("(a+)")).run("convert a.jff").says(2, &["a.jff:2:", "at character 3"]);
        with_file("a.jff", file("")).run("convert a.jff").says(2, &["an empty one"]);
    }
}
