//! A `macro_rules!` macro passes its arguments on in invisible groups, which the derive must look into.

use logos::{Lexer, Logos};

macro_rules! tokens {
    (
        $visibility:vis $name:ident<$lifetime:lifetime>, $option:meta, $extras:ty, $whole:meta,
        $text:literal, $argument:meta, $closure:expr, $path:path, $sum:expr
    ) => {
        #[derive(Logos, Debug, PartialEq)]
        #[logos($option, extras = $extras,)]
        $visibility enum $name<$lifetime> {
            #[$whole]
            Word(&$lifetime str),
            #[token($text, $argument)]
            Keyword,
            #[regex("[0-9]+", $closure, priority = 3)]
            #[token("#", callback = $path)]
            #[token("*", |_| $sum)]
            Number(usize),
        }
    };
}

tokens! {
    pub(crate) Token<'s>, skip(" +"), std::collections::BTreeMap<u8, u8>, regex("[a-z]+"),
    "if", priority = 9, |lex| lex.slice().parse::<usize>().ok(), self::offset, 1 + 2
}

fn offset<'s>(lex: &mut Lexer<'s, Token<'s>>) -> usize {
    lex.span().start
}

#[test]
fn every_kind_of_fragment_is_read() {
    let tokens: Result<Vec<_>, _> = Token::lexer("if x 42 # *").collect();
    let expected = [Token::Keyword, Token::Word("x"), Token::Number(42), Token::Number(8), Token::Number(3)];
    assert_eq!(tokens.unwrap(), expected);
}
