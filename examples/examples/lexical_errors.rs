//! Shows each `LexError` of a text with `annotate-snippets`: declared errors, unmatched text and unclosed modes.
//!
//! `cargo run --example lexical_errors [FILE]`

mod support;

use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen_runtime::{ErrorKind, LexError, Lexer};

lexgen_macro::lexer! {
    enum Token;

    skip r"\s+";
    Name = r"\p{L}+";
    Int = r"0|[1-9][0-9]*";
    error("a number cannot start with 0") r"0[0-9]+";
    #[lexer(label = "a string")] Text = r#""[^"\r\n]*""#;
    Open = "(" -> push(List);

    mode List: Main {
        Close = ")" -> pop;
    }
}

const SAMPLE: &str = "(größe 007 ¿?\n  (\"open\n";

fn main() -> ExitCode {
    support::run(|| {
        let source = support::input(std::env::args_os().nth(1), SAMPLE)?;
        reports(&source).iter().try_for_each(|report| writeln!(io::stdout(), "{report}\n"))?;
        Ok(())
    })
}

fn reports(source: &str) -> Vec<String> {
    // The lexer would skip a byte-order mark, but a report would count it as a column.
    let mut items = Token::lexer(source.strip_prefix('\u{FEFF}').unwrap_or(source)).merge_errors();
    let mut reports = Vec::new();
    while let Some((item, _)) = items.next() {
        reports.extend(item.err().map(|error| report(&items, &error)));
    }
    reports
}

fn report(lexer: &Lexer<'_, Token>, error: &LexError) -> String {
    let (mut span, mut title) =
        (error.span(), error.message().map_or(error.kind().to_string(), str::to_owned));
    if let Some(mismatch) = lexer.explain(error) {
        (span.end, title) = (span.end.max(mismatch.span().end), mismatch.to_string());
    }
    let mut snippet = Snippet::source(lexer.source()).annotation(AnnotationKind::Primary.span(span));
    if error.kind() == ErrorKind::UnexpectedEnd {
        let openers = lexer.mode_stack().filter_map(|mode| mode.entered_at);
        snippet = snippet
            .annotations(openers.map(|at| AnnotationKind::Context.span(at..at + 1).label("not closed")));
    }
    Renderer::plain().render(&[Level::ERROR.primary_title(title).element(snippet)])
}

#[test]
fn each_error_is_shown_in_its_line() {
    let expected = r#"error: a number cannot start with 0
  |
1 | (größe 007 ¿?
  |        ^^^
error: no token starts with `¿` at 1:12
  |
1 | (größe 007 ¿?
  |            ^^
error: in a string that starts at 2:4: expected `"`, found the end of the line
  |
2 |   ("open
  |    ^^^^^
error: the input ends inside an unfinished token or mode
  |
1 | (größe 007 ¿?
  | - not closed
2 |   ("open
  |   -     ^
  |   |
  |   not closed"#;
    for source in [SAMPLE.to_owned(), format!("\u{FEFF}{}", SAMPLE.replace('\n', "\r\n"))] {
        assert_eq!(reports(&source).join("\n"), expected);
    }
}
