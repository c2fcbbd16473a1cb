//! What is done with the tokens. Every Rust contender compiles this one file; `peers/harness.c` is its twin.

/// An input. Two NUL bytes follow it, which re2c and flex need.
#[repr(C)]
pub struct Text {
    pub start: *const u8,
    pub len: usize,
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub enum Consumer {
    /// Adds up kinds and offsets.
    Sum,
    /// Jumps on the kind of each token, as a parser does.
    Branch,
    /// Calls [`Job::record`].
    Record,
}

/// Texts to lex, each with a new lexer.
#[repr(C)]
pub struct Job {
    pub texts: *const Text,
    pub count: usize,
    pub consumer: Consumer,
    pub record: extern "C" fn(kind: u32, start: usize, end: usize),
}

/// The kind of an error.
pub const ERROR: u32 = 0xFFFF;

impl Job {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        // SAFETY: a job is made from live strings, and does not outlast them.
        let texts = unsafe { std::slice::from_raw_parts(self.texts, self.count) };
        // SAFETY: as above.
        texts
            .iter()
            .map(|it| unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(it.start, it.len)) })
    }
}

#[inline(always)]
pub fn sum(total: u64, kind: u32, start: usize, end: usize) -> u64 {
    total.wrapping_add(u64::from(kind) + start as u64 + end as u64)
}

/// `black_box` keeps the compiler from turning the branches into arithmetic.
#[inline(always)]
pub fn branch(total: u64, kind: u32, start: usize, end: usize) -> u64 {
    use std::hint::black_box;
    let (start, end) = (start as u64, end as u64);
    match kind % 8 {
        0 => total.wrapping_add(black_box(start)),
        1 => total.wrapping_sub(black_box(end)),
        2 => total ^ black_box(end - start),
        3 => total.rotate_left(3) ^ black_box(start),
        4 => total.wrapping_mul(3).wrapping_add(black_box(end)),
        5 => total.rotate_right(7).wrapping_add(black_box(start + 1)),
        6 => !total ^ black_box(end + 2),
        _ => total.swap_bytes().wrapping_sub(black_box(start + end)),
    }
}

/// The body of a contender: runs a job on the lexers that `$lexer` makes, and gives a checksum.
#[macro_export]
macro_rules! consume {
    ($job:expr, $lexer:expr) => {{
        use $crate::consumer::{Consumer, ERROR, Job, branch, sum};
        #[inline(never)]
        fn each_token(job: &Job, consume: impl Fn(u64, u32, usize, usize) -> u64) -> u64 {
            let mut total = 0;
            for text in job.texts() {
                let mut lexer = $lexer(text);
                while let Some(item) = lexer.next() {
                    let span = lexer.span();
                    total = consume(total, item.map_or(ERROR, |token| token as u32), span.start, span.end);
                }
            }
            total
        }
        let job: &Job = $job;
        match job.consumer {
            Consumer::Sum => each_token(job, sum),
            Consumer::Branch => each_token(job, branch),
            Consumer::Record => each_token(job, |total, kind, start, end| {
                (job.record)(kind, start, end);
                total
            }),
        }
    }};
}
