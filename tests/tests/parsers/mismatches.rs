//! Why no rule matches, and runs of unmatched characters.

use lexgen_core::{Grammar, Lexicon, Rule};
use lexgen_macro::lexer;
use lexgen_runtime::{ErrorKind, Kind, LexError, Vocabulary};
use lexgen_tests::random::{self, Features};
use regex_automata::hybrid::dfa::DFA;
use regex_automata::{Anchored, Input, MatchKind};

macro_rules! both_ways {
    ($($grammar:tt)+) => {
        lexer! { $($grammar)+ }
        const GRAMMAR: &str = stringify!($($grammar)+);
    };
}

both_ways! {
    enum Token;
    skip r"\s+" | r"(?s)/\*.*?\*/";
    #[lexer(label = "a string")] Text = r#""([^"\\\n]|\\["\\n])*""#;
    #[lexer(label = "a colour")] Colour = r"#[0-9a-f]{3}" => |_| true;
    Arrow = "->";
    Dashes = "--";
    Smile = ":😀" | ":é";
    Call = "@f" followed_by "(";
    more "<" -> push(Tag);
    mode Tag { Tag = "b>" -> pop; }
}

#[test]
fn a_message_says_where_and_why() {
    let lexicon = Lexicon::new(&Grammar::from_text(GRAMMAR).unwrap()).unwrap();
    let cases = [
        (
            "\r\n\r\n/*é*/ \"ab\r\n",
            "in a string that starts at 3:7: expected `\"`, found the end of the line",
        ),
        ("\u{FEFF}\"ab", "in a string that starts at 1:1: expected `\"`, found the end of input"),
        (r#""\q""#, "in a string that starts at 1:1: expected `\"`, `\\` or `n`, found `q`"),
        ("#1g", "in a colour that starts at 1:1: expected `0` to `9` or `a` to `f`, found `g`"),
        ("- ", "in `->` or `--` that starts at 1:1: expected `-` or `>`, found a space"),
        (":😁", "in Smile that starts at 1:1: expected `é` or `😀`, found `😁`"),
        ("@f\x1B", "in `@f` that starts at 1:1: expected `(`, found U+001B"),
        ("/* a", "in the text that starts at 1:1: did not expect the end of input"),
        (" <i>", "in `b>` that starts at 1:2: expected `b`, found `i`"),
        ("-> ?", "no token starts with `?` at 1:4"),
    ];
    for (text, message) in cases {
        // The lexers are at the end by the time they are asked.
        let (mut generated, mut built) = (Token::lexer(text), lexicon.lexer(text));
        let errors = Vec::from_iter(generated.by_ref().filter_map(Result::err));
        assert_eq!(generated.explain(&errors[0]).unwrap().to_string(), message);
        let errors = Vec::from_iter(built.by_ref().filter_map(Result::err));
        assert_eq!(built.explain(&errors[0]).unwrap().to_string(), message);
    }
}

#[test]
fn bytes_are_explained_as_bytes() {
    lexer! { #[lexer(bytes)] enum Token; Magic = br"\x7F[\xF0-\xFF]"; }
    let mut lexer = Token::lexer(b"\x7F\x80");
    let error = lexer.find_map(Result::err).unwrap();
    let mismatch = lexer.explain(&error).unwrap();
    assert_eq!((mismatch.found(), mismatch.expected()), (Some(0x80), vec![0xF0..=0xFF]));
    assert_eq!(mismatch.to_string(), "in Magic that starts at 1:1: expected 0xF0 to 0xFF, found 0x80");
    assert_eq!(Token::NAMES[usize::from(mismatch.possible()[0].index())], "Magic");
}

#[test]
fn other_errors_have_no_explanation() {
    let first_error = |text| Token::lexer(text).find_map(Result::err).unwrap();
    for error in
        [first_error("<"), first_error("      ?"), first_error(" ?"), LexError::new(ErrorKind::NoMatch, 0..1)]
    {
        assert!(Token::lexer("é?").explain(&error).is_none());
    }
    let lazy = Lexicon::lazy(&Grammar::from_text(GRAMMAR).unwrap()).unwrap();
    assert!(lazy.lexer("?").explain(&first_error("?")).is_none());
}

#[test]
fn a_context_that_reads_far_is_explained_in_linear_time() {
    lexer! { enum Token; A = r"a+" followed_by r"a*b"; }
    let text = "a".repeat(100_000);
    let mut lexer = Token::lexer(&text);
    let error = lexer.find_map(Result::err).unwrap();
    assert_eq!(lexer.explain(&error).unwrap().span(), 0..text.len());
}

/// Whether some match of the regex starts with the text. The DFA reports its end one byte late.
fn can_start(dfa: &DFA, text: &str) -> bool {
    let mut cache = dfa.create_cache();
    let start = dfa.start_state_forward(&mut cache, &Input::new("").anchored(Anchored::Yes)).unwrap();
    let state = text.bytes().fold(start, |state, byte| dfa.next_state(&mut cache, state, byte).unwrap());
    !dfa.next_eoi_state(&mut cache, state).unwrap().is_dead()
        || (0..=255).any(|byte| !dfa.next_state(&mut cache, state, byte).unwrap().is_dead())
}

#[test]
fn explanations_agree_with_the_regex_crate() {
    let mut explained = 0;
    for seed in lexgen_tests::seeds(25) {
        let mut rng = fastrand::Rng::with_seed(seed);
        // Each rule ends in its own way, so that none hides another.
        let regexes =
            [1, 2].map(|last| format!("(?:{})\\x0{last}", random::regex(&mut rng, Features::default(), 3)));
        let rules = [Rule::regex("A", &regexes[0]), Rule::regex("B", &regexes[1])];
        let lexicon = Lexicon::new(&Grammar::from_rules(rules).unwrap()).unwrap();
        let config = DFA::config().match_kind(MatchKind::All);
        let dfas =
            regexes.each_ref().map(|regex| DFA::builder().configure(config.clone()).build(regex).unwrap());
        let goes_on = |text: &str| dfas.iter().any(|dfa| can_start(dfa, text));
        let text = String::from_utf8(random::input(&mut rng, 12, false)).unwrap();
        let lexer = lexicon.lexer(&text);
        for error in lexer.clone().filter_map(Result::err).take(4) {
            let mismatch = lexer.explain(&error).unwrap();
            let (scanned, expected) = (&text[mismatch.span()], mismatch.expected());
            let possible =
                (0..).zip(&dfas).filter(|(_, dfa)| can_start(dfa, scanned)).map(|(it, _)| Kind::new(it));
            assert_eq!(mismatch.possible(), Vec::from_iter(possible), "seed {seed}");
            assert!(
                mismatch.found().is_none_or(|found| !goes_on(&format!("{scanned}{found}"))),
                "seed {seed}"
            );
            let mut pick = || expected.get(rng.usize(..=expected.len())).map_or('a', |it| *it.end());
            let edges = [pick(), pick(), pick()].map(|edge| (edge..=char::MAX).take(2));
            for unit in edges.into_iter().flatten().chain("b \n\x01é€𐐀🦀\u{10FFFF}".chars()) {
                let is_expected = expected.iter().any(|range| range.contains(&unit));
                assert_eq!(is_expected, goes_on(&format!("{scanned}{unit}")), "{unit:?} with seed {seed}");
            }
            explained += usize::from(!scanned.is_empty());
        }
    }
    assert!(explained > 10);
}

#[test]
fn a_run_of_unmatched_characters_is_one_error_of_any_type() {
    #[derive(Debug, PartialEq)]
    struct Own(ErrorKind, std::ops::Range<usize>);
    impl From<LexError> for Own {
        fn from(error: LexError) -> Self {
            Self(error.kind(), error.span())
        }
    }
    lexer! {
        #[lexer(error = Own)]
        enum Token;
        skip " ";
        Word = "ab";
        error("no") "!";
    }
    let errors = Token::lexer("??a?ab ¿ ?!!?é").merge_errors().filter_map(|(item, _)| item.err());
    let (unmatched, declared) = (|span| Own(ErrorKind::NoMatch, span), |span| Own(ErrorKind::Declared, span));
    let expected = [
        unmatched(0..4),
        unmatched(7..9),
        unmatched(10..11),
        declared(11..12),
        declared(12..13),
        unmatched(13..16),
    ];
    assert_eq!(Vec::from_iter(errors), expected);
}

#[test]
fn a_label_that_kinds_share_is_listed_once() {
    lexer! {
        #[derive(Clone, Debug)]
        #[lexer(kind = Sort)]
        enum Token;
        #[lexer(label = "a number")] Binary = r"#b[01]+";
        #[lexer(label = "a number")] Octal = r"#o[0-7]+";
        #[lexer(label = "a truth value")] True = "#t";
        #[lexer(label = "a number")] Decimal = r"#d[0-9]+";
        #[lexer(label = "a number")] Hex = r"#x[0-9a-f]+";
        End = end;
    }
    let error = Token::lexer("#").find_map(Result::err).unwrap();
    let message = Token::lexer("#").explain(&error).unwrap().to_string();
    assert!(message.starts_with("in a number or a truth value that starts at 1:1: "), "{message}");

    let expected = Sort::Binary | Sort::Hex | Sort::End;
    assert_eq!(expected.to_string(), "a number or the end of input");
    let mut cursor = Token::lexer("#t").cursor(Sort::set(&[]));
    assert!(!cursor.at_end());
    let error = cursor.expect_any(expected).unwrap_err();
    assert_eq!(error.to_string(), "expected a number or the end of input, found `#t`");
    assert_eq!(error.expected(), expected);
}
