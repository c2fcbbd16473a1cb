//! Whatever a caller does, the lanes do a bounded multiple of the work that it asks for.

use fastrand::Rng;
use lexgen_macro::lexer;
use lexgen_runtime::{Lexer, Stream};
use lexgen_tests::seeds;

lexer! {
    #[derive(Clone)]
    #[lexer(allow(unreachable_mode))]
    enum Token;
    skip " ";
    Word = r"[a-z]+";
    Sign = r"[,;]";
    mode Other { Any = r"[^,;]{1,3}" | r"[,;]"; }
}

/// What a caller does between two runs of tokens.
#[derive(Clone, Copy, Debug)]
enum Turn {
    ChangeMode,
    PeekAndChangeMode,
    GiveBack,
    Consume,
    Hop,
    JumpAnywhere,
    JumpToEitherEnd,
    Backtrack,
    Clone,
    SecondLexer,
}

const TURNS: [Turn; 10] = {
    use Turn::*;
    [
        ChangeMode,
        PeekAndChangeMode,
        GiveBack,
        Consume,
        Hop,
        JumpAnywhere,
        JumpToEitherEnd,
        Backtrack,
        Clone,
        SecondLexer,
    ]
};

#[derive(Debug, Default)]
struct Work {
    /// The bytes of the tokens that the caller took, and of the skips before them.
    useful: u64,
    /// Those that the lanes and the slow scanners stepped over.
    steps: u64,
}

impl Work {
    fn take(&mut self, lex: &mut Lexer<'_, Token>, tokens: usize) {
        let (start, steps) = (lex.span().end, lex.steps());
        lex.by_ref().take(tokens).for_each(drop);
        self.useful += (lex.span().end - start) as u64;
        self.steps += lex.steps() - steps;
    }

    fn turn(&mut self, lex: &mut Lexer<'_, Token>, turn: Turn, tokens: usize, rng: &mut Rng) {
        let (at, len, steps) = (lex.span().end, lex.source().len(), lex.steps());
        let other = other_than(lex.mode());
        match turn {
            Turn::ChangeMode => lex.set_mode(other),
            Turn::PeekAndChangeMode => {
                lex.peek();
                lex.set_mode(other);
            }
            Turn::GiveBack => lex.give_back(lex.slice().len() / 2).unwrap(),
            Turn::Consume => lex.consume(rng.usize(..4).min(len - at)).unwrap(),
            Turn::Hop => lex.seek((at + rng.usize(..10_000)) % len).unwrap(),
            Turn::JumpAnywhere => lex.seek(rng.usize(..len)).unwrap(),
            Turn::JumpToEitherEnd => lex.seek(if at < len / 2 { len - 50_000 } else { 0 }).unwrap(),
            Turn::Backtrack => {
                let checkpoint = lex.checkpoint();
                self.take(lex, 2 * tokens);
                return lex.restore(&checkpoint);
            }
            Turn::Clone => self.take(&mut lex.clone(), tokens),
            Turn::SecondLexer => self.take(&mut Token::lexer(lex.remainder()), tokens),
        }
        self.steps += lex.steps() - steps;
    }
}

fn other_than(mode: TokenMode) -> TokenMode {
    if mode == TokenMode::Main { TokenMode::Other } else { TokenMode::Main }
}

fn text() -> String {
    let mut rng = Rng::with_seed(1);
    (0..300_000).map(|_| ["a ", "word ", "longer ", ",", "; "][rng.usize(..5)]).collect()
}

/// Takes runs of tokens with turns between them, until it has had this many bytes.
fn parse(text: &str, useful: u64, mut plan: impl FnMut(&mut Rng) -> (usize, Turn)) -> Work {
    let (mut lex, mut work, mut rng) = (Token::lexer(text), Work::default(), Rng::with_seed(useful));
    while work.useful < useful {
        let (tokens, turn) = plan(&mut rng);
        work.take(&mut lex, tokens);
        work.turn(&mut lex, turn, tokens, &mut rng);
        if lex.remainder().is_empty() {
            lex.seek(0).unwrap();
        }
    }
    work
}

/// The lanes start after 512 bytes, with a block of 4,096, and a later block is at most eight times what was read of the last.
const MOST_STEPS_PER_BYTE: u64 = 10;

#[track_caller]
fn assert_bounded(what: impl std::fmt::Debug, work: &Work) {
    assert!(work.steps <= MOST_STEPS_PER_BYTE * work.useful, "{what:?}: {work:?}");
}

#[test]
fn the_lanes_run_when_they_are_left_alone() {
    let (text, mut work) = (text(), Work::default());
    work.take(&mut Token::lexer(&text), usize::MAX);
    assert!((work.useful / 2..2 * work.useful).contains(&work.steps), "{work:?}");
}

#[test]
fn the_lanes_pause_where_they_lose_and_come_back_where_they_win() {
    let long_words = ("w".repeat(40) + ",").repeat(20_000);
    let text = long_words.clone() + &text();
    let (mut lex, mut losing, mut winning) = (Token::lexer(&text), Work::default(), Work::default());
    losing.take(&mut lex, 2 * 20_000);
    assert_eq!(losing.useful, long_words.len() as u64);
    assert!((1..losing.useful / 10).contains(&losing.steps), "{losing:?}");

    winning.take(&mut lex, usize::MAX);
    assert!(winning.steps > winning.useful / 2, "{winning:?}");
}

#[test]
fn no_turn_at_any_pace_wastes_more_than_a_share() {
    let text = text();
    for turn in TURNS {
        for tokens in [1, 4, 17, 20, 40, 100, 170, 200, 400, 1_000, 3_000] {
            for useful in [10_000, 100_000] {
                assert_bounded((turn, tokens), &parse(&text, useful, |_| (tokens, turn)));
            }
        }
    }
}

#[test]
fn nor_does_any_mixture_of_turns() {
    let text = text();
    for seed in seeds(30) {
        let longest = 2 + seed as u32 % 10;
        let plan = |rng: &mut Rng| (1 << rng.u32(..=longest), TURNS[rng.usize(..TURNS.len())]);
        assert_bounded(seed, &parse(&text, 100_000 + seed, plan));
    }
}

#[test]
fn nor_does_a_stream_however_it_is_fed_and_polled() {
    let text = text();
    for chunk_len in [1, 400, 5_000, 100_000] {
        for (tokens, changes_mode) in [1, 20, 200, 3_000].into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            let (mut stream, mut useful) = (Stream::<Token>::new(), 0);
            let mut chunks = text.as_bytes().chunks(chunk_len);
            while useful < 30_000 {
                chunks.next().inspect(|chunk| stream.push(chunk).unwrap());
                useful = stream.tokens().take(tokens).last().map_or(useful, |(_, span)| span.end);
                if changes_mode {
                    stream.set_mode(other_than(stream.mode()));
                }
            }
            assert_bounded((chunk_len, tokens, changes_mode), &Work { useful, steps: stream.usage().0 });
        }
    }
}
