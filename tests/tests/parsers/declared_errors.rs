//! Rules that declare an error with its message.

use lexgen_core::{Grammar, Lexicon};
use lexgen_macro::lexer;
use lexgen_runtime::{ErrorKind, LexError};

use super::mistakes;

macro_rules! both_ways {
    ($($grammar:tt)+) => {
        lexer! { $($grammar)+ }
        const GRAMMAR: &str = stringify!($($grammar)+);
    };
}

both_ways! {
    enum Token;
    skip " ";
    Int = r"[1-9][0-9]*";
    error("no leading 0") r"0[0-9]+";
    error("reserved") "goto" | "const";
    Word = r"[a-z]+";
    more "\"" -> push(Text);
    Open = "<" -> push(Tag);

    mode Text {
        more r#"[^"\n]+"#;
        Text = "\"" -> pop;
        error("the line ends in a string") "\n" -> pop;
        error("the file ends in a string") end;
    }
    mode Tag: Main {
        error("this tag is not closed") end -> pop;
    }
}

fn errors<T>(items: impl Iterator<Item = Result<T, LexError>>) -> Vec<String> {
    items.filter_map(Result::err).map(|error| error.to_string()).collect()
}

#[test]
fn generated_code_and_lexicons_give_the_message() {
    let grammar = Grammar::from_text(GRAMMAR).unwrap();
    let lexicons = [Lexicon::new(&grammar).unwrap(), Lexicon::lazy(&grammar).unwrap()];
    let cases: [(&str, &[&str]); 5] = [
        ("1 007 gotos goto", &["no leading 0 at bytes 2..5", "reserved at bytes 12..16"]),
        ("\"ab\n1 \"\"", &["the line ends in a string at bytes 0..4"]),
        ("1 \"ab", &["the file ends in a string at bytes 2..5: the mode was entered at byte 2"]),
        (
            "<<",
            &[
                "this tag is not closed at bytes 2..2: the mode was entered at byte 1",
                "this tag is not closed at bytes 2..2: the mode was entered at byte 0",
            ],
        ),
        ("?", &["no rule matches at bytes 0..1"]),
    ];
    for (text, expected) in cases {
        assert_eq!(errors(Token::lexer(text)), expected);
        for lexicon in &lexicons {
            assert_eq!(errors(lexicon.lexer(text)), expected);
            let mut stream = lexicon.stream();
            stream.push(text.as_bytes()).and_then(|()| stream.finish()).unwrap();
            assert_eq!(errors(stream.tokens().map(|(item, _)| item)), expected);
        }
    }
}

#[test]
fn a_long_text_gives_each_error_once() {
    let text = "word 12 007 const ".repeat(5_000);
    let messages = Token::lexer(&text).filter_map(Result::err).map(|error| error.message().unwrap());
    assert_eq!(Vec::from_iter(messages), ["no leading 0", "reserved"].repeat(5_000));
}

#[test]
fn a_token_list_knows_a_declared_error() {
    let list = lexgen_runtime::TokenList::new(Token::lexer("007 ?"));
    assert_eq!(
        Vec::from_iter(list.iter().map(|it| it.error)),
        [ErrorKind::Declared, ErrorKind::NoMatch].map(Some)
    );
}

#[test]
fn the_message_is_part_of_an_error() {
    let [zero, reserved] = ["0000", "goto"].map(|text| Token::lexer(text).find_map(Result::err).unwrap());
    assert_eq!(
        (zero.kind(), zero.span(), zero.unclosed_mode()),
        (ErrorKind::Declared, reserved.span(), None)
    );
    assert_ne!(zero, reserved);
    assert_eq!(size_of::<LexError>(), 3 * size_of::<usize>() + 8);
}

#[test]
fn an_action_runs_before_the_error_and_may_replace_it() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        error("bad") "!" => |lex| { lex.consume_while(|unit| unit == 'x'); };
        error("never") "?" => |_| lexgen_runtime::Flow::Skip;
    }
    assert_eq!(errors(Token::lexer("!xx?!")), ["bad at bytes 0..3", "bad at bytes 4..5"]);
}

#[test]
fn the_new_words_are_still_names() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[allow(non_camel_case_types)]
        enum Token<'s>;
        let error = "e";
        let sets = "s";
        error(&'s str) = r"(?&error)+";
        sets = r"(?&sets)";
        label = "l";
    }
    let tokens = Vec::from_iter(Token::lexer("eesl").flatten());
    assert_eq!(tokens, [Token::error("ee"), Token::sets, Token::label]);
    assert!(Grammar::from_text(r#"enum T; error = "e"; error;"#).is_ok());
}

#[test]
fn mistakes_in_error_rules_are_named() {
    let cases = [
        (r#"error("a\nb") "a";"#, "a message must be one line of text"),
        (r#"error("a", "b") "a";"#, "unexpected `,`"),
        (r#"error("a");"#, "expected a pattern, found `;`"),
        (r#"error "a";"#, "expected `=` or `;`, found `\"a\"`"),
        (r#"error("a") r"a*";"#, "`error r\"a*\"` can match the empty string"),
        (r#"A = "a" => f error("b") "b";"#, "expected `;` after this"),
    ];
    for (rules, message) in cases {
        assert_eq!(mistakes(&format!("enum T; {rules}")), [message]);
    }
}
