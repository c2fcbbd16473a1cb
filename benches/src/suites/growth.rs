//! Inputs on which plain longest match is quadratic.

use crate::consumer::Consumer;
use crate::corpus::Inputs;
use crate::peers::{Generator, Profile};
use crate::race::{best, heading};
use crate::spec::Spec;
use crate::{Bench, heap, ours};

const N: usize = 3_000;

macro_rules! case {
    ($bench:ident, $name:literal, $unit:literal, $($variant:ident = $pattern:literal;)+) => {{
        lexgen_macro::lexer! { pub enum Token; $($variant = $pattern;)+ }
        let rules = concat!($(stringify!($variant), " = ", stringify!($pattern), ";\n"),+);
        let logos = Generator::LOGOS.map(|it| it.load(&Spec::from_rules($name, rules), Profile::Release));
        let ours = ours!(Token);
        for n in [N, 10 * N] {
            let text = $unit.repeat(n);
            let inputs = Inputs::new(&[&text]);
            let [mut a, mut b, mut c] = [&ours, &logos[0], &logos[1]].map(|it| || inputs.run(it, Consumer::Sum));
            let times = $bench.race(&mut [&mut a, &mut b, &mut c]);
            let heap = heap::peak(|| assert_eq!(Token::lexer(&text).count(), n)) >> 10;
            let agrees = if logos.iter().all(|it| inputs.tokens(it) == inputs.tokens(&ours)) { "yes" } else { "no" };
            let (rules, ours, logos) = ([$($pattern),+].join("`, `"), times[0] * 1e3, best(&times[1..]) * 1e3);
            println!("| `{rules}` | {n} × `{}` | {ours:.2} | {heap} | {logos:.2} | {agrees} |", $unit);
        }
    }};
}

pub fn run(bench: &Bench) {
    let bench = Bench { only: String::new(), rounds: bench.rounds.min(5) };
    heading(&["rules", "input", "ms", "heap, KiB", "logos ms", "same tokens"]);
    case!(bench, "dashes", "-", Dash = "-"; Arrow = r"-+>";);
    case!(bench, "brackets", "[", Group = r"\[[^\]]*\]";);
    case!(bench, "repeats", "abc", Short = "abc"; Long = r"(abc)*d";);
}
