use crate::error::Error;
use crate::machine::Machine;
use crate::{SAMPLE, parser};

fn run(source: &str) -> Result<Vec<String>, Error> {
    Machine::new(parser::compile(source)?).collect()
}

#[test]
fn the_sample_runs_however_it_is_saved() {
    for source in [SAMPLE, SAMPLE.trim_end(), &SAMPLE.replace('\n', "\r\n"), &format!("\u{FEFF}{SAMPLE}")] {
        assert_eq!(run(source).unwrap(), ["3 bottles, at $7", "2 bottles, at $5", "1 bottle, at $3"]);
    }
}

#[test]
fn programs_print_their_results() {
    let cases = [
        ("print 10 - 2 - 3 * -(1 + 1) / 2;", "11"),
        ("print 1 + 1 < 3 == true;", "true"),
        (r#"print "a${"b${1 /* } */ + 1}"}$c\n\"/* d */";"#, "ab2$c\n\"/* d */"),
        (r#"print "";"#, ""),
        ("/* /* */ print 1; */ print 2; // print 3;", "2"),
        ("if 1 > 2 { print 1; } else { print 2; } if true { print 3; } else { print 4; }", "2 3"),
        ("let a = 1; if true { let a = a + 1; print a; } let b = 5; print a; print b;", "2 1 5"),
    ];
    for (source, expected) in cases {
        assert_eq!(run(source).unwrap().join(" "), expected, "in {source}");
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let cases = [
        ("print 1 ? 2;", "unexpected character", "?"),
        ("print 99999999999999999999;", "this number does not fit", "99999999999999999999"),
        (r#"print "\q";"#, "unknown escape", r"\q"),
        ("print \"a;", "the file ends inside a string", "\"a;"),
        ("print \"${1", "the file ends inside a string", "${1"),
        ("/* /* */", "this comment is never closed", "/* /* */"),
        ("/* /*", "this comment is never closed", "/* /*"),
        ("print \"${1;}\";", "expected `+`, `-`, `*`, `/`, `<`, `>`, `==` or `}`, found `;`", ";"),
        (
            "if true { print 1;",
            "expected `let`, `print`, `if`, `while`, a name or `}`, found the end of the file",
            "",
        ),
        ("print );", "expected an expression, found `)`", ")"),
        ("let 1 = 2;", "expected a name, found `1`", "1"),
        ("if true { let a = 1; } print a;", "`a` is not defined", "a"),
        ("print 1 / 0;", "division by zero", "/"),
        ("print 9223372036854775807 + 1;", "the result does not fit", "+"),
        ("print -true;", "this operator needs numbers", "-"),
        ("while 1 + 1 {}", "a condition must be", "while 1 + 1"),
    ];
    for (source, message, blamed) in cases {
        let error = run(source).unwrap_err();
        assert!(error.message.starts_with(message), "{error:?} in {source}");
        assert!(error.render("test", source).contains(source));
        assert_eq!(&source[error.span], blamed, "in {source}");
    }
}

#[test]
fn an_error_shows_its_line() {
    let source = "let größe = 1;\nprint \"é ${größe + breite}\";\n";
    let expected = r#"error: `breite` is not defined
 --> shop.txt:2:20
  |
2 | print "é ${größe + breite}";
  |                    ^^^^^^"#;
    assert_eq!(run(source).unwrap_err().render("shop.txt", source), expected);
}

#[test]
fn deep_nesting_is_refused() {
    for (start, opener) in
        [("print ", "("), ("print ", "-"), ("print ", "\"${"), ("print ", "1<2+3*("), ("", "if true {")]
    {
        let error = run(&(start.to_owned() + &opener.repeat(100_000))).unwrap_err();
        assert_eq!(error.message, "this nests more than 200 deep");
    }
}

#[test]
fn long_sums_and_deep_comments_need_no_recursion() {
    let source = format!("{}{} print 0{};", "/* ".repeat(50_000), "*/ ".repeat(50_000), "+1".repeat(50_000));
    assert_eq!(run(&source).unwrap(), ["50000"]);
}
