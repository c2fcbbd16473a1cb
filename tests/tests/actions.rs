//! What actions can return and do, on every engine, in streams and in token lists.

use std::num::ParseIntError;

use fastrand::Rng;
use lexgen_macro::lexer;
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Batch, ErrorKind, Flow, LexError, Lexer, Stream, TokenList, Vocabulary};
use lexgen_tests::{named, seeds, show};

#[derive(Clone, Debug, Default, PartialEq)]
struct Tally {
    comments: u32,
    open: usize,
}

#[derive(Clone, Debug, PartialEq)]
enum Fault {
    Lex(ErrorKind),
    TooBig,
    Unclosed,
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Self {
        Self::Lex(error.kind())
    }
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::TooBig
    }
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(state = Tally, error = Fault)]
    enum Token<'s>;

    skip r"[ \n]+";
    skip r"#[^\n]*" => |lex| lex.state.comments = (lex.state.comments + 1) % 3;
    Word(&'s str) = r"[a-zé]+";
    Byte(u8) = r"[0-9]+" => |lex| lex.slice().parse();
    Digit(u32) = r"\$." => |lex| lex.slice().chars().last()?.to_digit(10);
    Len(usize) = r"=+" => |lex| lex.slice().len();
    Even = r"\++" => |lex| lex.slice().len().is_multiple_of(2);
    Open = "(" => |lex| lex.state.open += 1;
    Close = "]" => close_all;
    Raw = r"<+" => raw;
    Run = "~" => |lex| { lex.consume_while(|unit| unit == 'é'); };
    Pair = "@" => |lex| lex.consume(2).is_ok();
    Dot = r"\.+" => |lex| lex.give_back(lex.slice().len() - 1).is_ok();
    Bang = "!" => |lex| match lex.following() {
        Some('!') => Flow::More,
        Some(' ') => Flow::Skip,
        Some('a') => Flow::Token(Token::Word("bang")),
        _ => Flow::Value(()),
    };
    Rest(usize) = "%" => |lex| lex.remainder().len().min(3);
    skip "\"" => |lex| lex.push_mode(TokenMode::Text).is_ok();
    Stuck = "?" => |lex| lex.give_back(1).is_ok();

    mode Text {
        Text(String) = r#"[^"]+"#;
        skip "\"" -> pop;
        Cut = end => |_| Flow::Error(Fault::Unclosed);
    }
}

/// Gives one `Close` for each open bracket.
fn close_all<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Flow<Token<'s>, (), Fault> {
    for _ in 0..std::mem::take(&mut lex.state.open) {
        lex.emit(Token::Close, lex.span());
    }
    Flow::Skip
}

/// Reads on to as many `>` as there were `<`.
fn raw<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Result<(), Fault> {
    let closer = ">".repeat(lex.slice().len());
    lex.consume_through(&closer).then_some(()).ok_or(Fault::Unclosed)
}

fn items(text: &str) -> String {
    Token::lexer(text)
        .spanned()
        .map(|(item, span)| format!("{item:?} {span:?}"))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn an_action_returns_a_value_an_option_a_result_or_a_bool() {
    assert_eq!(items("=== 7 256"), "Ok(Len(3)) 0..3, Ok(Byte(7)) 4..5, Err(TooBig) 6..9");
    assert_eq!(items("$4$é"), "Ok(Digit(4)) 0..2, Err(Lex(Rejected)) 2..5");
    assert_eq!(items("++ +"), "Ok(Even) 0..2, Err(Lex(Rejected)) 3..4");
}

#[test]
fn an_action_skips_keeps_or_replaces_its_match() {
    assert_eq!(items("! !!!"), "Ok(Bang) 2..5");
    assert_eq!(items("!a"), r#"Ok(Word("bang")) 0..1, Ok(Word("a")) 1..2"#);
}

#[test]
fn an_action_emits_any_number_of_tokens() {
    assert_eq!(
        items("((]]a"),
        r#"Ok(Open) 0..1, Ok(Open) 1..2, Ok(Close) 2..3, Ok(Close) 2..3, Ok(Word("a")) 4..5"#
    );
}

#[test]
fn an_action_moves_the_end_of_its_token_but_never_into_a_character() {
    assert_eq!(items("<<a>b>>~éé"), "Ok(Raw) 0..7, Ok(Run) 7..12");
    assert_eq!(items("..<a"), "Ok(Dot) 0..1, Ok(Dot) 1..2, Err(Unclosed) 2..4");
    assert_eq!(
        items("@é@aé@"),
        r#"Ok(Pair) 0..3, Err(Lex(Rejected)) 3..4, Ok(Word("aé")) 4..7, Err(Lex(Rejected)) 7..8"#
    );
}

#[test]
fn an_action_changes_the_mode_and_the_state() {
    assert_eq!(items(r#""a b""c"#), r#"Ok(Text("a b")) 1..4, Ok(Text("c")) 6..7, Err(Unclosed) 7..7"#);
    let mut lexer = Token::lexer_with_state("#\n", Tally { comments: 1, open: 0 });
    assert_eq!((lexer.next(), lexer.state.comments), (None, 2));
}

#[test]
fn giving_everything_back_for_ever_is_an_error_and_no_hang() {
    let last: Vec<_> = Token::lexer("?a").skip_while(|item| *item == Ok(Token::Stuck)).collect();
    assert_eq!(last, [Err(Fault::Lex(ErrorKind::Stalled)), Ok(Token::Word("a"))]);
}

#[test]
fn without_an_error_type_a_failed_action_is_a_lex_error() {
    lexer! {
        enum Small;
        Byte(u8) = r"[0-9]+" => |lex| lex.slice().parse();
    }
    assert!(matches!(Small::lexer("25").next(), Some(Ok(Small::Byte(25)))));
    assert_eq!(Small::lexer("256").next().unwrap().err(), Some(LexError::new(ErrorKind::Rejected, 0..3)));
}

#[test]
fn an_action_can_tell_its_match_from_kept_text() {
    lexer! {
        enum Tagged<'s>;
        more "#";
        Tag((&'s str, &'s str)) = r"[a-z]+" => |lex| (lex.slice(), lex.matched());
    }
    assert!(matches!(Tagged::lexer("##ab").next(), Some(Ok(Tagged::Tag(("##ab", "ab"))))));
}

#[test]
fn peeking_runs_an_action_once_and_restoring_undoes_it() {
    let mut lexer = Token::lexer("((]");
    let start = lexer.checkpoint();
    lexer.peek();
    lexer.peek();
    assert_eq!((lexer.next(), lexer.state.open), (Some(Ok(Token::Open)), 1));
    lexer.nth(1);
    let among_emitted = lexer.checkpoint();
    lexer.restore(&start);
    assert_eq!((lexer.state.open, lexer.by_ref().count()), (0, 4));
    lexer.restore(&among_emitted);
    assert_eq!(show(&named(lexer)), "Close 2..3");
}

fn random_text(rng: &mut Rng, len: usize) -> String {
    let rare = ["%", "\"", "<", "#"].map(|unit| if len < 100 || rng.bool() { unit } else { " " });
    let common =
        ["ab", "é", " ", " ", "\n", "7", "99", "$", "=", "+", "(", "]", ">", ">", "~", "@", ".", "!", "&"];
    (0..len)
        .map(|_| if rng.u8(..20) == 0 { rare[rng.usize(..4)] } else { common[rng.usize(..common.len())] })
        .collect()
}

#[test]
fn engines_batches_and_streams_agree_and_leave_the_same_state() {
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let text = random_text(&mut rng, [8, 60, 1500][seed as usize % 3]);
        let run = |engine| {
            let mut lexer = Token::lexer(&text).with_engine(engine);
            let items = Vec::from_iter(std::iter::from_fn(|| Some((lexer.next()?, lexer.span()))));
            (items, lexer.state)
        };
        let (expected, state) = run(Engine::Textbook);
        Engine::available()
            .for_each(|engine| assert_eq!(run(engine), (expected.clone(), state.clone()), "{text:?}"));

        let mut batch = Batch::new();
        Token::lexer(&text).batch(&mut batch).unwrap();
        assert!(batch.tokens().iter().eq(expected.iter().flat_map(|(item, _)| item)), "{text:?}");

        let (mut stream, mut rest, mut streamed) = (Stream::<Token<'_>>::new(), text.as_bytes(), Vec::new());
        let most = [1, 5, 2000][rng.usize(..3)];
        while !stream.is_finished() {
            match rest.split_off(..rng.usize(1..=most).min(rest.len())).unwrap() {
                [] => stream.finish().unwrap(),
                chunk => stream.push(chunk).unwrap(),
            }
            // Sometimes the caller stops early, even among the tokens of one action.
            let wanted = [1, 2, usize::MAX][rng.usize(..3)];
            streamed.extend(stream.tokens().take(wanted).map(|item| format!("{item:?}")));
        }
        assert_eq!(streamed, Vec::from_iter(expected.iter().map(|item| format!("{item:?}"))), "{text:?}");
        assert_eq!(*stream.state(), state);
    }
}

#[test]
fn a_token_list_follows_edits_through_state_and_lookahead() {
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let mut text = random_text(&mut rng, [8, 60, 600][seed as usize % 3]);
        let mut list = TokenList::new(Token::lexer(&text));
        for len in [1, 0, 2, 1, 0, 5, 1, 1] {
            let boundary = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap();
            let start = boundary(rng.usize(..=text.len()));
            let replaced = start..boundary(start + rng.usize(..4));
            text.replace_range(replaced.clone(), &random_text(&mut rng, len));
            list.edit(replaced.clone(), Token::lexer(&text)).unwrap();
            let scratch =
                Token::lexer(&text).spanned().map(|(item, span)| (item.ok().map(|it| it.kind()), span));
            assert!(list.iter().map(|it| (it.kind, it.span)).eq(scratch), "{replaced:?} gave {text:?}");
        }
    }
}
