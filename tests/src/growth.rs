//! Counts the steps of a task, to show how they grow with the input.
//!
//! A lexer counts the steps of its slow ways. Those of the fast scanner are counted for the whole thread, and only
//! in a build with debug assertions.

use std::fmt::Debug;

use lexgen_runtime::internal::{Engine, walked_bytes};
use lexgen_runtime::{Lex, Lexer, Stream, Streamable};

/// The steps that `task` reports, and those that the fast scanner takes while it runs.
pub fn all_steps(task: impl FnOnce() -> u64) -> u64 {
    let before = walked_bytes();
    task() + (walked_bytes() - before)
}

/// All steps that a lexer takes up to the end of its text.
pub fn steps_to_end<'s, T: Lex<'s>>(mut lexer: Lexer<'s, T>) -> u64 {
    all_steps(|| {
        lexer.by_ref().for_each(drop);
        lexer.steps()
    })
}

/// All steps that a stream takes on a text that it gets in chunks of this length.
pub fn steps_in_chunks<T: Streamable<State: Clone>>(
    mut stream: Stream<'_, T>,
    text: &str,
    len: usize,
) -> u64 {
    all_steps(|| {
        for chunk in text.as_bytes().chunks(len) {
            stream.push(chunk).unwrap();
            stream.tokens().for_each(drop);
        }
        stream.finish().unwrap();
        stream.tokens().for_each(drop);
        stream.usage().0
    })
}

/// `task` works on an input of the size that it is given, and returns the steps that its lexers have counted.
#[track_caller]
pub fn assert_linear(what: impl Debug, task: impl Fn(usize) -> u64) {
    assert_growth(13, what, task);
}

/// The same, where ten times the input may take `factor` times the steps.
#[track_caller]
pub fn assert_growth(factor: u64, what: impl Debug, task: impl Fn(usize) -> u64) {
    let [few, many] = [1_000, 10_000].map(|size| all_steps(|| task(size)));
    assert!(few >= 1_000 || !cfg!(debug_assertions), "{what:?}: only {few} steps were counted");
    assert!(many <= factor * few, "{what:?}: {few} steps grew to {many}");
}

/// Each text is a start, many copies of a unit and an end. Every engine must read it in linear time.
#[track_caller]
pub fn assert_linear_on_every_engine(texts: &[[&str; 3]], steps: impl Fn(&str, Engine) -> u64) {
    for (&[start, unit, end], engine) in
        texts.iter().flat_map(|it| Engine::available().map(move |engine| (it, engine)))
    {
        assert_linear((start, unit, end, engine), |count| {
            steps(&[start, &unit.repeat(count), end].concat(), engine)
        });
    }
}
