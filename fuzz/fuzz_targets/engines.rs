//! All engines give the tokens of the textbook scanner. Two bytes choose a grammar, and the rest is the input.

#![no_main]

use lexgen_tests::engines::{Engines, Text};
use lexgen_tests::random::{self, Features};

fn compare<S: Text + ?Sized>(spec: &str, input: &S) {
    let engines = Engines::new(spec);
    engines.check(input, &engines.textbook(input));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((seed, input)) = data.split_first_chunk() else { return };
    let mut rng = fastrand::Rng::with_seed(u16::from_le_bytes(*seed).into());
    let features = Features::random(&mut rng);
    let spec = random::grammar(&mut rng, features).to_string();
    // Lanes need a long input.
    let input = input.repeat(if seed[0] % 2 == 0 { 1 } else { 1 + 700 / input.len().max(1) });
    if features.bytes {
        compare(&spec, &input[..])
    } else {
        compare(&spec, &*String::from_utf8_lossy(&input))
    }
});
