//! Code of format 2 must compile and give the same tokens for good.
//! Never generate the four modules again: the grammars are here to show what they came from.

mod appended;
mod keywords;
mod search;
mod tokens;

use lexgen_runtime::internal::{Code, Engine, Tables, Uses};
use lexgen_runtime::{Lex, Lexer, Stream, Vocabulary};
use lexgen_tests::engines::Engines;
use lexgen_tests::growth::{assert_linear_on_every_engine, steps_in_chunks, steps_to_end};
use lexgen_tests::random::shuffles;
use lexgen_tests::{Item, assert_same, named, show};

const TOKENS: &str =
    "\u{FEFF}IF ifé f  (я𝐚) 7 1.5 2. $3_é <<a > b>> /* a comment long enough for vectors */ \"é\"\n# ? ";
const KEYWORDS: &str = "if select {if SeLect asK as\u{212A} selects \
    the_quick_brown_fox_jumps_over_the_lazy_dog_and_naps the_quick_brown_fox_jumps_over_the_lazy_dog_and_nape} ";
const SEARCHED: &[u8] = b"\0AKIA12 AKIA1234Z \x7FELF\xFF\xFF @ me@here. ";

#[test]
fn frozen_code_gives_the_tokens_that_it_always_has() {
    let expected = "Mark 0..3, If 3..5, Word 6..10, Call 11..12, Mark 14..15, Word 15..21, Mark 21..22, Int 23..24, \
        Float 25..28, Int 29..30, Mark 30..31, Size 32..37, Open 38..40, Text 40..45, Close 45..47, Str 88..92, \
        Hash 93..94, !error 95..96, Cut 97..99, Eof 99..99";
    assert_eq!(show(&named(tokens::Token::lexer(&format!("{TOKENS}\"a")))), expected);

    let expected = "If 0..2, Name 3..9, Open 10..11, If 11..13, Select 14..20, Select 21..24, Select 25..30, \
        Name 31..38, Long0 39..91, Name 92..144, Close 144..145";
    assert_eq!(show(&named(keywords::Token::lexer(KEYWORDS))), expected);
    assert_eq!(show(&named(search::Token::lexer(SEARCHED))), "Key 8..16, Magic 18..23, Address 27..34");
}

#[test]
fn frozen_code_has_its_payloads_groups_state_and_modes() {
    use tokens::Token::{self, Eof, Int, Open, Size, Word};
    let mut lexer = Token::lexer_with_state("/**/ é 7 256 $1 $20_éa", 4);
    let items = Vec::from_iter(lexer.by_ref().map(Result::ok));
    let sizes = [("1", None), ("20", Some("éa"))].map(|parts| Some(Size(parts)));
    assert_eq!(items, [&[Some(Word("é")), Some(Int(7)), None][..], &sizes, &[Some(Eof)]].concat());
    assert_eq!((lexer.state, lexer.mode(), Open.literal()), (5, tokens::TokenMode::Main, Some("<<")));

    let error = Token::lexer("a <<b").find_map(Result::err).unwrap();
    assert_eq!((error.unclosed_mode(), error.entered_at()), (Some("Raw"), Some(2)));
}

fn assert_on_every_engine<'s, T>(lexer: impl Fn() -> Lexer<'s, T>, expected: &[Item])
where
    T: Lex<'s> + Vocabulary,
{
    for engine in Engine::available() {
        assert_same(&named(lexer().with_engine(engine)), expected, || format!("{engine:?}"));
    }
}

#[test]
fn frozen_code_and_its_grammars_agree_on_every_engine() {
    let text = TOKENS.repeat(400);
    let expected = Engines::<str>::new(include_str!("tokens.lexgen")).textbook(&text);
    assert_on_every_engine(|| tokens::Token::lexer(&text), &expected);
    let mut stream = Stream::<tokens::Token<'_>>::new();
    stream.push(&text).and_then(|()| stream.finish()).unwrap();
    assert_eq!(stream.tokens().count(), expected.len());

    let text = KEYWORDS.repeat(300);
    let expected = Engines::<str>::new(include_str!("keywords.lexgen")).textbook(&text);
    assert_on_every_engine(|| keywords::Token::lexer(&text), &expected);

    let bytes = SEARCHED.repeat(1000);
    let expected = Engines::<[u8]>::new(include_str!("search.lexgen")).textbook(&bytes);
    assert_on_every_engine(|| search::Token::lexer(&bytes), &expected);
}

/// Otherwise the tests above would not run the code that reads the tables of earlier releases.
#[test]
fn the_frozen_tables_are_older_than_the_fast_scanner() {
    let Tables::V2(tables) = keywords::Token::stored_tables() else { panic!("the format is 2") };
    let header = tables.parts().0;
    assert!(!header.uses.has(Uses::STEPS) && header.name != Code::NONE, "{header:?}");
}

#[test]
fn frozen_code_agrees_with_its_grammars_on_random_texts() {
    let engines = Engines::<str>::new(include_str!("keywords.lexgen"));
    for text in shuffles(KEYWORDS) {
        assert_same(&named(keywords::Token::lexer(&text)), &engines.textbook(&text), || format!("{text:?}"));
    }
    let engines = Engines::<str>::new(include_str!("tokens.lexgen"));
    for text in shuffles(TOKENS) {
        // Only the frozen code has the action, which refuses a large number.
        let is_kept = |item: &Item| !text[item.1.clone()].parse::<f64>().is_ok_and(|it| it > 255.0);
        let [actual, expected] = [named(tokens::Token::lexer(&text)), engines.textbook(&text)]
            .map(|it| Vec::from_iter(it.into_iter().filter(is_kept)));
        assert_same(&actual, &expected, || format!("{text:?}"));
    }
}

#[test]
fn frozen_code_takes_linear_time() {
    let texts =
        [["", "/* ", ""], ["", "if ", ""], ["f", " ", ""], ["<<", "> ", ""], ["\"", "é", ""], ["", "я", "("]];
    assert_linear_on_every_engine(&texts, |text, engine| {
        steps_to_end(tokens::Token::lexer(text).with_engine(engine))
            + steps_in_chunks(Stream::<tokens::Token<'_>>::new().with_engine(engine), text, 7)
    });
    assert_linear_on_every_engine(&[["", "a", ""], ["", "a", "@"], ["", "AKIA", ""]], |text, engine| {
        steps_to_end(search::Token::lexer(text.as_bytes()).with_engine(engine))
    });
}

#[test]
fn frozen_code_with_the_appended_tables_gives_its_tokens_kinds_and_errors() {
    use appended::{Kind, Token};
    const TEXT: &str = "if SeLect selects a_keyword_of_more_than_sixteen_bytes f (é) 7 $ # é\n";
    let expected = "If 0..2, Select 3..9, Name 10..17, Long 18..54, Call 55..56, Open 57..58, Text 58..60, \
        Close 60..61, Int 62..63, !error 64..65, Comment 66..70";
    assert_eq!(show(&named(Token::lexer(TEXT))), expected);
    assert_eq!(Token::lexer(TEXT).find_map(Result::err).unwrap().message(), Some("a stray dollar"));
    let error = Token::lexer("# c\n7").cursor(Kind::TRIVIA).expect(Kind::Name).unwrap_err();
    assert!(error.to_string().starts_with("expected a name"), "{error}");

    let engines = Engines::<str>::new(include_str!("appended.lexgen"));
    let text = TEXT.repeat(300);
    assert_on_every_engine(|| Token::lexer(&text), &engines.textbook(&text));
}
