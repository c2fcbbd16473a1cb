//! The rows of `speed` in WebAssembly, beside logos built the same way.

use std::collections::HashMap;

use super::plain_rows;
use crate::Bench;
use crate::corpus::is_clean;
use crate::peers::{Generator, Profile, wasm};
use crate::race::{best, heading, throughput};
use crate::spec::Spec;

pub fn run(bench: &Bench) {
    heading(&["workload", "MB/s", "logos MB/s", "× logos", "without simd128, MB/s", "logos MB/s", "× logos"]);
    let mut built = HashMap::new();
    plain_rows::each(bench, None, |name, grammar, consumer, texts| {
        let (native, modules) = built.entry(grammar).or_insert_with(|| {
            let (spec, generators) =
                (Spec::example(grammar), [Generator::Ours, Generator::LOGOS[0], Generator::LOGOS[1]]);
            let modules = [true, false].map(|has_simd| generators.map(|it| wasm::build(it, &spec, has_simd)));
            (Generator::LOGOS[0].load(&spec, Profile::Release), modules)
        });
        let texts = Vec::from_iter(texts.iter().map(String::as_str).filter(|text| is_clean(text, native)));
        let bytes = texts.iter().map(|text| text.len()).sum();
        let times = wasm::race(bench.rounds, consumer, modules.as_flattened(), &texts);
        let columns = times.chunks(3).map(|times| {
            let (ours, logos) = (times[0], best(&times[1..]));
            format!("{} | {} | {:.2}", throughput(bytes, ours), throughput(bytes, logos), logos / ours)
        });
        println!("| {name} | {} |", Vec::from_iter(columns).join(" | "));
    });
}
