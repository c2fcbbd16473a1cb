//! The ordinary iterator beside logos, re2c and flex.

use std::collections::HashMap;
use std::path::Path;

use lexgen_runtime::internal::Engine;

use crate::chart::Bar;
use crate::consumer::Consumer::{self, Branch, Sum};
use crate::corpus::{self, Inputs, Lexer};
use crate::peers::{Generator, Profile, Tool};
use crate::race::{best, heading, throughput};
use crate::spec::Spec;
use crate::{Bench, ours};

// `lexgen-examples` has these too, beside larger ones that would be compiled after every change to the runtime.
mod c {
    lexgen_macro::lexer! { include "../examples/grammars/c.lexgen"; }
}
mod json {
    lexgen_macro::lexer! { include "../examples/grammars/json.lexgen"; }
}
mod rust {
    lexgen_macro::lexer! { include "../examples/grammars/rust.lexgen"; }
}

/// All lexers for one grammar.
pub struct Field {
    pub ours: Lexer,
    pub logos: [Lexer; 2],
    pub portable: Lexer,
    pub lanes_off: Lexer,
    avx2: Option<Lexer>,
    vector128: Option<Lexer>,
    re2c: Option<Lexer>,
    flex: Option<Lexer>,
}

macro_rules! field {
    ($module:ident) => {
        pub fn $module() -> Field {
            let spec = Spec::example(stringify!($module));
            // The Rust grammar needs Unicode classes, which flex lacks.
            let in_c = |tool: Tool| (spec.name != "rust").then(|| tool.load(&spec)).flatten();
            Field {
                ours: ours!($module::Token),
                logos: Generator::LOGOS.map(|generator| generator.load(&spec, Profile::Release)),
                avx2: Engine::available().any(|it| it == Engine::Avx2).then(|| ours!($module::Token, Avx2)),
                vector128: Engine::available()
                    .any(|it| it == Engine::Vector128)
                    .then(|| ours!($module::Token, Vector128)),
                portable: ours!($module::Token, Portable),
                lanes_off: ours!($module::Token, Plain),
                re2c: in_c(Tool::Re2c),
                flex: in_c(Tool::Flex),
            }
        }
    };
}
field!(c);
field!(json);
field!(rust);

pub fn run(bench: &Bench, folder: Option<&Path>) -> Vec<Bar> {
    heading(&[
        "workload",
        "inputs",
        "MB/s",
        "logos MB/s",
        "× logos",
        "× re2c",
        "× flex",
        "AVX2 × logos",
        "128-bit × logos",
        "portable × logos",
        "lanes off × logos",
    ]);
    let (mut fields, mut bars) = (HashMap::new(), Vec::new());
    each_row(bench, folder, |name, grammar, consumer, texts| {
        let field = fields.entry(grammar).or_insert_with(match grammar {
            "c" => c,
            "json" => json,
            _ => rust,
        });
        bars.extend(measure(bench, name, field, consumer, texts));
    });
    bars
}

/// Gives the name, the example grammar, the consumer and the texts of each row that is wanted.
pub fn each_row(
    bench: &Bench,
    folder: Option<&Path>,
    mut visit: impl FnMut(&str, &'static str, Consumer, &[String]),
) {
    let mut row = |name: &str, grammar, consumer, texts: &dyn Fn() -> Vec<String>| {
        let texts = if bench.wants(name) { texts() } else { Vec::new() };
        if !texts.is_empty() {
            visit(name, grammar, consumer, &texts);
        }
    };
    let files = |name: &str, extensions: &[&str]| match folder {
        Some(folder) => corpus::files(folder, extensions),
        None => corpus::folder(name, extensions),
    };
    let (c_files, rust_files) = (|| files("c-files", &["c", "h"]), || files("rust-files", &["rs"]));
    let one = |name: &'static str| move || Vec::from_iter(folder.is_none().then(|| corpus::file(name)));
    row("C, one large file", "c", Sum, &one("sqlite3.c"));
    row("Rust, one large file", "rust", Sum, &one("rust.rs"));
    row("C, file by file", "c", Sum, &c_files);
    row("Rust, file by file", "rust", Sum, &rust_files);
    row("C, file by file, branching consumer", "c", Branch, &c_files);
    row("Rust, file by file, branching consumer", "rust", Branch, &rust_files);
    row("JSON, indented", "json", Sum, &one("caniuse.json"));
    row("JSON, minified", "json", Sum, &one("caniuse.min.json"));
    row("JSON, numbers", "json", Sum, &one("numbers.json"));
    row("JSON, file by file", "json", Sum, &|| {
        folder.map(|it| corpus::files(it, &["json"])).unwrap_or_default()
    });
    row("C, line by line", "c", Sum, &|| corpus::lines(c_files()));
    row("Rust, line by line", "rust", Sum, &|| corpus::lines(rust_files()));
}

fn measure(bench: &Bench, name: &str, field: &Field, consumer: Consumer, texts: &[String]) -> Option<Bar> {
    let inputs = Inputs::without_errors(texts, &field.ours);
    if inputs.count() == 0 {
        println!("| {name} | all {} have errors |", texts.len());
        return None;
    }
    let [re2c, flex] = [&field.re2c, &field.flex].map(|peer| peer.as_ref().filter(|_| consumer == Sum));
    let optional = [
        re2c,
        flex,
        field.avx2.as_ref(),
        field.vector128.as_ref(),
        Some(&field.portable),
        Some(&field.lanes_off),
    ];
    let lexers = [&field.ours].into_iter().chain(&field.logos).chain(optional.into_iter().flatten());
    let times = bench.race_lexers(&inputs, consumer, &Vec::from_iter(lexers));
    let (ours, logos, mut rest) = (times[0], best(&times[1..3]), times[3..].iter());
    let [re2c, flex, avx2, vector128, portable, lanes_off] =
        optional.map(|lexer| lexer.and_then(|_| rest.next()));
    let ratios = [
        Some(logos / ours),
        re2c.map(|it| it / ours),
        flex.map(|it| it / ours),
        avx2.map(|it| logos / it),
        vector128.map(|it| logos / it),
        portable.map(|it| logos / it),
        lanes_off.map(|it| logos / it),
    ];
    let ratios = ratios.map(|ratio| ratio.map_or("–".to_owned(), |ratio| format!("{ratio:.2}"))).join(" | ");
    let [ours_speed, logos_speed] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
    println!("| {name} | {} | {ours_speed} | {logos_speed} | {ratios} |", inputs.describe(texts.len()));
    Some(Bar { label: name.to_owned(), ratio: logos / ours })
}
