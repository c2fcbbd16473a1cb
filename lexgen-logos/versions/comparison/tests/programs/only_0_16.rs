#![deny(warnings)]

use logos::{Lexer, Logos};

#[test]
fn what_a_callback_returns_may_borrow_from_the_lexer() {
    fn byte<'a>(lex: &'a mut Lexer<Token>) -> Result<u8, &'a str> {
        lex.slice().parse().map_err(|_| lex.extras.as_str())
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = String, error(String, |lex| &lex.extras[..3]))]
    enum Token {
        #[regex("[0-9]+", byte)]
        #[token("-", |lex| Err(&lex.extras[4..]))]
        Byte(u8),
    }
    let items = Vec::from_iter(Token::lexer_with_extras("300-?", "too big".to_owned()));
    assert_eq!(items, ["too big", "big", "too"].map(|it| Err(it.to_owned())));
}

#[test]
fn lazy_repetition_and_ignore_on_a_skip_draw_no_warning() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip("x", ignore(case)) error(u8) extras = usize)]
    enum Token {
        #[regex("#.*?\n")]
        Comment,
    }
    assert_eq!(Vec::from_iter(Token::lexer("# note\nxX")), [Ok(Token::Comment), Err(0)]);
}

#[test]
fn a_closure_is_a_block_among_the_names_of_generated_code() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a+", |lex| {
            if lex.span().len() == 1 {
                return CallbackResult::Skip;
            }
            lex.read::<u8>(lex.span().end)
        })]
        Before(u8),
        #[regex(r"[0-9]+\.\.", |lex| { lex.end(lex.span().end - 2); lex.offset() })]
        Number(usize),
        #[token("..", |lex| !lex.is_prefix())]
        Dots,
    }
    let items = Vec::from_iter(Token::lexer("a..aa12..").spanned());
    let expected =
        [(Token::Dots, 1..3), (Token::Before(b'1'), 3..5), (Token::Number(5), 5..7), (Token::Dots, 7..9)];
    assert_eq!(items, expected.map(|(token, span)| (Ok(token), span)));
}

#[test]
fn an_operator_before_a_function_applies_to_its_result() {
    fn is_long(lex: &mut Lexer<Token>) -> bool {
        lex.span().len() > 1
    }

    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a+", !is_long)]
        Short,
    }
    assert_eq!(["a", "aa"].map(|text| Token::lexer(text).next()), [Some(Ok(Token::Short)), Some(Err(()))]);
}

#[test]
fn a_subpattern_keeps_its_own_mode() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(utf8 = false, subpattern inner = "[^;]")]
    enum Token {
        #[regex(b"\xFE(?&inner)+;")]
        Frame,
    }
    let items = [&b"\xFE\xC3\xA9;"[..], b"\xFEa\x80;"].map(|bytes| Token::lexer(bytes).next());
    assert_eq!(items, [Some(Ok(Token::Frame)), Some(Err(()))]);
}
