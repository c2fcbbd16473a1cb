#![deny(warnings)]

use logos::{Logos, Skip};

#[test]
fn the_error_callback_returns_exactly_the_error_type() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error(String, |lex| "unknown".into()))]
    enum Token {
        #[token("a", |_| false)]
        A,
    }
    assert!(Token::lexer("a?").all(|item| item == Err("unknown".to_owned())));
}

#[test]
fn a_skip_takes_a_callback_and_a_priority() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip("\n", |lex| lex.extras += 1) error(u8) extras = usize)]
    #[logos(skip("a", callback = |lex| if lex.extras > 0 { Ok(Skip) } else { Err(7_u8) }, priority = 9))]
    enum Token {
        #[regex("[a-z]", |lex| lex.extras)]
        Line(usize),
        #[token("#", |_| { Ok::<_, u8>(Skip) })]
        Hash,
    }
    assert_eq!(Vec::from_iter(Token::lexer("a\n#ab")), [Err(7), Ok(Token::Line(1))]);
}
