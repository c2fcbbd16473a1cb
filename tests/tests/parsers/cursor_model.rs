//! Random calls on a cursor, against a plain lexer that looks ahead by cloning itself.

use std::fmt::Debug;
use std::ops::Range;

use fastrand::Rng;
use lexgen_macro::lexer;
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Cursor, ErrorKind, HasKind, KindSet, Lex, LexError, Lexer, Mark};

macro_rules! grammar {
    ($token:ident, $kind:ident, $($extra:tt)*) => {
        lexer! {
            #[derive(Clone, Debug, PartialEq)]
            #[lexer(kind = $kind)]
            enum $token<'s>;

            skip "\n";
            #[lexer(sets(TRIVIA))] Space(&'s str) = r" +";
            Word(&'s str) = r"[a-c]+";
            Comma = ",";
            Open = "(" -> push(Inner);
            #[lexer(sets(TRIVIA))] Shift = "^" -> switch(Other);
            more "<" -> push(Inner);
            error("no") "!";
            End = end;
            $($extra)*

            mode Inner: Main { Close = ")" -> pop; Letter = "a"; Unclosed = end -> pop; }
            mode Other: Main { Pair = r"[a-c,]{2}"; skip "^" -> switch(Main); }
        }
    };
}

grammar!(Plain, PlainKind,);
grammar! {
    Acting, ActingKind,
    Digit(u8) = r"[0-9]" => |lex| lex.slice().parse().ok().filter(|&it| it != 0);
    Dot = "." => |lex| {
        let at = lex.span().start;
        lex.emit(Acting::Digit(42), at..at);
        lex.emit(Acting::Space("emitted"), at..at);
        lex.emit(Acting::Comma, at..at);
        lex.following() != Some('a')
    };
}

/// What lies between one token and the next.
struct Step<T> {
    trivia: Vec<(T, Range<usize>)>,
    errors: Vec<Range<usize>>,
    token: Option<(T, Range<usize>)>,
}

#[derive(Clone)]
struct Model<'s, T: Lex<'s, State = (), Error = LexError> + HasKind + Clone> {
    lexer: Lexer<'s, T>,
    trivia: KindSet<T::Kind>,
    errors: Vec<Range<usize>>,
    taken: usize,
}

impl<'s, T: Lex<'s, State = (), Error = LexError> + HasKind + Clone> Model<'s, T> {
    fn step(&mut self) -> Step<T> {
        let (mut step, mut run_end) = (Step { trivia: Vec::new(), errors: Vec::new(), token: None }, None);
        while let Some(item) = self.lexer.next() {
            let (span, last_end) = (self.lexer.span(), run_end.take());
            match item {
                Ok(token) if self.trivia | T::kind_of(&token) == self.trivia => {
                    step.trivia.push((token, span))
                }
                Ok(token) => return Step { token: Some((token, span)), ..step },
                Err(error) => {
                    let is_unmatched = error.kind() == ErrorKind::NoMatch;
                    let has_kept_text = self.lexer.matched().as_ref().len() < span.len();
                    run_end = is_unmatched.then_some(span.end);
                    match step.errors.last_mut() {
                        Some(last) if is_unmatched && !has_kept_text && last_end == Some(span.start) => {
                            last.end = span.end
                        }
                        _ => step.errors.push(span),
                    }
                }
            }
        }
        step
    }

    fn look(&self, distance: usize) -> Step<T> {
        let mut copy = Self { lexer: self.lexer.clone(), errors: Vec::new(), ..*self };
        (0..distance).for_each(|_| _ = copy.step());
        copy.step()
    }

    fn take(&mut self) -> Option<(T, Range<usize>)> {
        self.look(0).token?;
        let step = self.step();
        self.errors.extend(step.errors);
        self.taken += 1;
        step.token
    }
}

fn compare<'s, T>(lexer: Lexer<'s, T>, trivia: KindSet<T::Kind>, modes: [T::Mode; 3], rng: &mut Rng)
where
    T: Lex<'s, State = (), Error = LexError, Mode: Debug + PartialEq> + HasKind + Clone + Debug + PartialEq,
{
    let mut model = Model { lexer: lexer.clone(), trivia, errors: Vec::new(), taken: 0 };
    let engine = [Engine::Auto, Engine::Eager, Engine::Plain][rng.usize(..3)];
    let mut cursor: Cursor<'s, T> = lexer.with_engine(engine).cursor(trivia);
    let mut marks: Vec<(Mark<T::Kind>, Model<'s, T>)> = Vec::new();
    let odds = [12, 60, 2_000][rng.usize(..3)];
    for _ in 0..1_200 {
        let (mode, choice) = (modes[rng.usize(..3)], rng.u32(..odds));
        match choice {
            0 => {
                cursor.set_mode(mode);
                model.lexer.set_mode(mode);
            }
            1 => assert_eq!(cursor.push_mode(mode).is_ok(), model.lexer.push_mode(mode).is_ok()),
            2 => assert_eq!(cursor.pop_mode().is_ok(), model.lexer.pop_mode().is_ok()),
            3 => marks.push((cursor.mark(), model.clone())),
            4 if !marks.is_empty() => {
                let (mark, saved) = &marks[rng.usize(..marks.len())];
                cursor.reset(mark);
                model = saved.clone();
            }
            5 => marks.clear(),
            _ if rng.u8(..5) == 0 => {
                let distance = rng.usize(..4);
                let ahead = model.look(distance);
                assert_eq!(cursor.peek_at(distance).zip(cursor.span_at(distance)), ahead.token);
                assert_eq!(Vec::from_iter(cursor.trivia_at(distance)), ahead.trivia);
                let errors = [model.errors.clone(), model.look(0).errors].concat();
                assert_eq!(Vec::from_iter(cursor.errors().iter().map(|it| it.span.clone())), errors);
            }
            _ => assert_eq!(cursor.next().map(|token| (token, cursor.span())), model.take()),
        }
        if matches!(choice, 0..=2 | 4) {
            marks.retain(|(_, saved)| saved.taken <= model.taken);
        }
        assert_eq!(cursor.mode(), model.lexer.mode());
        assert!(cursor.mode_stack().map(|it| it.mode).eq(model.lexer.mode_stack().map(|it| it.mode)));
    }
}

#[test]
fn a_cursor_agrees_with_a_lexer() {
    for seed in lexgen_tests::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let (len, odds) = ([30, 6_000][rng.usize(..2)], [2, 40][rng.usize(..2)]);
        let mut pick = |_| {
            let units = if rng.u8(..odds) == 0 { "()^<!?é.07\n" } else { "aabc,, " };
            rng.choice(Vec::from_iter(units.chars())).unwrap()
        };
        let text = String::from_iter((0..len).map(&mut pick));
        eprintln!("seed {seed}");
        let trivia = if rng.bool() { PlainKind::TRIVIA } else { PlainKind::set(&[]) };
        compare(Plain::lexer(&text), trivia, [PlainMode::Main, PlainMode::Inner, PlainMode::Other], &mut rng);
        let modes = [ActingMode::Main, ActingMode::Inner, ActingMode::Other];
        compare(Acting::lexer(&text), ActingKind::TRIVIA, modes, &mut rng);
    }
}

#[test]
fn the_mode_stack_lists_each_push_at_any_depth() {
    let text = "(".repeat(50) + &")".repeat(45) + &"(".repeat(20);
    let (mut lexer, mut expected) = (Plain::lexer(&text), vec![(PlainMode::Main, None)]);
    for (offset, unit) in text.char_indices() {
        lexer.next();
        match unit {
            '(' => expected.insert(0, (PlainMode::Inner, Some(offset))),
            _ => _ = expected.remove(0),
        }
        assert_eq!(Vec::from_iter(lexer.mode_stack().map(|it| (it.mode, it.entered_at))), expected);
    }
}
