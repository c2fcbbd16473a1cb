//! Code that the first release generated must compile and give the same tokens for good.
//! Never generate `frozen.rs` or `rare_character.rs` again: the grammars are here to show what they came from.

mod frozen;
mod rare_character;

use frozen::{Token, TokenMode};
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Stream, Vocabulary};
use lexgen_tests::engines::Engines;
use lexgen_tests::{assert_same, named, show};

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

/// After `×`, the stored hot table is in a row that takes the last character for a letter.
#[test]
fn a_wrong_row_of_a_stored_hot_table_is_never_used() {
    use rare_character::Token::{self, If, Number, Suffix, Times, Word};
    let (text, expected) = ("i×1if2".repeat(500), [Word, Times, Number, If, Suffix].map(Ok).repeat(500));
    for engine in Engine::available() {
        assert_eq!(Vec::from_iter(Token::lexer(&text).with_engine(engine)), expected, "{engine:?}");
    }
    let engines = Engines::<str>::new(include_str!("rare_character.lexgen"));
    engines.check(&text, &named(Token::lexer(&text)));
}
