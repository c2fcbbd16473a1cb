//! Chunks and readers. That every split gives the tokens of the whole is part of each engine check.

use std::io::{self, Read};

use lexgen_macro::lexer;
use lexgen_runtime::{Stream, StreamError};

lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Token;

    skip r"\s+";
    Int = r"[0-9]+";
    Float = r"[0-9]+\.[0-9]+";
    Dot = ".";
    Word = r"\p{Greek}+";
    Raw = "<" => |lex| lex.consume_through(">>");
    Run = "~" => |lex| { lex.consume_while(|unit| unit == '~'); };
}

fn drain(stream: &mut Stream<'_, Token>) -> Vec<(Token, std::ops::Range<u64>)> {
    stream.tokens().map(|(item, span)| (item.unwrap(), span)).collect()
}

#[test]
fn needing_more_input_differs_from_being_finished() {
    let mut stream = Stream::<Token>::new();
    for chunk in ["8.", "25"] {
        stream.push(chunk).unwrap();
        assert_eq!((drain(&mut stream), stream.is_finished()), (vec![], false));
    }
    stream.finish().unwrap();
    assert_eq!((drain(&mut stream), stream.is_finished()), (vec![(Token::Float, 0..4)], true));
    assert_eq!(stream.push("1"), Err(StreamError::AlreadyFinished));
}

#[test]
fn a_token_that_nothing_can_extend_comes_at_once() {
    let mut stream = Stream::<Token>::new();
    stream.push(".").unwrap();
    assert_eq!(drain(&mut stream), [(Token::Dot, 0..1)]);
}

#[test]
fn memory_is_bounded_by_the_token_and_not_the_input() {
    let (mut stream, mut count) = (Stream::<Token>::new(), 0);
    for _ in 0..2000 {
        stream.push("12 αβγ 3.4 ".repeat(20)).unwrap();
        count += stream.tokens().count();
        assert!(stream.usage().1 < 1000);
    }
    assert_eq!(count, 2000 * 60);
}

#[test]
fn a_long_token_byte_by_byte_is_scanned_once() {
    let mut stream = Stream::<Token>::new();
    let steps = lexgen_tests::growth::all_steps(|| {
        for _ in 0..50_000 {
            stream.push("7").unwrap();
            assert_eq!(drain(&mut stream), []);
        }
        stream.usage().0
    });
    assert!((50_000..150_000).contains(&steps), "{steps}");
}

#[test]
fn an_action_that_waits_goes_on_where_it_stopped() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static LOOKED: AtomicUsize = AtomicUsize::new(0);
    lexer! {
        enum Counted;
        Run = "~" => |lex| { lex.consume_while(|_| LOOKED.fetch_add(1, Relaxed) < usize::MAX); };
    }
    let mut stream = Stream::<Counted>::new();
    for _ in 0..5000 {
        stream.push("~").unwrap();
        assert_eq!(stream.tokens().count(), 0);
    }
    assert_eq!(LOOKED.load(Relaxed), 4999);
}

#[test]
fn a_token_past_the_limit_is_refused_with_its_place() {
    let mut stream = Stream::<Token>::new().with_max_token_len(100);
    stream.push("1 <").unwrap();
    let error = std::iter::repeat_n("..........", 20).find_map(|chunk| {
        stream.tokens().for_each(drop);
        stream.push(chunk).err()
    });
    assert_eq!(error.unwrap().to_string(), "the token at byte 2 is longer than the limit of 100 bytes");
}

#[test]
fn invalid_utf8_comes_after_the_tokens_before_it() {
    for input in [&b"1 2 \xFF 3"[..], b"1 2 \xCE"] {
        let items: Vec<_> = Stream::<Token>::new().read_from(input).into_iter().collect();
        assert_eq!(items.len(), 3);
        let error = items[2].as_ref().unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string()),
            (io::ErrorKind::InvalidData, "the input is not UTF-8 at byte 4".into())
        );
    }
}

/// Gives one scripted result for each read.
struct Script(std::vec::IntoIter<io::Result<&'static str>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or(Ok(""))?.as_bytes().read(buffer)
    }
}

#[test]
fn interrupted_reads_are_retried_and_other_errors_reach_the_caller() {
    let (interrupted, blocked) = (io::ErrorKind::Interrupted, io::ErrorKind::WouldBlock);
    let script = vec![Ok("1"), Err(interrupted.into()), Ok("2 3"), Err(blocked.into()), Ok("4")];
    let (mut reader, mut seen) = (Stream::<Token>::new().read_from(Script(script.into_iter())), Vec::new());
    loop {
        match reader.read_tokens() {
            Ok(Some(mut tokens)) => {
                while tokens.next().is_some() {
                    seen.push(tokens.slice().to_owned());
                }
            }
            Ok(None) => break,
            Err(error) => seen.push(format!("{:?}", error.kind())),
        }
    }
    assert_eq!(seen, ["12", "WouldBlock", "34"]);
}

#[test]
fn offsets_stay_right_past_four_gibibytes() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(bytes)]
        enum Record;
        // Stepping over each byte would take minutes in a debug build.
        Block = "#" => |lex| lex.consume((1 << 20) - 1).is_ok();
        Tail = r"[a-z]+";
    }
    let (mut stream, block) = (Stream::<Record>::new(), vec![b'#'; 1 << 20]);
    for number in 0..4100 {
        stream.push(&block).unwrap();
        assert_eq!(Vec::from_iter(stream.tokens()), [(Ok(Record::Block), number << 20..(number + 1) << 20)]);
    }
    stream.push("ab?").unwrap();
    let (base, items) = (4100 << 20, Vec::from_iter(stream.tokens()));
    assert_eq!(items[0], (Ok(Record::Tail), base..base + 2));
    assert_eq!(items[1].1, base + 2..base + 3);
}
