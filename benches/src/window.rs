//! The consumers of the `workloads` suite. Both generators compile this one file.

use std::hash::{Hash, Hasher};
use std::hint::black_box;
use std::ops::Range;

use crate::consumer::{Consumer, ERROR, Job};

const ROOM: usize = 1024;

/// The latest tokens, few enough to stay in the cache, as a parser keeps them.
pub struct Window<'j, T> {
    tokens: Vec<(T, Range<usize>)>,
    job: &'j Job,
}

/// Calls `lex` on each text of a job. It gives `None` at the first error.
///
/// Tokens are recorded only when the window is full, so the loop that is checked is the one that is timed.
#[inline(always)]
pub fn fill<'j, T: Hash>(job: &'j Job, lex: impl Fn(&'j str, &mut Window<'j, T>) -> Option<()>) -> u64 {
    let mut window = Window { tokens: Vec::with_capacity(ROOM), job };
    for text in job.texts() {
        if lex(text, &mut window).is_none() {
            window.flush();
            (job.record)(ERROR, 0, 0);
        }
    }
    window.flush();
    0
}

impl<T: Hash> Window<'_, T> {
    #[inline(always)]
    pub fn keep(&mut self, token: T, span: Range<usize>) {
        if self.tokens.len() == ROOM {
            self.flush();
        }
        self.tokens.push((token, span));
    }

    #[inline(always)]
    pub fn keep_all<E>(&mut self, items: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> Option<()> {
        for (item, span) in items {
            self.keep(item.ok()?, span);
        }
        Some(())
    }

    #[inline(never)]
    fn flush(&mut self) {
        if self.job.consumer == Consumer::Record {
            for (token, span) in &self.tokens {
                let mut fingerprint = Fingerprint(0);
                token.hash(&mut fingerprint);
                // The top bit keeps it apart from `ERROR`.
                (self.job.record)(fingerprint.0 | 1 << 31, span.start, span.end);
            }
        }
        black_box(&mut self.tokens).clear();
    }
}

/// A hash of a token's variant and payload. A variant cast to `u8` has the same one as the variant.
struct Fingerprint(u32);

impl Hasher for Fingerprint {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    }

    fn write_u8(&mut self, number: u8) {
        self.write_usize(number.into());
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}

/// Adds a token's span, and whether it is the name of a call, to a checksum.
#[inline(always)]
pub fn mix(checksum: u64, span: &Range<usize>, is_call: bool) -> u64 {
    let span = ((span.start as u64) << 8) ^ ((span.end as u64) << 32);
    (checksum.rotate_left(1) ^ span).wrapping_add(is_call.into())
}

#[inline]
pub fn decimal(text: &str) -> u64 {
    let digits = text.bytes().take_while(u8::is_ascii_digit);
    digits.fold(0, |number: u64, digit| number.wrapping_mul(10).wrapping_add((digit - b'0').into()))
}

#[inline]
pub fn unquote(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// Stands for a table of names, whose own cost would hide the lexer's.
#[inline]
pub fn intern(name: &str) -> u32 {
    (name.len() as u32) << 8 | u32::from(name.as_bytes()[0])
}

/// Whether a `/` after this JavaScript token is a division. Only a parser can be sure after `)` and `}`.
#[macro_export]
macro_rules! ends_expression {
    ($token:expr) => {{
        use Token::*;
        matches!($token, Name | PrivateName | Number | BigInt | Str | Template | TemplateTail | Regex)
            || matches!($token, RParen | RBrack | RBrace | Plus2 | Minus2)
            || matches!($token, KwThis | KwSuper | KwTrue | KwFalse | KwNull)
            || matches!($token, KwAsync | KwLet | KwStatic | KwOf | KwGet | KwSet)
    }};
}
