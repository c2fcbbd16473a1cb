//! The grammars with modes and actions give the tokens of the whole, in a stream and after edits.

use std::ops::Range;

use fastrand::Rng;
use lexgen_examples::{python, rust_complete};
use lexgen_runtime::{Kind, Lex, Lexer, Stream, Streamable, TokenList, Vocabulary};

use crate::fragments;

/// A kind, or `None` for an error, with its span.
type Items = Vec<(Option<Kind>, Range<usize>)>;

/// A generated `Token::lexer`.
type Start<T> = for<'s> fn(&'s str) -> Lexer<'s, T>;

trait Language:
    Vocabulary
    + for<'s> Streamable<Source = str, State: Clone + Default + PartialEq, Token<'s> = Self>
    + for<'s> Lex<'s, Source = str, State = <Self as Streamable>::State>
{
}

impl Language for python::Token {}
impl Language for rust_complete::Token {}

fn whole<T: Language>(lexer: Lexer<'_, T>) -> Items {
    lexer.spanned().map(|(item, span)| (item.ok().map(|token| token.kind()), span)).collect()
}

fn random_text(rng: &mut Rng, pieces: &[&[&str]]) -> String {
    (0..rng.usize(..6)).map(|_| fragments::text(rng, pieces, 12)).collect()
}

fn check_streams<T: Language>(start: Start<T>, pieces: &[&[&str]]) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..5000 {
        let (text, longest_chunk) = (random_text(&mut rng, pieces), rng.usize(1..20));
        let (mut stream, mut rest, mut items) = (Stream::<T>::new(), text.as_bytes(), Items::new());
        while !rest.is_empty() {
            let chunk = rest.split_off(..rng.usize(..=longest_chunk.min(rest.len()))).unwrap();
            stream.push(chunk).unwrap();
            // Stopping early leaves the stream in the middle of an action's tokens.
            take(&mut stream, if rng.bool() { rng.usize(..3) } else { usize::MAX }, &mut items);
        }
        stream.finish().unwrap();
        take(&mut stream, usize::MAX, &mut items);
        assert_eq!(items, whole(start(&text)), "in {text:?}");
        assert!(stream.is_finished());
    }
}

fn take<T: Language>(stream: &mut Stream<'_, T>, most: usize, items: &mut Items) {
    for (item, span) in stream.tokens().take(most) {
        items.push((item.ok().map(|token| token.kind()), span.start as usize..span.end as usize));
    }
}

fn check_edits<T: Language>(start: Start<T>, pieces: &[&[&str]]) {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1000 {
        let mut text = random_text(&mut rng, pieces);
        let mut list = TokenList::new(start(&text));
        for _ in 0..10 {
            let boundaries: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
            let from = &boundaries[rng.usize(..boundaries.len())..];
            let (replaced, before) = (from[0]..from[rng.usize(..from.len().min(4))], text.clone());
            text.replace_range(replaced.clone(), &fragments::text(&mut rng, pieces, 2));
            list.edit(replaced.clone(), start(&text)).unwrap();
            let items: Items = list.iter().map(|token| (token.kind, token.span)).collect();
            assert_eq!(items, whole(start(&text)), "{replaced:?} of {before:?} gave {text:?}");
        }
    }
}

#[test]
fn rust_in_a_stream() {
    check_streams(rust_complete::Token::lexer, fragments::RUST);
}

#[test]
fn python_in_a_stream() {
    check_streams(python::Token::lexer, fragments::PYTHON);
}

#[test]
fn rust_after_edits() {
    check_edits(rust_complete::Token::lexer, fragments::RUST);
}

#[test]
fn python_after_edits() {
    check_edits(python::Token::lexer, fragments::PYTHON);
}

#[test]
fn an_edit_in_a_python_block_is_local() {
    let mut text = "def f(a):\n    if a:\n        return [1,\n  2]\n".repeat(500);
    let (mut list, at) = (TokenList::new(python::Token::lexer(&text)), text.find("return").unwrap());
    text.insert_str(at, "    ");
    let change = list.edit(at..at, python::Token::lexer(&text)).unwrap();
    assert!(change.scanned < 30, "{change:?}");
}
