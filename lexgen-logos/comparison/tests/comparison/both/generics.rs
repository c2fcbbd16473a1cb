use lexer::Logos;

#[test]
fn the_one_lifetime_is_called_s() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, extras = Vec<&'s str>, error(Option<&'s str>, |lex| Some(lex.slice())))]
    enum Token<'input> {
        #[regex("[a-z]+", |lex| { let word: &'s str = lex.slice(); lex.extras.push(word); &word[1..] })]
        Tail(&'input str),
    }
    let mut lex = Token::lexer("ab?");
    assert_eq!([lex.next(), lex.next()], [Some(Ok(Token::Tail("b"))), Some(Err(Some("?")))]);
    assert_eq!(lex.extras, ["ab"]);
}

#[test]
fn type_parameters_get_concrete_types() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, type Text = &str, type Number = Option<u8>)]
    enum Token<Text: AsRef<str>, Number = ()>
    where
        Number: Copy,
    {
        #[regex("[a-z]+")]
        Word(Text),
        #[regex("[0-9]+", |lex| Some(lex.slice().len() as u8))]
        Digits(Number),
    }
    let text = String::from("ab123");
    assert_eq!(Token::lexer(&text).collect::<Vec<_>>(), [Ok(Token::Word("ab")), Ok(Token::Digits(Some(3)))]);
}

#[test]
fn one_of_several_lifetimes_is_the_input() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, lifetime = 'text, extras = &'table [u8])]
    enum Token<'text, 'table: 'text> {
        #[regex("[a-z]+")]
        Word(&'text str),
        #[token("#", |lex| &lex.extras[1])]
        Entry(&'table u8),
    }
    let items: Vec<_> = Token::lexer_with_extras("a#", &[4, 5]).collect();
    assert_eq!(items, [Ok(Token::Word("a")), Ok(Token::Entry(&5))]);
}

#[test]
fn a_token_may_outlive_the_input() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, lifetime = none, extras = &'s str)]
    enum Token<'s> {
        #[token("#", |lex| lex.extras)]
        Name(&'s str),
    }
    let item = Token::lexer_with_extras(&String::from("#"), "kept").next();
    assert_eq!(item, Some(Ok(Token::Name("kept"))));
}
