//! A stream gives what the whole input gives, and gives it as soon as it can.

use lexgen_macro::lexer;
use lexgen_runtime::{ErrorKind, LexError, Lexer, Stream};
use lexgen_tests::engines::Engines;

#[test]
fn an_emitted_span_may_start_in_text_that_is_gone() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(state = usize)]
        enum Token;
        Group;
        skip "x";
        skip "(" => |lex| lex.state = lex.span().start;
        skip ")" => |lex| lex.emit(Token::Group, lex.state..lex.span().end);
        skip "." => |lex| lex.emit(Token::Group, lex.state..lex.state + 1);
    }
    let (mut stream, mut items) = (Stream::<Token>::new(), Vec::new());
    for byte in "x(xxxxxxxxxxxx).".bytes() {
        stream.push([byte]).unwrap();
        items.extend(stream.tokens());
    }
    assert_eq!(items, [(Ok(Token::Group), 1..15), (Ok(Token::Group), 1..2)]);
}

#[test]
fn the_mode_and_the_state_can_be_read_and_changed_between_chunks() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(state = Vec<String>)]
        enum Token;
        skip r"\s";
        Name(bool) = r"[a-z]+" => |lex| lex.state.iter().any(|it| it == lex.slice());
        more "/*" -> push(Comment);
        mode Comment { skip "*/" -> pop; more r"(?s)."; }
    }
    let mut stream = Stream::<Token>::new();
    stream.push("a /* b\n").unwrap();
    assert_eq!(Vec::from_iter(stream.tokens()), [(Ok(Token::Name(false)), 0..1)]);
    assert_eq!(stream.mode(), TokenMode::Comment);
    stream.state_mut().push("a".into());
    stream.push("*/a ").unwrap();
    assert_eq!(Vec::from_iter(stream.tokens()), [(Ok(Token::Name(true)), 9..10)]);
    assert_eq!((stream.mode(), stream.state().len()), (TokenMode::Main, 1));
}

#[test]
fn a_change_outlives_an_iterator_that_is_dropped_while_emitted_tokens_wait() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(state = u8, allow(unreachable_mode))]
        enum Token;
        Before;
        A = "a" => |lex| { lex.state += 1; lex.emit(Token::Before, lex.span()) };
        X = "x";
        mode Other { Y = "x"; }
    }
    for is_on_iterator in [true, false] {
        let mut stream = Stream::<Token>::new();
        stream.push("ax").and_then(|()| stream.finish()).unwrap();
        let mut tokens = stream.tokens();
        assert_eq!(tokens.next(), Some((Ok(Token::Before), 0..1)));
        *tokens.state_mut() += 10;
        if is_on_iterator {
            tokens.set_mode(TokenMode::Other);
        }
        drop(tokens);
        if !is_on_iterator {
            stream.set_mode(TokenMode::Other);
        }
        assert_eq!(Vec::from_iter(stream.tokens().map(|it| it.0.unwrap())), [Token::A, Token::Y]);
        assert_eq!(*stream.state(), 11);
    }
}

#[test]
fn a_stall_ends_as_it_does_in_memory_however_often_the_iterator_is_dropped() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        Empty = "a" => |lex| lex.give_back(1);
        skip "b" => |lex| { lex.emit(Token::Empty, lex.span()); lex.give_back(1) };
        Empty = "d" => |lex| lex.seek(lex.span().start - 1);
        C = "c";
    }
    for text in ["ac", "bc", "cdc"] {
        let whole = Vec::from_iter(Token::lexer(text).take(50_000));
        let errors = Vec::from_iter(whole.iter().filter_map(|item| Some(item.as_ref().err()?.kind())));
        assert_eq!((&errors[..], whole.last()), (&[ErrorKind::Stalled][..], Some(&Ok(Token::C))));
        let mut stream = Stream::<Token>::new();
        stream.push(text).unwrap();
        let one_by_one = std::iter::from_fn(|| Some(stream.tokens().next()?.0));
        assert!(one_by_one.take(50_000).eq(whole), "{text}");
    }
}

#[test]
fn a_search_is_not_taken_up_if_it_began_on_a_wrong_guess() {
    lexer! {
        #[derive(Clone, Debug, PartialEq)]
        enum Token;
        Cloning = "c" => |lex| { let tag = lex.clone().next(); take_unless_tag(lex, tag) };
        Peeking = "p" => |lex| { let tag = lex.peek().cloned(); take_unless_tag(lex, tag) };
        Tag = r"x+>";
    }
    fn take_unless_tag(lex: &mut Lexer<'_, Token>, next: Option<Result<Token, LexError>>) {
        lex.consume_while(|unit| unit == if next == Some(Ok(Token::Tag)) { 'y' } else { 'x' });
    }
    let (mut stream, mut items) = (Stream::<Token>::new(), Vec::new());
    for byte in "cxxx>pxxx>".bytes() {
        stream.push([byte]).unwrap();
        items.extend(stream.tokens().map(|(item, span)| (item.unwrap(), span)));
    }
    assert_eq!(
        items,
        [(Token::Cloning, 0..1), (Token::Tag, 1..5), (Token::Peeking, 5..6), (Token::Tag, 6..10)]
    );
}

#[test]
fn no_token_waits_for_a_byte_that_cannot_matter() {
    let cases = [
        (r#"r"(?mR)\r?\n^""#, "\r\n", true),
        (r#"r"(?mR)\r?\n^""#, "\n", true),
        (r#"r"(?m)\n^""#, "\n", true),
        (r#"r"(?mR)a(^|b)""#, "ab", true),
        (r#"r"a(^b)?""#, "a", true),
        (r#"r"-(\b{end}b)?""#, "-", true),
        (r#"r"-\b{start-half}""#, "-", true),
        (r#""a" followed_by r"b+""#, "ab", true),
        (r#"r"a.*?b""#, "axb", true),
        (r#"until "{{""#, "a{{", true),
        (r#"r"(?mR)\r^""#, "\r", false),
        (r#"r"(?m)a$""#, "a", false),
        (r#"r"a\b""#, "a", false),
        (r#""a" not_followed_by "b""#, "a", false),
        (r#"until "{{""#, "a{", false),
    ];
    let mut wrong = Vec::new();
    for (pattern, text, is_certain) in cases {
        let engines = Engines::<str>::new(&format!("enum Token; A = {pattern};"));
        for (name, lexicon) in [("tables", &engines.eager), ("lazy", &engines.lazy)] {
            let mut stream = lexicon.stream();
            stream.push(text).unwrap();
            if stream.tokens().next().map(|it| it.0.is_ok()) != is_certain.then_some(true) {
                wrong.push(format!("{pattern} on {text:?}, {name}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}
