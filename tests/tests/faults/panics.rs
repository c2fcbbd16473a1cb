//! An action whose panic the caller catches no longer counts as running.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use lexgen_macro::lexer;
use lexgen_runtime::Lexer;

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Token;
    Panic = "!" => |_| -> () { resume_unwind(Box::new(())) };
    Peeking = "?" => |lex| lex.peek().is_some();
    Empty = "a" => |lex| lex.give_back(1);
}

/// Lexers that have met more panics than peeks may nest, in each way to run an action.
fn after_panics() -> impl Iterator<Item = Lexer<'static, Token>> {
    let calls: [fn(&mut Lexer<'_, Token>) -> bool; 3] =
        [|lex| lex.next().is_some(), |lex| lex.peek().is_some(), |lex| lex.preview().is_some()];
    calls.into_iter().flat_map(|call| [(call, 0), (call, 1)]).map(|(call, start)| {
        let mut lex = Token::lexer("?!?a");
        for _ in 0..40 {
            lex.seek(start).unwrap();
            assert!(catch_unwind(AssertUnwindSafe(|| call(&mut lex))).is_err());
        }
        lex
    })
}

/// A parser's `seek` resets the count of empty tokens in one place, and an action's does not.
#[test]
fn a_later_seek_is_the_parsers() {
    for mut lex in after_panics() {
        for round in 0..30_000 {
            lex.seek(3).unwrap();
            assert_eq!(lex.next(), Some(Ok(Token::Empty)), "round {round}");
        }
    }
}

#[test]
fn later_peeks_are_not_nested_in_it() {
    for mut lex in after_panics() {
        lex.seek(2).unwrap();
        assert_eq!(lex.peek(), Some(&Ok(Token::Peeking)));
        assert_eq!([lex.next(), lex.next()], [Some(Ok(Token::Peeking)), Some(Ok(Token::Empty))]);
    }
}
