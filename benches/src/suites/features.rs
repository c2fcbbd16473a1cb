//! Features that the peers lack, each compared with the nearest alternative.

use fastrand::Rng;
use lexgen_examples::{c, rust_complete};
use lexgen_macro::lexer;
use lexgen_runtime::{Batch, Stream, TokenList};

use super::{lazy, rustc_kinds};
use crate::consumer::{Consumer, sum};
use crate::corpus::{self, Inputs, Lexer};
use crate::peers::{Generator, Profile};
use crate::race::{Time, best, heading, throughput};
use crate::spec::Spec;
use crate::{Bench, heap, ours};

lexer! {
    // A lane that starts inside a string takes every opening quote for a closing one, and never recovers.
    enum Quoted;
    Text = r#""[^"]*""#;
    skip r"[a-z]+";
}

pub fn run(bench: &Bench) {
    heading(&["workload", "MB/s", "compared with", "its MB/s", "ratio"]);
    let row = |name: &str, baseline: &str, bytes: usize, race: &dyn Fn() -> Vec<Time>| {
        if bench.wants(name) {
            let times = race();
            let [ours, theirs] = [times[0], best(&times[1..])];
            let [our_speed, their_speed] = [ours, theirs].map(|time| throughput(bytes, time));
            println!("| {name} | {our_speed} | {baseline} | {their_speed} | {:.2} |", theirs / ours);
        }
    };
    let (text, rust) = (corpus::file("sqlite3.c"), corpus::file("rust.rs"));
    row("the complete Rust grammar", "`rustc_lexer`", rust.len(), &|| complete_rust(bench, &rust));
    row("batch output, large C", "logos's iterator", text.len(), &|| batch(bench, &text));
    row("`par_batch`, large C", "`batch`", text.len(), &|| threads(bench, &text));
    row("stream from `io::Read`, large C", "the same in memory", text.len(), &|| stream(bench, &text));

    let mut rng = Rng::with_seed(1);
    let mut word = |_| String::from_iter((0..rng.usize(1..9)).map(|_| rng.lowercase())) + "\"";
    let quoted = String::from_iter((0..400_000).map(&mut word));
    row("half of all lanes start inside a string", "the lanes off", quoted.len(), &|| {
        bench.race_lexers(&Inputs::new(&[&quoted]), Consumer::Sum, &[&ours!(Quoted), &ours!(Quoted, Plain)])
    });

    let blowup = Spec::from_rules("blowup", "Bits = r\"[01]*1[01]{30}\";");
    let bits = |len| String::from_iter((0..len - 31).map(|_| rng.char('0'..='1'))) + "1" + &"0".repeat(30);
    let [few_bits, many_bits] = [300_000, 10_000_000].map(bits);
    row("lazy DFA, warm, large C", "`regex-automata`", text.len(), &|| {
        lazy::race(bench, &Spec::example("c"), &text)
    });
    row("lazy DFA, thrashing", "`regex-automata`", few_bits.len(), &|| lazy::race(bench, &blowup, &few_bits));

    heading(&["measure", "result"]);
    if bench.wants("edit") {
        edit(bench, &text);
    }
    if bench.wants("heap") {
        let lexer = heap::peak(|| assert!(c::Token::lexer(&text).all(|item| item.is_ok())));
        println!("| heap of a lexer on large C | {} KiB |", lexer >> 10);
        println!(
            "| heap of the lazy DFA, `[01]*1[01]{{30}}` on 10 MB | {} MiB |",
            lazy::heap(&blowup, &many_bits) >> 20
        );
    }
}

fn complete_rust(bench: &Bench, text: &str) -> Vec<Time> {
    use ra_ap_rustc_lexer::{FrontmatterAllowed, tokenize};
    /// The peer's enum has fields and cannot be cast, so a `match` turns its kinds into ours.
    #[inline(always)]
    fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
        let mut start = 0;
        for token in tokenize(text, FrontmatterAllowed::No) {
            let end = start + token.len as usize;
            consume(rustc_kinds::token_for(token.kind) as u32, std::mem::replace(&mut start, end), end);
        }
    }
    let rustc: Lexer = Box::new(|job| {
        let mut total = 0;
        for text in job.texts() {
            match job.consumer {
                Consumer::Record => each_token(text, |kind, start, end| (job.record)(kind, start, end)),
                _ => each_token(text, |kind, start, end| total = sum(total, kind, start, end)),
            }
        }
        total
    });
    bench.race_lexers(&Inputs::new(&[text]), Consumer::Sum, &[&ours!(rust_complete::Token), &rustc])
}

fn checksum(batch: &Batch<c::Token>) -> u64 {
    let tokens = batch.tokens().iter().zip(batch.starts()).zip(batch.ends());
    tokens.fold(0, |total, ((&token, &start), &end)| sum(total, token as u32, start as usize, end as usize))
}

fn batch(bench: &Bench, text: &str) -> Vec<Time> {
    let (inputs, mut batch) = (Inputs::new(&[text]), Batch::new());
    let logos = Generator::LOGOS.map(|generator| generator.load(&Spec::example("c"), Profile::Release));
    let [mut first, mut second] = logos.each_ref().map(|lexer| || inputs.run(lexer, Consumer::Sum));
    let mut ours = || c::Token::lexer(text).batch(&mut batch).map_or(0, |()| batch.tokens().len() as u64);
    let times = bench.race(&mut [&mut ours, &mut first, &mut second]);
    assert_eq!(checksum(&batch), first());
    times
}

fn threads(bench: &Bench, text: &str) -> Vec<Time> {
    let (mut together, mut alone) = (Batch::new(), Batch::new());
    let times = bench
        .race(&mut [&mut || c::Token::lexer(text).par_batch(&mut together).map_or(0, |()| 1), &mut || {
            c::Token::lexer(text).batch(&mut alone).map_or(0, |()| 1)
        }]);
    assert_eq!(checksum(&together), checksum(&alone));
    times
}

fn stream(bench: &Bench, text: &str) -> Vec<Time> {
    let mut streamed = || {
        let (mut reader, mut total) = (Stream::<c::Token>::new().read_from(text.as_bytes()), 0);
        while let Some(tokens) = reader.read_tokens().expect("memory does not fail") {
            for (item, span) in tokens {
                total = sum(total, item.unwrap() as u32, span.start as usize, span.end as usize);
            }
        }
        total
    };
    let (inputs, lexer) = (Inputs::new(&[text]), ours!(c::Token));
    let mut in_memory = || inputs.run(&lexer, Consumer::Sum);
    assert_eq!(streamed(), in_memory());
    bench.race(&mut [&mut streamed, &mut in_memory])
}

/// Types a letter at random places, and deletes it again. Changing the text itself is the editor's work.
fn edit(bench: &Bench, text: &str) {
    const PLACES: usize = 50;
    let mut rng = Rng::with_seed(2);
    let places = std::iter::repeat_with(|| rng.usize(..text.len())).filter(|&at| text.is_char_boundary(at));
    let edited = Vec::from_iter(places.take(PLACES).map(|at| (at, [&text[..at], "x", &text[at..]].concat())));
    let mut list = TokenList::new(c::Token::lexer(text));
    let mut edits = || {
        for (at, edited) in &edited {
            list.edit(*at..*at, c::Token::lexer(edited)).expect("the range is right");
            list.edit(*at..at + 1, c::Token::lexer(text)).expect("the range is right");
        }
        list.len() as u64
    };
    let mut full_pass = || c::Token::lexer(text).count() as u64;
    assert_eq!(edits(), full_pass());
    let times = bench.race(&mut [&mut edits, &mut full_pass]);
    let (edit, pass) = (times[0] / (2 * PLACES) as f64, times[1]);
    println!(
        "| a one-character edit in large C | {:.0} µs, {:.0}× faster than the iterator's pass |",
        edit * 1e6,
        pass / edit
    );
}
