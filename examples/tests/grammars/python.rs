//! Snapshots of the Python grammar. `compare-python` is the comparison with CPython.

use std::ops::Range;

use lexgen_examples::python::{Error, Token};
use lexgen_runtime::Vocabulary;

/// Each item is its name, with its text in brackets unless that is empty. An operator is its text.
#[track_caller]
fn check(text: &str, expected: &str) {
    let show = |(item, span): (Result<Token, Error>, Range<usize>)| {
        let name = match item {
            Ok(token) if token.literal().is_some() => return text[span].to_owned(),
            Ok(token) => token.name().to_owned(),
            Err(Error::Lex(error)) => format!("!{:?}", error.kind()),
            Err(Error::Dedent) => "!Dedent".to_owned(),
        };
        if span.is_empty() { name } else { format!("{name}[{}]", &text[span]) }
    };
    assert_eq!(Token::lexer(text).spanned().map(show).collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn blocks_open_and_close() {
    check(
        "a:\n b:\n   c\né\n",
        "Name[a] : Newline[\n] Indent[ ] Name[b] : Newline[\n] Indent[   ] Name[c] Newline[\n] \
         Dedent Dedent Name[é] Newline[\n] EndMarker",
    );
}

#[test]
fn a_tab_goes_to_the_next_stop_and_a_form_feed_to_the_start() {
    check(
        " \ta\n        b\n  \x0Cc\n",
        "Indent[ \t] Name[a] Newline[\n] Name[b] Newline[\n] Dedent Name[c] Newline[\n] EndMarker",
    );
}

#[test]
fn lines_without_code_leave_the_blocks_alone() {
    check(
        " a # b\n\n   # c\n  \r\n d\n",
        "Indent[ ] Name[a] Comment[# b] Newline[\n] Nl[\n] Comment[# c] Nl[\n] Nl[\r\n] \
         Name[d] Newline[\n] Dedent EndMarker",
    );
}

#[test]
fn brackets_and_backslashes_join_lines() {
    check("([\n  a]\n)\n", "( [ Nl[\n] Name[a] ] Nl[\n] ) Newline[\n] EndMarker");
    check("a \\\n  + \\\r\nb\n", "Name[a] + Name[b] Newline[\n] EndMarker");
}

#[test]
fn every_way_to_end_a_file() {
    check("", "EndMarker");
    check(" a", "Indent[ ] Name[a] Newline Dedent EndMarker");
    check(" a\n  ", "Indent[ ] Name[a] Newline[\n] Dedent EndMarker");
    check("a # b", "Name[a] Comment[# b] Newline EndMarker");
    check("# a", "Comment[# a] Nl EndMarker");
}

#[test]
fn strings_take_every_prefix() {
    for prefix in ["", "r", "U", "b", "F", "bR", "Rb", "fr", "RF"] {
        for body in ["''", "\"\"", r"'a\'b'", "\"a\\\r\nb\"", "'''a\n''\\''''", "\"\"\"\"\"\""] {
            check(&format!("{prefix}{body}"), &format!("String[{prefix}{body}] Newline EndMarker"));
        }
    }
    check("ur'a' '''b''' '''c'''", "Name[ur] String['a'] String['''b'''] String['''c'''] Newline EndMarker");
}

#[test]
fn numbers_and_operators() {
    for number in ["0", "0_0", "1_000", "0XF_f", "0o7", "0b1", "1.", ".5", "01.5e-3", "1E5", "09j", "1.J"] {
        check(number, &format!("Number[{number}] Newline EndMarker"));
    }
    check("1if 1..a", "Number[1] Name[if] Number[1.] . Name[a] Newline EndMarker");
    check("**=->....:=//", "**= -> ... . := // Newline EndMarker");
}

#[test]
fn mistakes_are_errors() {
    check("  a\n b", "Indent[  ] Name[a] Newline[\n] Dedent !Dedent[ ] Name[b] Newline EndMarker");
    check("(a", "( Name[a] !UnexpectedEnd EndMarker");
    check("a)", "Name[a] !NothingToPop[)] Newline EndMarker");
    check("'a\n", "!NoMatch['] Name[a] Newline[\n] EndMarker");
    check("'''a'", "!NoMatch['] String[''] Name[a] !NoMatch['] Newline EndMarker");
    check("a\\\n", "Name[a] !NoMatch[\\] Newline[\n] EndMarker");
}
