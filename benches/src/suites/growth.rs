//! Inputs on which plain longest match is quadratic.

use crate::consumer::Consumer;
use crate::corpus::Inputs;
use crate::peers::{Generator, Profile};
use crate::race::{best, heading};
use crate::spec::Spec;
use crate::{Bench, heap, ours};

/// Each text has this many pieces, and then ten times as many. Linear time keeps its throughput.
const PIECES: usize = 3_000;

macro_rules! case {
    ($bench:ident, $row:literal, $name:literal, $unit:literal, $($variant:ident = $pattern:literal;)+) => {if $bench.wants($row) {
        lexgen_macro::lexer! { pub enum Token; $($variant = $pattern;)+ }
        let rules = concat!($(stringify!($variant), " = ", stringify!($pattern), ";\n"),+);
        let logos = Generator::LOGOS.map(|it| it.load(&Spec::from_rules($name, rules), Profile::Release));
        let ours = ours!(Token);
        for n in [PIECES, 10 * PIECES] {
            let text = $unit.repeat(n);
            let inputs = Inputs::new(&[&text]);
            let [mut a, mut b, mut c] = [&ours, &logos[0], &logos[1]].map(|it| || inputs.run(it, Consumer::Sum));
            let times = $bench.race(&mut [&mut a, &mut b, &mut c]);
            let heap = heap::peak(|| assert_eq!(Token::lexer(&text).count(), n)) >> 10;
            let agrees = if logos.iter().all(|it| inputs.tokens(it) == inputs.tokens(&ours)) { "yes" } else { "no" };
            let [ours, logos] = [times[0], best(&times[1..])].map(|time| text.len() as f64 / time / 1e6);
            println!("| {} | {} KB | {ours:.1} | {heap} | {logos:.1} | {agrees} |", $row, text.len() / 1000);
        }
    }};
}

pub fn run(bench: &Bench) {
    let bench = Bench { only: bench.only.clone(), rounds: bench.rounds.min(5) };
    heading(&["workload", "input", "MB/s", "heap, KiB", "logos MB/s", "same tokens"]);
    case!(bench, "a row of dashes with `-` and `-+>`", "dashes", "-", Dash = "-"; Arrow = r"-+>";);
    case!(bench, r"a row of `[` with `\[[^\]]*\]`", "brackets", "[", Group = r"\[[^\]]*\]";);
    case!(bench, "a row of `abc` with `abc` and `(abc)*d`", "repeats", "abc", Short = "abc"; Long = r"(abc)*d";);
}
