//! Generated code needs nothing in scope, and no lint to be allowed.

#![forbid(warnings, unsafe_code, unused, rust_2018_idioms, unused_qualifications, clippy::pedantic)]

#[no_implicit_prelude]
mod bare {
    #[derive(::logos::Logos)]
    #[logos(skip " ", error(u8, |_| 1_u8))]
    #[logos(skip("\n", |_| ()))]
    pub enum Token<'a> {
        #[token("\t", ::logos::skip)]
        Tab,
        #[token("é")]
        Unit,
        #[token("+")]
        #[token("-", |_| true)]
        Sign,
        #[regex("[a-z]+")]
        Word(&'a str),
    }

    #[derive(::logos::Logos)]
    pub enum Nothing {}
}

#[test]
fn it_runs() {
    use logos::Logos;

    let mut lex = bare::Token::lexer("\t é\nab?");
    assert!(matches!(lex.next(), Some(Ok(bare::Token::Unit))));
    assert!(matches!(lex.next(), Some(Ok(bare::Token::Word("ab")))));
    assert!(matches!(lex.next(), Some(Err(1))));
    assert_eq!(bare::Nothing::lexer("aé").filter(Result::is_err).count(), 2);
}
