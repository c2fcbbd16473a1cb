//! How much a lexer allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_macro::lexer;
use lexgen_runtime::TokenList;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
    static FREED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        FREED.set(FREED.get() + layout.size());
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

lexer! {
    enum Token;

    skip r"\s+";
    Word = r"\w+";
    Open = "(" -> push(Main);
    Close = ")" -> pop;
    Pair = r"(?<key>\w+)=(?<value>\w+)?;" => |_, key, value| value != Some(key);
}

/// On a new thread, which has no buffers from an earlier lexer.
fn allocated_for(texts: &[String]) -> usize {
    let lex = || {
        let before = ALLOCATED.get();
        texts.iter().for_each(|text| assert!(Token::lexer(text).all(|item| item.is_ok())));
        ALLOCATED.get() - before
    };
    std::thread::scope(|scope| scope.spawn(lex).join().unwrap())
}

#[test]
fn a_line_allocates_nothing() {
    assert_eq!(allocated_for(&["f (é (b)) ".repeat(20)]), 0);
}

#[test]
fn working_memory_grows_neither_with_the_input_nor_with_the_number_of_lexers() {
    let text = |lines| "some words (and more)\n".repeat(lines);
    let once = allocated_for(&[text(100)]);
    assert!((1..300 << 10).contains(&once), "{once}");
    assert_eq!(allocated_for(&[text(50_000), text(100), text(100)]), once);
}

#[test]
fn groups_allocate_nothing() {
    assert_eq!(allocated_for(&["a=b; key=; é=ü; ".repeat(20)]), 0);
}

#[test]
fn the_lazy_dfa_forgets_the_states_of_failed_scans_as_a_stream_goes_on() {
    // Each line fails at its end, in states that no other line has.
    let spec =
        r#"#[lexer(max_cache_bytes = 4000)] enum Token; Line = r"<[01]*1[01]{30}!"; skip r"[<\n]|[01]+";"#;
    let [few, many] = [30, 300].map(|lines| {
        let lexicon = Lexicon::lazy(&Grammar::from_text(spec).unwrap()).unwrap();
        let (mut stream, mut rng, mut most) = (lexicon.stream(), Rng::with_seed(1), 0);
        let before = (ALLOCATED.get(), FREED.get());
        for _ in 0..lines {
            stream.push(format!("<{}\n", String::from_iter((0..200).map(|_| rng.char('0'..='1'))))).unwrap();
            assert_eq!(stream.tokens().count(), 0);
            most = most.max((ALLOCATED.get() - before.0).saturating_sub(FREED.get() - before.1));
        }
        most
    });
    assert!(many < few + few / 2, "{few} bytes grew to {many}");
}

#[test]
fn an_edit_at_the_bottom_of_a_deep_stack_copies_no_stack() {
    lexer! {
        enum Nested;
        Open = "(" -> push(Main);
        Open = "[" -> push(Other);
        Close = ")" -> pop;
        mode Other: Main {}
    }
    let [few, many] = [3_000, 30_000].map(|depth| {
        let mut text = "(".repeat(depth) + &")".repeat(depth) + "()()";
        let mut list = TokenList::new(Nested::lexer(&text));
        text.replace_range(..1, "[");
        let before = ALLOCATED.get();
        // The lexer is in step again when that mode is left.
        assert_eq!(list.edit(0..1, Nested::lexer(&text)).unwrap().scanned, 2 * depth);
        ALLOCATED.get() - before
    });
    assert!(many < 20 * few, "{few} bytes grew to {many}");
}

#[test]
fn a_lexer_for_c_has_at_most_256_bytes() {
    lexer!(include "../examples/grammars/c.lexgen";);
    let size = size_of_val(&Token::lexer(""));
    assert!(size <= 256, "{size}");
}

/// The bytes that this thread has allocated and not freed.
fn live() -> usize {
    ALLOCATED.get().wrapping_sub(FREED.get())
}

/// The memory of a stream that has given all tokens of these chunks, and the length of the text that it holds.
fn idle_stream(rules: &str, chunks: &[&str]) -> (usize, usize) {
    let lexicon = Lexicon::new(&Grammar::from_text(rules).unwrap()).unwrap();
    let mut stream = Box::new(lexicon.stream());
    for chunk in chunks {
        stream.push(chunk).unwrap();
        stream.tokens().for_each(drop);
    }
    let (held, before) = (stream.usage().1, live());
    drop(stream);
    (before.wrapping_sub(live()), held)
}

#[test]
fn an_idle_stream_keeps_its_text_and_at_most_a_kilobyte() {
    let rules = r#"enum Token; skip " "; Word = r"\w+"; Dash = "-"; Arrow = r"-+>";"#;
    let [short, long, dashes] = ["ab ".repeat(500), "ab ".repeat(100_000), "-".repeat(50_000) + " "];
    let histories: [&[&str]; 6] =
        [&[], &[&short], &[&long], &[&*short; 5], &[&long, &short], &[&dashes, &short, &short]];
    for (number, chunks) in histories.into_iter().enumerate() {
        let (memory, held) = idle_stream(rules, chunks);
        assert!(held <= chunks.last().map_or(0, |it| it.len() + 8), "history {number} holds {held} bytes");
        assert!(memory <= held + 1024, "history {number} keeps {memory} bytes for {held}");
    }
}

#[test]
fn a_stream_keeps_no_trace_of_the_scans_that_failed_long_ago() {
    // Each chunk ends inside a row, so that some record is always needed.
    let chunk = format!("{0} {0}", "-".repeat(200));
    let rules = r#"enum Token; skip " "; Dash = "-"; Arrow = r"-+>";"#;
    let [few, many] = [20, 400].map(|count| idle_stream(rules, &vec![&*chunk; count]).0);
    assert!(many < few + 1024, "{few} bytes grew to {many}");
}

#[test]
fn a_dropped_lexicon_leaves_nothing_behind() {
    let live_after = |numbers: std::ops::Range<u32>| {
        for n in numbers {
            let text =
                format!(r#"enum Token; Open = "(" -> push(M{n}); mode M{n} {{ Close = ")" -> pop; }}"#);
            let grammar = Grammar::from_text(&text).unwrap();
            for lexicon in [Lexicon::new(&grammar), Lexicon::lazy(&grammar)].map(Result::unwrap) {
                assert_eq!(lexicon.with_groups().unwrap().lexer("()").flatten().count(), 2);
                assert_eq!(lexicon.lexer("()").flatten().count(), 2);
            }
        }
        live()
    };
    assert_eq!(live_after(0..3), live_after(3..20));
}
