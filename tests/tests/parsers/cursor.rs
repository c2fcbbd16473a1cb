//! The cursor, as a parser uses it.

use lexgen_macro::lexer;
use lexgen_runtime::ErrorKind;

#[test]
#[rustfmt::skip]
fn kinds_sets_and_messages_work_together() {
    lexgen_macro::lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[lexer(kind = Kind)]
        pub enum Token<'s>;
        #[lexer(sets(TRIVIA))] Space = r"\s+";
        #[lexer(sets(KEYWORDS))] Let = "let";
        Equals = "=";
        #[lexer(label = "a name")] Name(&'s str) = r"[a-z]+";
        #[lexer(label = "a string")] Text = r#""[^"\n]*""#;
        error("this string has no closing quote") r#""[^"\n]*"#;
    }
    const WORDS: lexgen_runtime::KindSet<Kind> = Kind::KEYWORDS.with(Kind::Name);

    let mut cursor = Token::lexer("let = x").cursor(Kind::TRIVIA);
    assert!(cursor.eat(Kind::Let).is_some() && cursor.kind_at(1) == Some(Kind::Name));
    assert!(cursor.eat(Kind::Text).is_none() && !cursor.at_any(WORDS));
    assert_eq!(cursor.expect(Kind::Name).unwrap_err().to_string(), "expected `let`, a name or a string, found `=`");
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(kind = Kind, state = Vec<String>)]
    enum Token<'s>;

    #[lexer(sets(TRIVIA))] Space = " ";
    Semicolon = ";";
    Newline = "\n";
    #[lexer(label = "a name")]
    Name(&'s str) = r"[a-z]+" => |lex| match lex.state.iter().any(|it| it == lex.slice()) {
        true => lexgen_runtime::Flow::Token(Token::Type),
        false => lexgen_runtime::Flow::Value(lex.slice()),
    };
    #[lexer(label = "a string")] Text = r#""[^"]*""#;
    Type;

    #[lexer(allow(unreachable_mode))]
    mode Raw { Rest = r"(?s).+"; }
}

#[test]
fn a_message_quotes_only_short_printable_text() {
    let long = format!("\"{}\"", "x".repeat(50));
    let cases = [
        ("\"é\"", "`\"é\"`"),
        (&long, "a string"),
        ("\"\x1B[2J\"", "a string"),
        ("\"\u{202E}\"", "a string"),
        ("\n", "`\\n`"),
        (" ", "the end of input"),
    ];
    for (text, found) in cases {
        let error = Token::lexer(text).cursor(Kind::TRIVIA).expect(Kind::Name).unwrap_err();
        assert_eq!(error.to_string(), format!("expected a name, found {found}"));
    }
}

#[test]
fn a_message_lists_what_was_tried_in_this_place_only() {
    let mut cursor = Token::lexer("a b").cursor(Kind::TRIVIA);
    assert!(!cursor.at(Kind::Text));
    let start = cursor.mark();
    cursor.next();
    assert_eq!(cursor.unexpected().to_string(), "did not expect `b`");
    assert!(!cursor.at(Kind::Semicolon));
    assert_eq!(cursor.expect_end().unwrap_err().to_string(), "expected `;` or the end of input, found `b`");
    cursor.reset(&start);
    assert!(!cursor.at(Kind::Type));
    cursor.reset(&start);
    assert_eq!(cursor.unexpected().expected(), Kind::Text | Kind::Type);
}

#[test]
fn an_action_sees_what_the_parser_has_put_in_the_state() {
    let mut cursor = Token::lexer("t; t u").cursor(Kind::TRIVIA);
    assert_eq!((cursor.next(), cursor.kind()), (Some(Token::Name("t")), Some(Kind::Semicolon)));
    cursor.state_mut().push("t".to_owned());
    assert_eq!(Vec::from_iter(cursor), [Token::Semicolon, Token::Type, Token::Name("u")]);
}

#[test]
fn recovery_skips_to_a_set_and_keeps_the_lexical_errors() {
    let mut cursor = Token::lexer("a ?? b ; c !").cursor(Kind::TRIVIA);
    assert_eq!(cursor.skip_to(Kind::Semicolon.into()), Some(0..6));
    assert_eq!((cursor.skip_to(Kind::Semicolon.into()), cursor.errors().len()), (None, 1));
    assert_eq!(cursor.pop_mode().unwrap_err().kind(), ErrorKind::NothingToPop);
    let errors = cursor.into_errors().into_iter().map(|it| (it.index, it.error.span()));
    assert_eq!(Vec::from_iter(errors), [(1, 2..4), (4, 11..12)]);
}

#[test]
fn tokens_that_were_emitted_beforehand_come_first() {
    lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[lexer(kind = Kind)]
        enum Token;
        Start(u8);
        A = "a";
    }
    let mut lexer = Token::lexer("aa");
    lexer.emit(Token::Start(7), 0..0);
    assert_eq!(Vec::from_iter(lexer.cursor(Kind::set(&[]))), [Token::Start(7), Token::A, Token::A]);
}

#[test]
#[should_panic = "a change of mode has discarded tokens before the mark"]
fn a_mark_in_discarded_text_is_refused() {
    let mut cursor = Token::lexer("a b").cursor(Kind::TRIVIA);
    let start = cursor.mark();
    cursor.next();
    let later = cursor.mark();
    cursor.reset(&start);
    cursor.set_mode(TokenMode::Raw);
    cursor.reset(&later);
}

#[test]
#[should_panic = "the mark belongs to another cursor"]
fn a_mark_of_another_cursor_is_refused() {
    let [mut one, mut other] = ["a", "a"].map(|text| Token::lexer(text).cursor(Kind::TRIVIA));
    other.reset(&one.mark());
}

#[test]
fn reading_ahead_in_the_wrong_mode_stays_linear() {
    lexer! {
        #[derive(Clone)]
        #[lexer(kind = Kind)]
        enum Token;
        A = "a";
        Long = r"#(?s:.)*";
        #[lexer(allow(unreachable_mode))]
        mode Short { Hash = "#" -> switch(Main); }
    }
    let text = "aaaaaaaaaaaaaaaaaaa#".repeat(500);
    let lexer = Token::lexer(&text).with_engine(lexgen_runtime::internal::Engine::Textbook);
    let mut cursor = lexer.cursor(Kind::set(&[]));
    for _ in 0..500 {
        assert!(cursor.by_ref().take(19).all(|token| matches!(token, Token::A)));
        cursor.set_mode(TokenMode::Short);
        assert!(cursor.eat(Kind::Hash).is_some());
    }
    assert!(cursor.lexer().steps() < 5 * text.len() as u64, "{} steps", cursor.lexer().steps());
}
