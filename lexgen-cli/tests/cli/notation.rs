//! Regexes as books write them.

use crate::paper::{ENDS_IN_01, with_file};
use crate::sandbox::{Run, Sandbox};

#[test]
fn the_notation_of_books_has_its_own_operators() {
    let sandbox = Sandbox::new("");
    let meanings = [
        ("(0 + 1)* 0 1", "[01]*01"),
        ("a∪b|c", "[abc]"),
        ("(a+λ)(b+ε)(c+!)(d+Λ)()", "a?b?c?d?"),
        ("a∅+b∅*", "b"),
        ("a·b∘c∗", "abc*"),
        ("a^+ b⁺ c^* (de)^2 f*?", "a+b+c*dedef*"),
        (r"\+\ \.\λ[x-z]#$", r"\+ \.λ[x-z]#\$"),
    ];
    for (book, usual) in meanings {
        let nfa = sandbox.run_with("convert --notation book --format nfa --regex", book).clean();
        sandbox.write("a.nfa", nfa);
        sandbox.run_with("equal --notation usual a.nfa --regex", usual).clean();
    }
}

#[test]
fn a_mistake_is_shown_in_its_place() {
    let mistakes = [
        ("ab+", "`+` lacks an operand", 2),
        ("(a+)b", "`+` lacks an operand", 2),
        ("a(*b)", "`*` lacks an operand", 2),
        ("a(b", "never closed", 1),
        ("ab)", "closes nothing", 2),
        ("a.b", "concatenation", 1),
        ("Σ*", "write the alphabet out", 0),
        ("a[b+c]*", "group with `(`", 1),
        ("a^", "exponent", 1),
        ("a\\", "escapes nothing", 1),
    ];
    for (regex, phrase, column) in mistakes {
        let caret = format!("| {}^\n", " ".repeat(column));
        Sandbox::new("").run_with("convert --notation book --regex", regex).says(2, &[phrase, &caret]);
    }
}

#[test]
fn an_answer_that_depends_on_the_notation_says_so() {
    let sandbox = with_file("a.nfa", ENDS_IN_01);
    let cases = [
        ("--textbook", "(0+1)*01", "`+` is a union"),
        ("--textbook", "(0∪1)*01", "`∪` is a union"),
        ("--textbook", "(0 | 1)* 0 1", "spaces are ignored"),
        ("--max-states 99", "(0|1|λ)*01", "`λ` is the empty word"),
    ];
    for (option, regex, phrase) in cases {
        let equal = |more: &str| sandbox.run_with(&format!("equal {option}{more} a.nfa"), regex);
        equal("").says(1, &[phrase, "the two are equal", "--notation book"]);
        equal(" --notation book").clean();
        assert!(matches!(equal(" --notation usual"), Run { status: 1, err, .. } if err.is_empty()));
    }
    sandbox.run("equal a+b aa*b --textbook").says(0, &["only the regex `a+b` accepts \"a\""]);
    sandbox.run("accepts --regex a+b --textbook ab").says(0, &["\"ab\" is rejected"]);
    for command in ["convert", "explain", "graph", "apply reverse"] {
        sandbox.run(&format!("{command} --textbook --regex a+b")).says(0, &["has another language"]);
        sandbox.run(&format!("{command} --textbook --regex (a+a)*|a*")).clean();
        sandbox.run(&format!("{command} --regex a+b")).clean();
    }
    sandbox.run("equal ab+ abb*").clean();
}
