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

macro_rules! operands {
    ($sum:expr, $negative:expr, $cast:expr, $type:ty, $closure:expr) => {
        #[derive(Logos, Debug, PartialEq)]
        #[logos(error(i32, |_| 3 * $sum), skip(" ", |lex| lex.extras = $sum * 2), extras = i32)]
        enum Operand {
            #[token("a", |_| 2 * $sum)]
            #[token("b", |_| $sum * 2)]
            #[token("c", |_| { $sum * 2 })]
            #[token("d", |_| $negative.abs())]
            #[token("e", |_| $cast.pow(2))]
            #[token("f", |lex| <$type>::from(lex.span().end as i32 + 1).unwrap_or($sum))]
            #[token("g", $closure)]
            Number(i32),
        }
    };
}

operands!(1 + 2, -4_i32, 3_u8 as i32, Option<i32>, |lex| lex.extras - 1);

#[test]
fn an_expression_keeps_its_precedence() {
    let items: Vec<_> = Operand::lexer("abcdef g?").collect();
    assert_eq!(items[..7], [6, 6, 6, 4, 9, 7, 5].map(|it| Ok(Operand::Number(it))));
    assert_eq!(items[7], Err(9));
}

#[test]
fn every_kind_of_fragment_is_read() {
    let tokens: Result<Vec<_>, _> = Token::lexer("if x 42 # *").collect();
    let expected = [Token::Keyword, Token::Word("x"), Token::Number(42), Token::Number(8), Token::Number(3)];
    assert_eq!(tokens.unwrap(), expected);
}
