//! Code that the first release generated must compile and give the same tokens for good.
//! Never generate `frozen.rs` or `rare_character.rs` again: the grammars are here to show what they came from.

mod frozen;
mod rare_character;

use frozen::{Token, TokenMode};
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Stream, Vocabulary};
use lexgen_tests::engines::Engines;
use lexgen_tests::growth::{assert_linear_on_every_engine, steps_in_chunks, steps_to_end};
use lexgen_tests::{Item, assert_same, named, show};

const TEXT: &str = "# IF ifé 7 1. 2..3.f( /* a comment long enough for vectors */ \"é\" #\n";

#[test]
fn frozen_code_gives_the_tokens_that_it_always_has() {
    let expected = "Hash 0..1, If 2..4, Word 5..9, Int 10..11, Float 12..14, Int 15..16, Dot 16..17, Dot 17..18, \
        Int 18..19, Dot 19..20, Word 20..21, !error 21..22, Str 63..67, !error 68..69, Cut 70..72, Eof 72..72";
    assert_eq!(show(&named(Token::lexer(&format!("{TEXT}\"a")))), expected);

    let mut lexer = Token::lexer_with_state("/**/ é 7 256", 4);
    let items: Vec<_> = lexer.by_ref().map(Result::ok).collect();
    assert_eq!(items, [Some(Token::Word("é")), Some(Token::Int(7)), None, Some(Token::Eof)]);
    assert_eq!((lexer.state, lexer.mode(), Token::Dot.literal()), (5, TokenMode::Main, Some(".")));
}

#[test]
fn frozen_code_and_its_grammar_agree_on_every_engine() {
    let text = TEXT.repeat(600);
    let expected = Engines::<str>::new(include_str!("tokens.lexgen")).textbook(&text);
    for engine in Engine::available() {
        assert_same(&named(Token::lexer(&text).with_engine(engine)), &expected, || format!("{engine:?}"));
    }
    let mut stream = Stream::<Token<'_>>::new();
    stream.push(&text).and_then(|()| stream.finish()).unwrap();
    assert_eq!(stream.tokens().count(), expected.len());
}

/// After `×`, the stored dense table is in a row that takes the last character for a letter.
#[test]
fn a_wrong_row_of_a_stored_dense_table_is_never_used() {
    use rare_character::Token::{self, If, Number, Suffix, Times, Word};
    let (text, expected) = ("i×1if2".repeat(500), [Word, Times, Number, If, Suffix].map(Ok).repeat(500));
    for engine in Engine::available() {
        assert_eq!(Vec::from_iter(Token::lexer(&text).with_engine(engine)), expected, "{engine:?}");
    }
    let engines = Engines::<str>::new(include_str!("rare_character.lexgen"));
    engines.check(&text, &named(Token::lexer(&text)));
}

#[test]
fn frozen_code_takes_linear_time() {
    let texts =
        [["", "/* ", ""], ["", "if ", ""], ["1.", "a", ""], ["", "1.a", ""], ["\"", "é", ""], ["", " ", "#"]];
    assert_linear_on_every_engine(&texts, |text, engine| {
        steps_to_end(Token::lexer(text).with_engine(engine))
            + steps_in_chunks(Stream::<Token<'_>>::new().with_engine(engine), text, 7)
    });
}

#[test]
fn frozen_code_agrees_with_its_grammar_on_random_texts() {
    let engines = Engines::<str>::new(include_str!("tokens.lexgen"));
    for text in lexgen_tests::random::shuffles(TEXT) {
        let lexer = Token::lexer(&text);
        // Only the frozen code has the action, which refuses a large number.
        let is_kept = |item: &Item| !text[item.1.clone()].parse::<f64>().is_ok_and(|it| it > 255.0);
        let [actual, expected] =
            [named(lexer), engines.textbook(&text)].map(|it| Vec::from_iter(it.into_iter().filter(is_kept)));
        assert_same(&actual, &expected, || format!("{text:?}"));
    }
}
