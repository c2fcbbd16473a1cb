//! The same lexers without `unsafe`, without the lanes, and unoptimized.

use crate::Bench;
use crate::consumer::Consumer;
use crate::corpus::{self, Inputs};
use crate::peers::{Generator, Profile};
use crate::race::{best, heading, throughput};
use crate::spec::Spec;

pub fn run(bench: &Bench) {
    heading(&["build", "input", "MB/s", "logos MB/s", "× logos"]);
    let builds = [
        ("`forbid-unsafe`", Generator::OursWithoutUnsafe, Profile::Release),
        ("`no-lanes`", Generator::OursWithoutLanes, Profile::Release),
        ("debug, both", Generator::Ours, Profile::Debug),
    ];
    for (name, generator, profile) in builds.into_iter().filter(|(name, ..)| bench.wants(name)) {
        for (grammar, file) in [("c", "sqlite3.c"), ("json", "caniuse.json")] {
            // Unoptimized, the tail calls of logos take stack for every byte of a token.
            let measure = || {
                let (spec, inputs) = (Spec::example(grammar), Inputs::new(&[corpus::file(file)]));
                let [ours, first, second] =
                    [generator, Generator::LOGOS[0], Generator::LOGOS[1]].map(|it| it.load(&spec, profile));
                let times = bench.race_lexers(&inputs, Consumer::Sum, &[&ours, &first, &second]);
                let [ours, logos] = [times[0], best(&times[1..])];
                let [ours_speed, logos_speed] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
                println!("| {name} | `{file}` | {ours_speed} | {logos_speed} | {:.2} |", logos / ours);
            };
            std::thread::scope(|scope| {
                std::thread::Builder::new().stack_size(1 << 30).spawn_scoped(scope, measure).map(drop)
            })
            .expect("cannot start a thread");
        }
    }
}
