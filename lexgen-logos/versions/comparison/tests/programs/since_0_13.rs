#![deny(warnings)]

use logos::{Lexer, Logos};

#[test]
fn a_closure_may_be_statements_without_braces() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = usize)]
    enum Token {
        #[token("\n", |lex| lex.extras += 1;)]
        #[token("\t", |lex| let len = lex.span().len(); lex.extras += 8 * len)]
        Space,
    }
    let mut lex = Token::lexer("\n\t\n");
    assert_eq!((lex.by_ref().count(), lex.extras), (3, 10));
}

#[test]
fn the_first_bracket_of_a_closure_is_its_whole_body() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("[a-z]+", |lex| ((lex.span().start, lex.span().end)))]
        Word((usize, usize)),
        #[token("1", |_| (1 + 2) * 4)]
        #[token("2", |_| [5])]
        #[token("3", |_| (let three = 3; 2 * three))]
        Number(u8),
    }
    let expected = [Token::Word((0, 2)), Token::Number(3), Token::Number(5), Token::Number(6)];
    assert_eq!(Vec::from_iter(Token::lexer("ab123")), expected.map(Ok));
}

#[test]
fn any_other_callback_is_pasted_before_its_argument() {
    fn times(factor: usize) -> impl Fn(&mut Lexer<Token>) -> usize {
        move |lex| factor * lex.span().len()
    }
    fn widen<T: From<u8>>(lex: &mut Lexer<Token>) -> T {
        lex.slice().as_bytes()[0].into()
    }

    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a+", callback = times(3))]
        #[token("b", widen::<usize>)]
        #[token("c", (|lex: &mut logos::Lexer<Token>| lex.span().end))]
        Number(usize),
    }
    assert_eq!(Vec::from_iter(Token::lexer("aabc")), [6, 98, 4].map(|it| Ok(Token::Number(it))));
}

#[test]
fn no_comma_is_needed_after_ignore() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " +")]
    enum Token {
        #[regex("a|an", ignore(case) priority = 5)]
        Article,
        #[regex("[a-zA-Z]+")]
        Word,
    }
    assert_eq!(Vec::from_iter(Token::lexer("A cat")), [Ok(Token::Article), Ok(Token::Word)]);
}

#[test]
fn the_spanned_iterator_is_still_a_lexer() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = u8)]
    enum Token {
        #[regex("[a-z]")]
        Letter,
    }
    let mut spanned = Token::lexer("abc").spanned();
    spanned.next();
    spanned.bump(1);
    spanned.extras += 1;
    assert_eq!((spanned.slice(), spanned.extras, spanned.next()), ("ab", 1, Some((Ok(Token::Letter), 2..3))));
}

/// Logos loses the precedence of a fragment that is not inside brackets. This fault is not copied.
#[test]
fn a_fragment_from_a_macro_keeps_its_precedence() {
    macro_rules! with {
        ($sum:expr) => {
            #[derive(Logos, Debug, PartialEq)]
            enum Token {
                #[token("a", |_| { $sum * 2 })]
                #[token("b", |_| 2 * $sum)]
                #[token("c", |_| $sum * 2)]
                Number(u8),
            }
        };
    }
    with!(1 + 2);
    let expected = if cfg!(feature = "peer") { [6, 4, 3] } else { [6, 6, 6] };
    assert_eq!(Vec::from_iter(Token::lexer("abc")), expected.map(|it| Ok(Token::Number(it))));
}

#[test]
fn a_fragment_keeps_its_brackets_and_a_path_gets_none() {
    macro_rules! with {
        ($pair:expr, $list:expr, $type:ty, $block:block) => {
            #[derive(Logos, Debug, PartialEq)]
            enum Token {
                #[token("a", |_| $pair)]
                Pair((u8, u8)),
                #[token("b", |_| $list)]
                List([u8; 1]),
                #[token("c", |_| 1 + $type::MIN)]
                #[token("d", |_| $block)]
                Number(u8),
            }
        };
    }
    with!((1, 2), [5], <u8 as std::ops::Not>::Output, {
        let three = 3;
        three + 4
    });
    let expected = [Token::Pair((1, 2)), Token::List([5]), Token::Number(1), Token::Number(7)];
    assert_eq!(Vec::from_iter(Token::lexer("abcd")), expected.map(Ok));
}
