//! Lexers in the shapes that people write, each beside its twin for logos.

mod lexers;
mod texts;

use lexgen_runtime::internal::Engine;

use super::speed;
use crate::Bench;
use crate::chart::Bar;
use crate::consumer::{Consumer, Job};
use crate::corpus::{self, Inputs, Lexer};
use crate::peers::{Generator, Twin};
use crate::race::{best, heading, throughput};
use crate::spec::Spec;

/// Our side of a row.
type Ours = fn(&Job, Engine) -> u64;

/// Ours with the best kernel, with the portable one and with the lanes off; then logos's two.
type Field = [Lexer; 5];

pub fn run(bench: &Bench) -> Vec<Bar> {
    let ratios = ["× logos", "portable × logos", "lanes off × logos"];
    heading(&[&["workload", "inputs", "MB/s", "logos MB/s"][..], &ratios].concat());
    let mut bars = Vec::new();
    let mut row = |name: &str, field: &dyn Fn() -> Field, texts: &dyn Fn() -> Vec<String>| {
        if bench.wants(name) {
            bars.push(measure(bench, name, &field(), &texts()));
        }
    };
    let calling = |ours: Ours, twin, function| move || field(ours, &Twin::read(twin), function);
    let written = |ours: Ours, twin| calling(ours, twin, "run");
    let translated = |ours: Ours, name| move || field(ours, &Twin::translated(&Spec::workload(name)), "run");
    let file = |name| move || vec![corpus::file(name)];
    let folder = |name, extension| move || corpus::folder(name, &[extension]);
    let c_files = || corpus::folder("c-files", &["c", "h"]);

    let (xml, strings) = (written(lexers::xml::run, "xml"), written(lexers::strings::run, "strings"));
    row("XML", &xml, &folder("xml-files", "xml"));
    row("XML, many scripts", &xml, &texts::declarations);
    row("JSON with strings as a mode, minified", &strings, &|| texts::json("caniuse.min.json", 1_500_000));
    row("JSON with strings as a mode, indented", &strings, &|| texts::json("caniuse.json", 1_500_000));
    row("a mode entered every few KB", &written(lexers::rare::run, "rare"), &|| {
        texts::with_templates(c_files())
    });
    row("shell", &written(lexers::shell::run, "shell"), &file("configure"));

    let payloads = |ours, function| calling(ours, "payloads", function);
    row("payloads", &payloads(lexers::payloads::run, "run"), &c_files);
    row("an action on every name and line", &written(lexers::actions::run, "actions"), &c_files);
    row("`peek` at every token", &payloads(lexers::payloads::peeking, "peeking"), &c_files);
    row("`clone().next()` after every name", &payloads(lexers::payloads::cloning, "cloning"), &|| {
        c_files().into_iter().step_by(4).collect()
    });
    row("a second lexer for every string", &written(lexers::nested::run, "nested"), &|| {
        texts::json("caniuse.json", 200_000)
    });
    let steered = |ours, function| calling(ours, "steered", function);
    row(
        "the parser sets the same mode at every token",
        &steered(lexers::steered::staying, "staying"),
        &c_files,
    );
    let alternating = steered(lexers::steered::alternating, "alternating");
    row("the parser sets another mode at every token", &alternating, &c_files);
    row("a context of several characters on every name", &written(lexers::context::run, "context"), &c_files);
    row("templates with `until`", &written(lexers::until::run, "until"), &|| {
        texts::with_holes(texts::prose("eng"))
    });
    row("a fall back at one word in six", &translated(lexers::titles::run, "titles"), &|| {
        texts::prose("eng")
    });
    row("a fall back at every token", &translated(lexers::triples::run, "triples"), &texts::letters);

    let words = translated(lexers::words::run, "words");
    row("words in English", &words, &|| texts::prose("eng"));
    row("words in Russian", &words, &|| texts::prose("rus"));
    row("words in Chinese", &words, &|| texts::prose("cmn_hans"));
    row("words in many scripts", &words, &|| {
        texts::declarations().iter().map(|it| texts::untagged(it)).collect()
    });

    row("SQL, file by file", &sql, &folder("sql-files", "sql"));
    row("SQL, statement by statement", &sql, &texts::statements);

    row("C, line by line", &|| plain(speed::c()), &|| corpus::lines(c_files()));
    row("Rust, line by line", &|| plain(speed::rust()), &|| {
        corpus::lines(corpus::folder("rust-files", &["rs"]).into_iter().step_by(4).collect())
    });

    let javascript = written(lexers::javascript::run, "javascript");
    row("JavaScript with many templates", &javascript, &folder("svelte", "js"));
    row("JavaScript, minified", &javascript, &folder("prettier", "js"));
    row("JavaScript with many comments", &javascript, &file("lodash.js"));
    bars
}

fn field(ours: Ours, twin: &Twin, function: &str) -> Field {
    against(ours, Generator::LOGOS.map(|generator| twin.library(generator).lexer(function)))
}

fn against(ours: Ours, [first, second]: [Lexer; 2]) -> Field {
    let on = |engine| Box::new(move |job: &Job| ours(job, engine)) as Lexer;
    [on(Engine::Auto), on(Engine::Portable), on(Engine::Plain), first, second]
}

fn sql() -> Field {
    let keywords = corpus::file("sql-keywords.txt");
    assert!(
        keywords == lexers::sql::KEYWORDS,
        "this was built before its keywords were fetched; use benches/run"
    );
    // The other code generator makes one function of all states, which takes too long to optimize.
    let logos = Twin::translated(&Spec::sql(&keywords)).library(Generator::LogosTailCalls);
    against(lexers::sql::run, [logos.lexer("run"), logos.lexer("run")])
}

fn plain(speed::Field { ours, portable, lanes_off, logos: [first, second], .. }: speed::Field) -> Field {
    [ours, portable, lanes_off, first, second]
}

fn measure(bench: &Bench, name: &str, field: &Field, texts: &[String]) -> Bar {
    // The peer chooses, so that a wrong error of ours is a difference in tokens and not one text fewer.
    let inputs = Inputs::without_errors(texts, &field[3]);
    assert!(inputs.count() > 0, "all inputs of \"{name}\" have errors");
    let times = bench.race_lexers(&inputs, Consumer::Sum, &field.each_ref());
    let logos = best(&times[3..]);
    let [our_speed, logos_speed] = [times[0], logos].map(|time| throughput(inputs.bytes(), time));
    let ratios = Vec::from_iter(times[..3].iter().map(|ours| format!("{:.2}", logos / ours))).join(" | ");
    println!("| {name} | {} | {our_speed} | {logos_speed} | {ratios} |", inputs.describe(texts.len()));
    Bar { label: name.replace('`', ""), ratio: logos / times[0] }
}
