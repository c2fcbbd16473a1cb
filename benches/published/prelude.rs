// The start of each program. A program defines `each_token`, and finds the unpacked crates under `CRATES`.

use std::hash::{Hash, Hasher};
use std::hint::black_box;

use consumer::{Consumer, ERROR, Job};

struct Number(u32);

impl Hasher for Number {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a discriminant is one number");
    }

    fn write_u8(&mut self, number: u8) {
        self.0 = number.into();
    }

    fn write_usize(&mut self, number: usize) {
        self.0 = number as u32;
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}

/// The number of a token's variant. Its payload has to be made too.
#[inline(always)]
fn kind<Token>(token: &Token) -> u32 {
    let mut number = Number(0);
    std::mem::discriminant(black_box(token)).hash(&mut number);
    number.0
}

#[unsafe(no_mangle)]
extern "C" fn run(job: &Job) -> u64 {
    let mut total = 0;
    for text in job.texts() {
        each_token(text, |kind, start, end| match job.consumer {
            Consumer::Record => (job.record)(kind, start, end),
            _ => total = consumer::sum(total, kind, start, end),
        });
    }
    total
}
