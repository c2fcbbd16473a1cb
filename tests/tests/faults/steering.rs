//! Calls from a parser and from actions, on a text in memory.

use lexgen_macro::lexer;
use lexgen_runtime::{ErrorKind, Flow, Piece, Stream};
use lexgen_tests::engines::Engines;
use lexgen_tests::{named, show};

#[test]
fn an_assertion_sees_a_rare_character() {
    lexer! {
        enum Token;
        If = "if";
        Word = r"\p{L}+";
        Times = "×";
        Number = r"\b[0-9]+";
        Suffix = r"[0-9]+";
    }
    assert_eq!(show(&named(Token::lexer("i×1"))), "Word 0..1, Times 1..3, Number 3..4");
    assert_eq!(show(&named(Token::lexer("iÖ1"))), "Word 0..3, Suffix 3..4");
}

#[test]
fn an_action_looks_ahead_and_loses_no_token() {
    lexer! {
        #[derive(Clone, Debug, PartialEq)]
        enum Token;
        skip " ";
        Name(bool) = "f" => |lex| matches!(lex.peek(), Some(Ok(Token::Open)));
        Name(bool) = "g" => |lex| matches!(lex.preview(), Some(Ok(Token::Open)));
        Name(bool) = "h" => |lex| matches!(lex.clone().next(), Some(Ok(Token::Open)));
        skip "#" => |lex| { lex.peek(); };
        more "'" => |lex| { lex.peek(); };
        Open = "(";
        X = "x";
        Close = ")";
    }
    use Token::*;
    let tokens = |text: &str| Vec::from_iter(Token::lexer(text).map(Result::unwrap));
    for name in ["f", "g", "h"] {
        assert_eq!(tokens(&format!("{name}(x)")), [Name(true), Open, X, Close]);
        assert_eq!(tokens(&format!("{name} {name} #({name}")), [Name(false), Name(true), Open, Name(false)]);
    }
    assert_eq!(show(&named(Token::lexer("#x'x"))), "X 1..2, X 2..4");
    assert_eq!(tokens(&"f".repeat(200)), vec![Name(false); 200]);
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(state = usize, max_depth = 1)]
    enum Counted;
    skip "\n" => |lex| lex.state += 1;
    more "'";
    Shr = ">>";
    Gt = ">";
    Int(u8) = r"[0-9]" => |lex| { lex.state += 100; lex.slice().parse() };
    Open = "(" -> push(Inner);
    mode Inner: Main { Digit = r"[0-9]"; }
}

#[test]
fn the_current_token_can_be_cut_after_a_peek_that_ran_an_action() {
    for (text, slice) in [(">>1", ">>"), ("'>>\n'1", "'>>"), (">>(", ">>"), (">>", ">>"), (">>?", ">>")] {
        let mut lex = Counted::lexer(text);
        lex.next();
        lex.peek();
        assert_eq!((lex.matched(), lex.slice(), lex.mode()), (">>", slice, CountedMode::Main));
        assert_eq!(lex.give_back(1), Ok(()));
        assert_eq!((lex.next(), lex.slice()), (Some(Ok(Counted::Gt)), ">"));
    }
}

#[test]
fn a_call_that_fails_keeps_the_peek() {
    let mut lex = Counted::lexer(">1é");
    lex.next();
    lex.peek();
    let results = [lex.pop_mode(), lex.give_back(2), lex.consume(2), lex.consume(9), lex.seek(3)];
    assert!(results.iter().all(Result::is_err));
    assert_eq!((lex.next(), lex.state), (Some(Ok(Counted::Int(1))), 100));

    let mut lex = Counted::lexer("(\n1");
    lex.next();
    lex.peek();
    assert_eq!(lex.push_mode(CountedMode::Main).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!((lex.next(), lex.state), (Some(Ok(Counted::Digit)), 1));
}

#[test]
fn a_preview_is_undone_and_a_peek_is_not() {
    let (mut previewing, mut peeking) = (Counted::lexer("\n1"), Counted::lexer("\n1"));
    assert_eq!([previewing.preview(), peeking.peek()], [Some(&Ok(Counted::Int(1))); 2]);
    for (mut lex, state) in [(previewing, 1), (peeking, 102)] {
        lex.set_mode(CountedMode::Inner);
        assert_eq!((lex.next(), lex.state), (Some(Ok(Counted::Digit)), state));
    }
}

#[test]
fn giving_all_back_is_no_stall_while_the_lexer_moves_on() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        skip " ";
        skip r"[0-9]" -> push(Number) => |lex| lex.give_back(1);
        Before = "a" -> switch(Letter) => |lex| lex.give_back(1);
        more "b" -> push(Letter) => |lex| lex.seek(lex.span().start);
        mode Number { Int = r"[0-9]+" -> pop; }
        mode Letter { A = "a" -> switch(Main); B = "b" -> pop; }
    }
    for (unit, tokens) in [("12 ", 1), ("a", 2), ("b", 1)] {
        let text = unit.repeat(10_001);
        assert_eq!(Token::lexer(&text).map(Result::unwrap).count(), 10_001 * tokens);
        let (mut stream, mut count) = (Stream::<Token>::new(), 0);
        for chunk in text.as_bytes().chunks(4096) {
            stream.push(chunk).unwrap();
            count += stream.tokens().map(|it| it.0).map(Result::unwrap).count();
        }
        assert_eq!(count, 10_001 * tokens);
    }
}

#[test]
fn unwinding_many_modes_at_one_place_is_no_stall() {
    lexer! {
        enum Token;
        Open = "(" -> push(Main);
        Close = ";" => |lex| if lex.pop_mode().is_ok() { lex.give_back(1).map(Flow::Value) } else { Ok(Flow::Skip) };
    }
    assert_eq!(Token::lexer(&("(".repeat(12_000) + ";")).map(Result::unwrap).count(), 24_000);
}

#[test]
fn lossless_covers_each_byte_once_whatever_is_emitted() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        Extra;
        Word = "a";
        Newline = r"\n +" => |lex| lex.emit(Token::Extra, lex.span().end..lex.span().end);
        Twice = "b" => |lex| lex.emit(Token::Extra, lex.span());
        skip "c" => |lex| lex.emit(Token::Extra, 0..lex.span().end);
        skip "d" => |lex| lex.emit(Token::Extra, lex.span().end..lex.source().len());
    }
    let (word, extra) = (|| Piece::Token(Token::Word), Piece::Token(Token::Extra));
    assert_eq!(
        Vec::from_iter(Token::lexer("a\n a").lossless()),
        [(word(), 0..1), (extra, 1..1), (Piece::Token(Token::Newline), 1..3), (word(), 3..4)]
    );
    for text in ["aba", "aca", "ada", "d\n bc?a"] {
        assert_eq!(String::from_iter(Token::lexer(text).lossless().map(|it| &text[it.1])), text);
    }
}

#[test]
fn adapters_keep_the_state_the_mode_and_the_slice_within_reach() {
    let expected = (1, CountedMode::Inner, "(");
    let mut triples = Counted::lexer("\n(").triples();
    assert_eq!(triples.next(), Some(Ok((1, Counted::Open, 2))));
    assert_eq!((triples.state, triples.mode(), triples.slice()), expected);

    let mut lossless = Counted::lexer("\n(").lossless();
    assert_eq!((lossless.next(), lossless.slice()), (Some((Piece::Skipped, 0..1)), "\n"));
    lossless.next();
    assert_eq!((lossless.state, lossless.mode(), lossless.slice()), expected);

    let mut spanned = Counted::lexer("\n(1").spanned();
    spanned.next();
    assert_eq!((spanned.state, spanned.mode(), spanned.slice()), expected);
    spanned.set_mode(CountedMode::Main);
    spanned.state = 0;
    assert_eq!((spanned.next(), spanned.state), (Some((Ok(Counted::Int(1)), 2..3)), 100));
}

#[test]
fn an_unclosed_mode_is_named_with_where_it_was_entered() {
    let error = Counted::lexer("\n>(1").find_map(Result::err).unwrap();
    assert_eq!((error.unclosed_mode(), error.entered_at()), (Some("Inner"), Some(2)));
    assert!(error.to_string().contains("`Inner`") && error.to_string().contains("byte 2"), "{error}");

    let kept = Counted::lexer("'").find_map(Result::err).unwrap();
    assert_eq!((kept.kind(), kept.unclosed_mode()), (ErrorKind::UnexpectedEnd, None));
}

#[test]
fn a_byte_order_mark_can_be_kept() {
    let text = "\u{FEFF}a\u{FEFF}";
    for (option, expected) in
        [("", "First 3..4, Other 4..7"), ("#[lexer(keep_bom)]", "First 0..3, Other 3..4, Other 4..7")]
    {
        let engines = Engines::<str>::new(&format!(r#"{option} enum Token; First = r"^."; Other = r".";"#));
        assert_eq!(show(&engines.textbook(text)), expected);
        engines.check(text, &engines.textbook(text));
    }
    assert_eq!(Counted::lexer(text).source(), text);
}

#[test]
fn a_dropped_peek_still_passes_the_byte_order_mark() {
    lexgen_macro::lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[lexer(allow(unreachable_mode))]
        enum Token;
        A = "a";
        mode Other { B = "a"; }
    }
    let mut lexer = Token::lexer("\u{FEFF}a");
    assert_eq!(lexer.peek(), Some(&Ok(Token::A)));
    lexer.set_mode(TokenMode::Other);
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::B)), 3..4));
}
