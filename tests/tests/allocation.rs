//! How much a lexer allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lexgen_macro::lexer;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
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
