//! Whatever Rust allows in an action, a payload or a variant, a grammar allows too.

#![deny(warnings)]
#![forbid(dead_code)]

use std::num::ParseIntError;

use lexgen_core::Grammar;
use lexgen_macro::lexer;
use lexgen_runtime::{ErrorKind, Flow, Kind, LexError, Lexer, Vocabulary};

fn refusal(spec: &str) -> String {
    let error = Grammar::from_text(spec).unwrap_err();
    assert_eq!(error.diagnostics().len(), 1, "{error}");
    error.to_string()
}

#[test]
fn an_action_may_hold_what_looks_like_an_item() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        Note(usize) = r"[a-g]" => |lex| if let Some(at) = "cdefgab".find(lex.slice()) { at + 1 } else { 0 };
        Both(usize) = "h" => |_| if let Some(a) = "xy".find('y') && let Some(b) = "xy".find('y') { a + b } else { 0 };
        skip "i" => |_| while let Some(0) = "x".find('y') {};
        skip "j" => |lex| for mode in [()] { lex.set_mode(mode) };
    }
    let tokens: Vec<_> = Token::lexer("eijh").flatten().collect();
    assert_eq!(tokens, [Token::Note(3), Token::Both(2)]);

    let actions = [
        r#"|_| if let mut x = "a".len() { x }"#,
        r#"|_| 'a: loop { break 'a }"#,
        r#"|_| return #[cfg(all())] 1"#,
        r#"|_| -> pop::Out { 1 }"#,
        r#"f as fn(&mut L) -> push"#,
        r#"|lex| lex.slice().ends_with(r"\")"#,
        r#"|lex| { let slash = r"\"; lex.slice() == slash }"#,
        r#"|lex| lex.slice() == r"\""#,
        r#"|_| quote!(#name)"#,
    ];
    for action in actions {
        let spec = format!("enum T; mode M {{ A = \"a\" => {action}; }} B = \"b\" => {action};");
        assert!(Grammar::from_text(&spec).unwrap().has_actions());
    }
}

#[test]
fn an_action_need_not_return() {
    fn give_up(_: &mut Lexer<'_, Token>) -> ! {
        panic!("function")
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        Word = r"[a-z]+";
        Int(u64) = "0" => |_| todo!("closure");
        skip "1" => |lex| panic!("skip at {:?}", lex.span());
        Int(u64) = "2" => give_up;
        Int(u64) = "3" => unimplemented!("bare");
        Int(u64) = r"(?<digit>4)" => |_, digit| { let text = digit; unreachable!("block {text}") };
        Word = "5" => |_| -> ! { panic!("typed") };
    }
    assert_eq!(Token::lexer("a").next(), Some(Ok(Token::Word)));
    for (digit, expected) in
        ["closure", "skip at 0..1", "function", "bare", "block 4", "typed"].iter().enumerate()
    {
        let panic = std::panic::catch_unwind(|| Token::lexer(&digit.to_string()).count()).unwrap_err();
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        assert!(text.unwrap().contains(expected), "{text:?}");
    }
}

#[test]
fn a_type_that_an_action_leaves_open_is_inferred() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        skip " ";
        Word(String) = r"[a-z]+" => |lex| lex.slice().into();
        Int(u8) = r"[0-9]+" => |lex| lex.slice().parse().unwrap();
        Int(u8) = r"\+[0-9]+" => |lex| Ok(lex.slice().parse::<u8>()? + 1);
        Int(u8) = r"#[0-9]+" => |lex| lex.slice()[1..].parse().ok();
        Maybe(Option<u8>) = "?" => |_| None;
    }
    let tokens: Vec<_> = Token::lexer("a 1 +1 +300 #3 #300 ?").map(Result::ok).collect();
    let int = |value| Some(Token::Int(value));
    assert_eq!(
        tokens,
        [Some(Token::Word("a".into())), int(1), int(2), None, int(3), None, Some(Token::Maybe(None))]
    );
}

#[test]
fn flow_may_be_wrapped() {
    #[derive(Debug, PartialEq)]
    enum Error {
        Lex(ErrorKind),
        Number,
    }
    impl From<LexError> for Error {
        fn from(error: LexError) -> Self {
            Self::Lex(error.kind())
        }
    }
    impl From<ParseIntError> for Error {
        fn from(_: ParseIntError) -> Self {
            Self::Number
        }
    }
    fn signed(lex: &mut Lexer<'_, Token>) -> Result<Flow<Token, u8, Error>, ParseIntError> {
        Ok(if lex.slice().parse::<u8>()? == 0 { Flow::Token(Token::Zero) } else { Flow::Value(1) })
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error = Error)]
        enum Token;
        skip " ";
        Zero;
        Int(u8) = r"[0-9]+" => |lex| Ok(match lex.slice().parse()? { 0 => Flow::Skip, value => Flow::Value(value) });
        Int(u8) = r"\+[0-9]+" => signed;
        Int(u8) = r"#[0-9]+" => |lex| Some(Flow::Value(lex.slice()[1..].parse().ok()?));
        Int(u8) = r"@[0-9]+" => |lex| lex.slice()[1..].parse();
    }
    let items: Vec<_> = Token::lexer("0 7 300 +0 +300 #2 #300 @3").collect();
    let (int, rejected) = (|value| Ok(Token::Int(value)), Err(Error::Lex(ErrorKind::Rejected)));
    assert_eq!(
        items,
        [int(7), Err(Error::Number), Ok(Token::Zero), Err(Error::Number), int(2), rejected, int(3)]
    );
}

#[test]
fn the_error_may_be_the_unit() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error = ())]
        enum Token;
        Int(u8) = r"[0-9]+" => |lex| lex.slice().parse();
        skip "a" => |_| Err(());
        skip "b" => |_| Flow::Error(());
    }
    assert_eq!(
        Vec::from_iter(Token::lexer("300ab?3")),
        [Err(()), Err(()), Err(()), Err(()), Ok(Token::Int(3))]
    );
}

#[test]
fn a_discriminant_is_any_constant_and_leaves_the_kind_alone() {
    const BASE: i16 = 1000;
    mod yacc {
        pub const fn number() -> i16 {
            7
        }
    }
    lexer! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[repr(i16)]
        enum Token;
        Name = 258;
        Name = r"[a-z]+";
        Next = "0";
        Plus = "+";
        Plus = b'+' as i16;
        Eof = -1;
        Eof = end;
        Base = BASE;
        Shifted = (BASE + 1) << 2;
        Called = yacc::number();
        Star = '*' as _;
    }
    assert_eq!(Vec::from_iter(Token::lexer("a0+").map(|it| it.unwrap() as i16)), [258, 259, 43, -1]);
    assert_eq!(
        [Token::Base, Token::Shifted, Token::Called, Token::Star].map(|it| it as i16),
        [1000, 4004, 7, 42]
    );
    assert_eq!((Token::Plus.kind(), Token::from_kind(Kind::new(2))), (Kind::new(2), Some(Token::Plus)));
    assert_eq!(Token::Plus.literal(), Some("+"));
}

#[test]
fn a_pattern_in_another_syntax_is_no_discriminant() {
    for pattern in
        ["'a'", "b'a'", "digit", "DIGIT", "DIGIT+", "{DIGIT}", "{digit}+", "[a-z]", "(\"a\")", "X -> pop"]
    {
        let message = refusal(&format!("enum T; A = {pattern}; let DIGIT = \"0\";"));
        assert!(message.contains("expected a pattern"), "{pattern}: {message}");
    }
    assert!(refusal("enum T; A = 1; A = 2;").contains("two discriminants"));
    assert!(refusal("enum T; A = 1 B = \"b\";").contains("expected `;`"));
}

#[test]
fn a_payload_takes_attributes() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'s,>;
        #[allow(non_camel_case_types)]
        word(/** Its text. */ #[allow(unused_parens)] (&'s str)) = r"[a-z]+";
        word((&'s str)) = "_";
    }
    assert_eq!(Token::lexer("_").next(), Some(Ok(Token::word("_"))));
}

#[test]
fn an_allow_reaches_modes_and_actions() {
    lexer! {
        #[expect(non_camel_case_types)]
        enum Flex;
        BEGIN_TAG = "<" -> push(IN_TAG);
        mode IN_TAG { END_TAG = ">" -> pop; }
    }
    lexer! {
        enum Token;
        #[allow(unused_variables)]
        skip "<" -> push(in_tag) => |lex| ();
        #[allow(non_camel_case_types)]
        mode in_tag { Close = ">" -> pop; }
    }
    assert_eq!((Flex::lexer("<>").count(), Token::lexer("<>").count()), (2, 1));
}

#[test]
fn imported_variants_capture_no_variable() {
    use Token::*;
    lexer! {
        #[derive(Debug, PartialEq)]
        #[allow(non_camel_case_types)]
        #[lexer(state = u8)]
        enum Token;
        skip " " -> switch(Other);
        index = "index";
        source = "source";
        state = "state";
        mode = "mode";
        mode Other: Main {}
    }
    assert_eq!(
        Vec::from_iter(Token::lexer("index source state mode").flatten()),
        [index, source, state, mode]
    );
}
