//! A byte-order mark, CRLF and a missing last line end change no token of any grammar.

use std::fmt::Debug;

use lexgen_examples::{c, json, python, rust, rust_complete};
use lexgen_runtime::{Lex, Lexer};

const C: &str = "#define A(x) \\\n  (x + 'a')\n/* b\n */ char *s = \"c\\\nd\";\n// e\n";
const JSON: &str = "{\n  \"a\": [1.5,\n    null]\n}\n";
const RUST: &str = "/// a\nfn f<'a>() {\n    /* b\n */ (\"c\\\n d\ne\", r#\"f\ng\"#, 1)\n}\n// h\n";
const PYTHON: &str = "# a\n\nif b: # c\n  \n  d = [1,\n2] + \\\n  '''e\nf''' 'g\\\nh'\n  i\n";

/// The tokens that `counts`, each with its text apart from line ends.
fn tokens<'s, T>(mut lexer: Lexer<'s, T>, counts: fn(&T) -> bool) -> Vec<(T, String)>
where
    T: Lex<'s, Source = str, Error: Debug>,
{
    let next = || Some((lexer.next()?.unwrap(), lexer.slice().replace(['\r', '\n'], "")));
    std::iter::from_fn(next).filter(|(token, _)| counts(token)).collect()
}

fn check<T>(start: for<'s> fn(&'s str) -> Lexer<'s, T>, clean: &str, counts: fn(&T) -> bool)
where
    T: for<'s> Lex<'s, Source = str, Error: Debug> + Debug + PartialEq,
{
    let expected = tokens(start(clean), counts);
    assert!(expected.len() > 5);
    for mark in ["", "\u{FEFF}"] {
        for line_end in ["\n", "\r\n"] {
            for body in [clean, clean.strip_suffix('\n').unwrap()] {
                let saved = mark.to_owned() + &body.replace('\n', line_end);
                assert_eq!(tokens(start(&saved), counts), expected, "in {saved:?}");
            }
        }
    }
}

#[test]
fn c() {
    check(c::Token::lexer, C, |_| true);
}

#[test]
fn json() {
    check(json::Token::lexer, JSON, |_| true);
}

#[test]
fn simplified_rust() {
    check(rust::Token::lexer, RUST, |_| true);
}

#[test]
fn complete_rust() {
    // The last line end is itself white space.
    let text = format!("r##\"a\nb\"## /* /*\n*/ */\n{RUST}");
    check(rust_complete::Token::lexer, &text, |token| *token != rust_complete::Token::Whitespace);
}

#[test]
fn python() {
    check(python::Token::lexer, PYTHON, |_| true);
    check(python::Token::lexer, &format!("{PYTHON}# j\n"), |_| true);
}
