//! The ordinary iterator beside logos, re2c and flex.

mod lexers;

use std::collections::HashMap;
use std::path::Path;

use lexgen_runtime::internal::Engine;

use super::against::{Column, Revision};
use super::plain_rows;
use crate::chart::Bar;
use crate::consumer::Consumer;
use crate::corpus::{Inputs, Lexer};
use crate::peers::{Generator, Profile, Tool};
use crate::race::{best, throughput};
use crate::spec::Spec;
use crate::{Bench, ours};

/// All lexers for one grammar.
struct Contenders {
    ours: Lexer,
    logos: [Lexer; 2],
    re2c: Option<Lexer>,
    flex: Option<Lexer>,
    avx2: Option<Lexer>,
    lanes_off: Lexer,
    revision: Option<Lexer>,
}

macro_rules! contenders {
    ($module:ident, $against:expr) => {{
        use lexers::$module::Token;
        let spec = Spec::example(stringify!($module));
        // The Rust grammar needs Unicode classes, which flex lacks.
        let in_c = |tool: Tool| (spec.name != "rust").then(|| tool.load(&spec)).flatten();
        Contenders {
            ours: ours!(Token),
            logos: Generator::LOGOS.map(|generator| generator.load(&spec, Profile::Release)),
            re2c: in_c(Tool::Re2c),
            flex: in_c(Tool::Flex),
            avx2: Engine::available().any(|it| it == Engine::Avx2).then(|| ours!(Token, Avx2)),
            lanes_off: ours!(Token, Plain),
            revision: $against.lexer(&spec.name),
        }
    }};
}

pub fn run(bench: &Bench, folder: Option<&Path>, revision: Option<&Revision>) -> Vec<Bar> {
    let speeds = ["workload", "inputs", "MB/s", "logos MB/s"];
    let ratios = ["× logos", "× re2c", "× flex", "AVX2 × logos", "lanes off × logos"];
    let mut against = Column::start(revision, &[&speeds[..], &ratios].concat());
    let (mut built, mut bars) = (HashMap::new(), Vec::new());
    plain_rows::each(bench, folder, |name, grammar, consumer, texts| {
        let contenders = built.entry(grammar).or_insert_with(|| match grammar {
            "c" => contenders!(c, against),
            "json" => contenders!(json, against),
            _ => contenders!(rust, against),
        });
        bars.extend(contenders.measure(bench, name, consumer, texts, &mut against));
    });
    against.print_summary();
    bars
}

impl Contenders {
    fn measure(
        &self,
        bench: &Bench,
        name: &str,
        consumer: Consumer,
        texts: &[String],
        against: &mut Column,
    ) -> Option<Bar> {
        let inputs = Inputs::without_errors(texts, &self.ours);
        if inputs.count() == 0 {
            println!("| {name} | all {} have errors |", texts.len());
            return None;
        }
        let [re2c, flex] =
            [&self.re2c, &self.flex].map(|peer| peer.as_ref().filter(|_| consumer == Consumer::Sum));
        let optional = [re2c, flex, self.avx2.as_ref(), Some(&self.lanes_off)];
        let lexers = [&self.ours].into_iter().chain(&self.logos).chain(optional.into_iter().flatten());
        let times = bench.race_lexers(&inputs, consumer, &Vec::from_iter(lexers.chain(&self.revision)));
        let (ours, logos, mut rest) = (times[0], best(&times[1..3]), times[3..].iter());
        let [re2c, flex, avx2, lanes_off] = optional.map(|lexer| lexer.and_then(|_| rest.next()));
        let ratios = [
            Some(logos / ours),
            re2c.map(|it| it / ours),
            flex.map(|it| it / ours),
            avx2.map(|it| logos / it),
            lanes_off.map(|it| logos / it),
        ];
        let ratios =
            ratios.map(|ratio| ratio.map_or("–".to_owned(), |ratio| format!("{ratio:.2}"))).join(" | ");
        let [our_speed, logos_speed] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
        let (inputs, against) = (inputs.describe(texts.len()), against.cell(&times));
        println!("| {name} | {inputs} | {our_speed} | {logos_speed} | {ratios} |{against}");
        Some(Bar { label: name.to_owned(), ratio: logos / ours })
    }
}
