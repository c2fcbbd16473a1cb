use logos::{Filter, FilterResult, Lexer, Logos, Skip};

#[test]
fn items_are_tokens_and_one_variant_stands_for_errors() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[error]
        #[regex(" +", logos::skip)]
        #[token("!!")]
        Unknown,
    }
    let items: Vec<_> = Token::lexer("ab ?!!").spanned().collect();
    assert_eq!(items, [(Token::Word, 0..2), (Token::Unknown, 3..4), (Token::Unknown, 4..6)]);
    assert_eq!(Token::ERROR, Token::Unknown);
}

#[test]
fn the_error_variant_may_have_the_name_of_the_constant() {
    #[derive(Logos, Debug, PartialEq)]
    #[allow(clippy::upper_case_acronyms)]
    enum Token {
        #[token("a")]
        A,
        #[error]
        ERROR,
    }
    fn until_error<'s, T: Logos<'s> + PartialEq>(lex: Lexer<'s, T>) -> Vec<T> {
        lex.take_while(|token| *token != T::ERROR).collect()
    }
    assert_eq!(until_error(Token::lexer("a?a")), [Token::A]);
}

#[test]
fn a_callback_that_fails_gives_the_error_variant() {
    fn dashes(lex: &mut Lexer<Token>) -> FilterResult<u8> {
        match lex.slice().len() {
            1 => FilterResult::Skip,
            2 => FilterResult::Error,
            len => FilterResult::Emit(len as u8),
        }
    }

    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("-+", dashes)]
        #[regex("[0-9]+", |lex| lex.slice().parse())]
        #[regex("a+", |lex| lex.slice().len().checked_sub(2).map(|it| it as u8))]
        #[token("f", |_| Filter::Emit(9))]
        Byte(u8),
        #[regex("b+", |lex| lex.slice() == "b")]
        #[token("e", |_| Err("any type will do"))]
        #[token(" ", |_| Skip)]
        Unit,
        #[error]
        Unknown,
    }
    use Token::*;
    assert_eq!(
        Vec::from_iter(Token::lexer("- --- 255 aa f b")),
        [Byte(3), Byte(255), Byte(0), Byte(9), Unit]
    );
    assert_eq!(Vec::from_iter(Token::lexer("-- 256 a bb e")), [Unknown, Unknown, Unknown, Unknown, Unknown]);
}

#[test]
fn a_payload_may_borrow_and_be_generic() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type Text = &str, extras = Vec<&'s str>)]
    enum Token<'a, Text> {
        #[regex("[a-z]+")]
        Word(Text),
        #[regex("#[a-z]+", |lex| { let tag = &lex.slice()[1..]; lex.extras.push(tag); tag })]
        Tag(&'a str),
        #[error]
        Unknown,
    }
    let mut lex = Token::lexer("ab#c");
    assert_eq!(Vec::from_iter(&mut lex), [Token::Word("ab"), Token::Tag("c")]);
    assert_eq!(lex.extras, ["c"]);
}
