//! The lexers of this crate also give the right tokens.

use std::num::NonZeroU8;

use lexgen_strict::from_macro_rules::{count_local, Operand, Public};

macro_rules! suite {
    ($module:ident) => {
        mod $module {
            use lexgen_runtime::Vocabulary;
            use lexgen_strict::lexers::$module::{self as it, Borrowing, Bytes, Full, Names, NamesMode};
            use lexgen_strict::lexers::{Fault, Last};

            #[test]
            fn state_errors_and_modes() {
                let mut lex = Full::lexer("(<a b> 300 ? # c");
                let (open, word) = (Ok(Full::Open), Ok(Full::Word("<a b>")));
                let expected = [open, word, Err(Fault::Number), Err(Fault::Lex), Ok(Full::Eof)];
                assert_eq!(lex.by_ref().collect::<Vec<_>>(), expected);
                assert_eq!(lex.state.0, 1);
            }

            #[test]
            fn no_rules() {
                assert_eq!(it::Empty::lexer("ab").filter(Result::is_err).count(), 2);
            }

            #[test]
            fn bytes() {
                assert_eq!(Bytes::lexer(b"\xFF\x80").next(), Some(Ok(Bytes::High(b"\xFF\x80"))));
            }

            #[test]
            fn names_that_generated_code_also_uses() {
                let mut lex = Names::lexer("errorstatemodetype");
                let names: Vec<_> = lex.by_ref().map(|token| token.unwrap().name()).collect();
                assert_eq!(names, ["Error", "State", "Mode", "type"]);
                assert_eq!((lex.state, lex.mode()), (1, NamesMode::Mode));
            }

            #[test]
            fn state_that_borrows_from_the_input() {
                let text = String::from("one two");
                let mut lex = Borrowing::lexer_with_state(&text, Last(""));
                assert_eq!(lex.by_ref().flatten().count(), 2);
                assert_eq!(lex.state.0, "two");
            }

            #[test]
            fn discriminants_groups_and_a_unit_error() {
                use it::Numbered::{Code, Pair, Text, BEGIN_TAG, END_TAG};
                let items: Vec<_> = it::Numbered::lexer("a<b=c &7;#8>").collect();
                let pair = Ok(Pair(("b", true)));
                assert_eq!(
                    items,
                    [Ok(Text("a")), Ok(BEGIN_TAG), pair, Err(()), Ok(Code(7)), Ok(Code(8)), Ok(END_TAG)]
                );
            }

            #[test]
            fn reexported_runtime() {
                assert_eq!(it::Retired::lexer("old").next().unwrap().unwrap().name(), "Old");
            }
        }
    };
}

suite!(built);
suite!(expanded);

#[test]
fn fragments_of_macro_rules() {
    let tokens: Vec<_> = Public::lexer("IF if else + 7 0 longer").map(Result::ok).collect();
    let seven = Public::Number(NonZeroU8::new(7).unwrap());
    let good = vec![Public::If, Public::If, Public::Word("else"), Public::Sign("+"), seven];
    assert_eq!(tokens, good.into_iter().map(Some).chain([None, None]).collect::<Vec<_>>());
}

#[test]
fn a_fragment_in_an_action_keeps_its_precedence() {
    let tokens: Result<Vec<_>, _> = Operand::lexer("abcdefghi(a").collect();
    assert_eq!(tokens.unwrap(), [6, 6, 3, 4, 1, -3, 6, 7, 8, 7].map(Operand::Number));
}

#[test]
fn lexers_inside_a_function() {
    assert_eq!(count_local("aaaa"), (2, 4));
}
