//! What a parser needs from a lexer, and the rules for modes and the end of input.

mod parsers;

use lexgen_core::{Grammar, Lexicon, Rule};
use lexgen_macro::lexer;
use lexgen_runtime::{
    ColumnUnit, ErrorKind, Kind, LexError, LineIndex, Locator, Piece, TokenList, Vocabulary,
};
use lexgen_tests::engines::Engines;
use lexgen_tests::{named, show};

lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Token<'s>;

    skip r"\s+";
    Let = "let";
    Word(&'s str) = r"\w+";
    Directive = r"(?m)^#";
    Quote = "\"" -> push(Text);
    Close = "}" -> pop;
    more "/*" -> push(Comment);
    Eof = end;

    mode Text {
        Chunk = r#"[^"{]+"#;
        Open = "{" -> push(Main);
        Quote = "\"" -> pop;
    }
    mode Comment {
        Comment = "*/" -> pop;
        more r"(?s).";
    }
}

fn tokens(text: &str) -> String {
    show(&named(Token::lexer(text)))
}

#[test]
fn modes_nest_and_more_keeps_text() {
    let expected =
        "Quote 0..1, Chunk 1..2, Open 2..3, Word 3..4, Close 4..5, Quote 5..6, Comment 6..11, Eof 11..11";
    assert_eq!(tokens(r#""a{b}"/*c*/"#), expected);
}

#[test]
fn the_end_of_input_reports_what_is_open_and_then_matches_once() {
    assert_eq!(tokens(""), "Eof 0..0");
    assert_eq!(tokens("/* a"), "!error 0..4, Eof 4..4");
    assert_eq!(tokens("\"a"), "Quote 0..1, Chunk 1..2, !error 2..2, Eof 2..2");
    let mut lexer = Token::lexer("}");
    assert_eq!(lexer.next(), Some(Err(LexError::new(ErrorKind::NothingToPop, 0..1))));
    assert_eq!([lexer.next(), lexer.next(), lexer.next()], [Some(Ok(Token::Eof)), None, None]);
}

#[test]
fn a_byte_order_mark_is_skipped_and_nul_is_ordinary() {
    assert_eq!(tokens("\u{FEFF}#\0\u{FEFF}"), "Directive 3..4, !error 4..5, !error 5..8, Eof 8..8");
}

#[test]
fn an_error_says_what_and_where() {
    let error: Box<dyn std::error::Error> = Token::lexer("a €").find_map(Result::err).unwrap().into();
    assert_eq!(error.to_string(), "no rule matches at bytes 2..5");
}

#[test]
fn peek_leaves_the_current_token_alone() {
    let mut lexer = Token::lexer("ab \"c");
    lexer.next();
    assert_eq!(lexer.peek(), Some(&Ok(Token::Quote)));
    assert_eq!(
        (lexer.span(), lexer.slice(), lexer.remainder(), lexer.mode()),
        (0..2, "ab", " \"c", TokenMode::Main)
    );
    assert_eq!((lexer.next(), lexer.span(), lexer.mode()), (Some(Ok(Token::Quote)), 3..4, TokenMode::Text));
}

#[test]
fn setting_the_mode_lexes_a_peeked_token_anew() {
    let mut lexer = Token::lexer("a b c");
    lexer.next();
    assert_eq!(lexer.peek(), Some(&Ok(Token::Word("b"))));
    lexer.set_mode(TokenMode::Text);
    assert_eq!(show(&named(lexer)), "Chunk 1..5, Eof 5..5");
}

#[test]
fn seeking_keeps_offsets_and_what_assertions_see() {
    let mut lexer = Token::lexer("é#\n#");
    assert_eq!([1, 6].map(|offset| lexer.seek(offset).unwrap_err().kind()), [ErrorKind::BadOffset; 2]);
    lexer.by_ref().for_each(drop);
    lexer.seek(2).unwrap();
    assert_eq!(show(&named(lexer)), "!error 2..3, Directive 4..5, Eof 5..5");
}

#[test]
fn tokens_have_names_and_literal_text() {
    assert_eq!((Token::Let.name(), Token::Let.literal()), ("Let", Some("let")));
    assert_eq!((Token::Quote.literal(), Token::Word("x").literal()), (Some("\""), None));
    assert_eq!(Token::NAMES[..3], ["Let", "Word", "Directive"]);
    assert_eq!([0, 1, 99].map(|index| Token::from_kind(Kind::new(index))), [Some(Token::Let), None, None]);
}

#[test]
fn lossless_pieces_cover_the_input() {
    let pieces: Vec<_> = Token::lexer("\u{FEFF}let ? ").lossless().collect();
    let error = Piece::Error(LexError::new(ErrorKind::NoMatch, 7..8));
    let (first, last) = (Piece::Token(Token::Let), Piece::Token(Token::Eof));
    let skipped = |span| (Piece::Skipped, span);
    assert_eq!(
        pieces,
        [skipped(0..3), (first, 3..6), skipped(6..7), (error, 7..8), skipped(8..9), (last, 9..9)]
    );
    assert_eq!(Token::lexer(" let").triples().next(), Some(Ok((1, Token::Let, 4))));
}

#[test]
fn lines_and_columns_agree_with_counting() {
    let text = "\u{FEFF}".to_owned() + &"a\nbé\r\n🦀c\r\r€d".repeat(40);
    let (index, mut locator) = (LineIndex::new(&text), Locator::new());
    locator.advance("\u{FEFF}");
    for (offset, unit) in text.char_indices().skip(1) {
        // The CR of a CRLF is still part of its line.
        let before = text[3..offset].replace("\r\n", "\n");
        let ends_line =
            |(at, it): &(usize, char)| *it == '\n' || *it == '\r' && (at + 1 < before.len() || unit != '\n');
        let breaks: Vec<_> = before.char_indices().filter(ends_line).collect();
        let line = &before[breaks.last().map_or(0, |(at, _)| at + 1)..];
        let position = index.position(offset).unwrap();
        let columns = [ColumnUnit::Bytes, ColumnUnit::Chars, ColumnUnit::Utf16]
            .map(|it| position.column(it) as usize - 1);
        assert_eq!(position.line() as usize, breaks.len() + 1);
        assert_eq!(columns, [line.len(), line.chars().count(), line.encode_utf16().count()]);
        assert_eq!(locator.advance(unit.to_string()), position);
    }
    assert_eq!(index.position(text.len() + 1), None);
}

#[test]
fn an_edit_scans_only_what_it_can_have_changed() {
    let mut text = "let abc ".repeat(5000);
    let mut list = TokenList::new(Token::lexer(&text));
    text.insert(20_006, ' ');
    let change = list.edit(20_006..20_006, Token::lexer(&text)).unwrap();
    assert_eq!((change.removed, change.inserted), (5001..5002, 5001..5003));
    assert!(change.scanned < 6);

    // A quote changes the mode of all that follows.
    text.insert(8, '"');
    assert_eq!(list.edit(8..8, Token::lexer(&text)).unwrap().inserted, 2..5);
    assert_eq!(list.edit(0..99_999, Token::lexer(&text)).unwrap_err().kind(), ErrorKind::BadOffset);
}

#[test]
fn named_patterns_are_groups_that_ignore_case_reaches_and_an_inline_flag_does_not() {
    let spec = r#"enum Token;
        Pair = r"(?&later){2}"; let later = "x" | r"y(?&last)"; let last = "z";
        #[ignore_case] Loud = r"1(?&last)" followed_by "q";
        Quiet = r"(?i)2a(?&last)";
        Lazy = r"<(?&any)>"; let any = r".*?";"#;
    let engines = Engines::<str>::new(spec);
    let cases = [
        ("xyz", "Pair 0..3"),
        ("1ZQ", "Loud 0..2, !error 2..3"),
        ("2Az2AZ", "Quiet 0..3, !error 3..4, !error 4..5, !error 5..6"),
        ("<a><b>", "Lazy 0..3, Lazy 3..6"),
    ];
    for (input, expected) in cases {
        assert_eq!(show(&engines.textbook(input)), expected);
        engines.check(input, &engines.textbook(input));
    }
}

#[test]
fn a_list_of_rules_makes_a_lexer() {
    let rules = [
        Rule::regex("word", r"\w+"),
        Rule::literal("the if", "if").priority(1).ignore_case(),
        Rule::skip(" "),
    ];
    let lexicon = Lexicon::new(&Grammar::from_rules(rules).unwrap()).unwrap();
    let names: Vec<_> = lexicon.lexer("IF iffy").flatten().map(|token| lexicon.name(token.kind())).collect();
    assert_eq!(names, ["the if", "word"]);
    assert_eq!(lexicon.literal(lexicon.kind("the if").unwrap()), Some("if"));

    let high = || [Rule::regex("high", r"(?-u)[\x80-\xFF]+")];
    assert!(Grammar::from_rules(high()).unwrap_err().to_string().contains("invalid UTF-8"));
    let grammar = Grammar::from_byte_rules(high()).unwrap();
    assert!(Lexicon::new(&grammar).unwrap_err().to_string().contains("for_bytes"));
    assert_eq!(Lexicon::for_bytes(&grammar).unwrap().lexer(b"\xFF\x80").spanned().next().unwrap().1, 0..2);
}

#[test]
fn a_payload_that_was_peeked_at_is_converted_once() {
    use std::sync::atomic::{AtomicU32, Ordering};

    /// Counts how many have been made.
    #[derive(Debug, PartialEq)]
    struct Symbol(u32);
    impl From<&str> for Symbol {
        fn from(_: &str) -> Self {
            static MADE: AtomicU32 = AtomicU32::new(0);
            Self(MADE.fetch_add(1, Ordering::Relaxed))
        }
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Interned;
        Name(Symbol) = r"[a-z]";
    }
    let mut lexer = Interned::lexer("ab");
    assert_eq!(lexer.peek(), Some(&Ok(Interned::Name(Symbol(0)))));
    assert_eq!(Vec::from_iter(lexer.flatten()), [0, 1].map(|number| Interned::Name(Symbol(number))));
}
