//! The command `lalrpop`, and the errors that a grammar declares.

use std::fs;

use crate::sandbox::{Sandbox, assert_has, json_lines, repository};

#[test]
fn the_lalrpop_example_has_the_printed_block() {
    let example = repository().join("examples/parsers");
    let block = Sandbox::new("").run_with("lalrpop", example.join("src/lib.rs").to_str().unwrap()).clean();
    let parser = fs::read_to_string(example.join("examples/calculator.lalrpop")).unwrap();
    assert_has(&block, &["Number => Token::Number(<f64>),"]);
    assert_has(&parser.replace("\r\n", "\n"), &[&block]);
}

#[test]
fn each_variant_gets_a_terminal_of_its_own() {
    let grammar = r#"
        #[lexer(error = crate::Error<'s>)] pub enum Tok<'s>;
        Quote = "\"" -> push(Text); Tick = "'"; Break = "\n"; Bell = "\x07";
        Pair((&'s str, Option<Vec<u8>>)) = r"[a-z]+" => pair;
        r#type = "t"; Type = "type"; Indent;
        mode Text { Unquote = "\"" -> pop; Escape = "\\"; }"#;
    let expected = r#"extern {
    type Location = usize;
    type Error = crate::Error<'s>;

    enum Tok<'s> {
        Quote => Tok::Quote,
        "'" => Tok::Tick,
        "\n" => Tok::Break,
        Bell => Tok::Bell,
        Pair => Tok::Pair(<(&'s str, Option<Vec<u8>>)>),
        "type" => Tok::r#type,
        Type => Tok::Type,
        Indent => Tok::Indent,
        Unquote => Tok::Unquote,
        "\\" => Tok::Escape,
    }
}
"#;
    assert_eq!(Sandbox::with_grammar(grammar).run("lalrpop g.lexgen").clean(), expected);
    Sandbox::new("A = ;").run("lalrpop g.lexgen").says(2, &["expected a pattern"]);
    Sandbox::new("A(1 + 2);").run("lalrpop g.lexgen").says(2, &["is not a Rust type"]);
}

#[test]
fn a_declared_error_is_shown_with_its_message() {
    let sandbox = Sandbox::new(
        r#"error("bad: no bangs") "!"; Open = "<" -> push(Tag); mode Tag { error("the tag is not closed") end; }"#,
    );
    let output = sandbox
        .run("tokenize g.lexgen --format json --input !<")
        .says(1, &["bad: no bangs (line 1, column 1)"]);
    let reasons =
        Vec::from_iter(json_lines(&output).iter().filter_map(|it| Some(it["reason"].as_str()?.to_owned())));
    assert_eq!(reasons, ["bad: no bangs", "the tag is not closed"]);
    let explained = sandbox.run("explain g.lexgen --input !<").clean();
    assert_has(
        &explained,
        &["=> !error 0..1 \"!\": bad: no bangs", "=> !error 2..2 \"\": the tag is not closed"],
    );
}
