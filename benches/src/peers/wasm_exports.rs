// What a contender in WebAssembly exports beside `run`, for `race.mjs`. Not a module of the benchmark itself.

use consumer::{Consumer, Job, Text};
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static TEXTS: RefCell<Vec<Text>> = const { RefCell::new(Vec::new()) };
    static RECORDED: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

/// Where to write texts of `len` bytes in all, with a NUL between any two.
#[unsafe(no_mangle)]
extern "C" fn room(len: usize) -> *mut u8 {
    BUFFER.set(vec![0; len]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

/// Lexes what was written, and counts the numbers at `recorded`: a kind, a start and an end for each token.
#[unsafe(no_mangle)]
extern "C" fn record_all() -> usize {
    let text = |text: &[u8]| Text { start: text.as_ptr(), len: text.len() };
    TEXTS.set(BUFFER.with_borrow(|buffer| buffer.split(|&byte| byte == 0).map(text).collect()));
    lex(Consumer::Record);
    RECORDED.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn recorded() -> *const u32 {
    RECORDED.with_borrow(|numbers| numbers.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn lex(consumer: Consumer) -> u64 {
    extern "C" fn record(kind: u32, start: usize, end: usize) {
        RECORDED.with_borrow_mut(|numbers| numbers.extend([kind, start as u32, end as u32]));
    }
    TEXTS.with_borrow(|texts| run(&Job { texts: texts.as_ptr(), count: texts.len(), consumer, record }))
}
