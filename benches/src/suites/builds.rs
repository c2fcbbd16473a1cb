//! Compile times, code size and memory, in cargo's default profiles.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;

use crate::peers::{Generator, Profile, Project, Twin, cached, toolchain, with_consumer};
use crate::race::{Time, best, heading, median, time};
use crate::spec::Spec;
use crate::{Bench, corpus};

/// A build that takes longer than this runs only once, since noise is a small part of its time.
const LONG: Time = 10.0;

pub fn run(bench: &Bench) {
    times(bench);
    sizes(bench);
    memory(bench);
}

fn times(bench: &Bench) {
    let mut specs = vec![Spec::example("json"), Spec::example("c"), Spec::example("rust"), keywords()];
    specs.retain(|spec| bench.wants(&spec.name));
    if !specs.is_empty() {
        heading(&["grammar", "measure", "ours", "logos", "× logos"]);
    }
    for spec in specs {
        let projects =
            [Generator::Ours, Generator::LOGOS[0], Generator::LOGOS[1]].map(|it| it.program(&spec));
        let row = |measure, times| print_times(&spec, measure, times);
        if spec.name == "json" {
            let forget_all = |project: &Project| _ = std::fs::remove_dir_all(&project.target);
            projects.iter().for_each(|project| project.cargo(&["fetch"]));
            row(
                "first debug build, with dependencies",
                alternate(&projects, forget_all, |it| it.build(Profile::Debug)),
            );
        }
        // Builds the dependencies.
        for generator in [Generator::Ours, Generator::LOGOS[0], Generator::LOGOS[1]] {
            let tiny = generator.program(&Spec::from_rules("tiny", "A = \"a\";"));
            tiny.cargo(&["check"]);
            tiny.build(Profile::Debug);
            tiny.build(Profile::Release);
        }
        row("`cargo check`", alternate(&projects, Project::clean, |it| it.cargo(&["check"])));
        if spec.name == "keywords" {
            // The Rust grammar already shows what optimizing a large lexer costs, and that takes minutes.
            row("debug build", alternate(&projects, Project::clean, |it| it.build(Profile::Debug)));
            continue;
        }
        row("release build", alternate(&projects, Project::clean, |it| it.build(Profile::Release)));
    }
}

fn print_times(spec: &Spec, measure: &str, times: [Time; 3]) {
    let (ours, logos) = (times[0], best(&times[1..]));
    println!("| {} | {measure} | {ours:.2} s | {logos:.2} s | {:.3} |", spec.name, ours / logos);
}

/// For `--only`, the rows have names such as `size of json`.
fn sizes(bench: &Bench) {
    heading(&["added to the binary by", "ours", "with `no-lanes`", "logos", "× logos"]);
    let wants = |name: &str| bench.wants(&format!("size of {name}"));
    for spec in ["json", "c", "rust"].into_iter().filter(|name| wants(name)).map(Spec::example) {
        print_sizes(&spec, &Generator::LOGOS.map(|it| logos_size(it, &it.program(&spec))));
    }
    if wants("javascript") {
        let source = with_consumer(&Twin::read("javascript").source);
        let sum = "{ let mut sum = 0; each_token(&text, |token, _| sum += token as usize); sum }";
        let peers = Generator::LOGOS.map(|it| logos_size(it, &it.printing("javascript", &source, sum)));
        print_sizes(&Spec::example("javascript"), &peers);
    }
    if wants("sql") {
        let spec = Spec::sql(&corpus::file("sql-keywords.txt"));
        // As in `workloads`, only the code generator that finishes in a few minutes.
        let generator = Generator::LogosTailCalls;
        print_sizes(&spec, &[logos_size(generator, &generator.program(&spec))]);
    }
}

fn kilobytes(program: PathBuf) -> f64 {
    program.metadata().expect("the program is missing").len() as f64 / 1e3
}

/// The program is cached, since logos takes minutes for a large grammar.
fn logos_size(generator: Generator, project: &Project) -> f64 {
    let sources = (project.source(), generator.dependencies(), toolchain());
    let program = cached(&format!("{generator:?}-program"), "", sources, || Some(project.stripped()));
    kilobytes(program.expect("it was built"))
}

fn print_sizes(spec: &Spec, logos_sizes: &[f64]) {
    let size = |generator: Generator| kilobytes(generator.program(spec).stripped());
    let empty = size(Generator::Nothing);
    let [ours, small] = [Generator::Ours, Generator::OursWithoutLanes].map(|it| size(it) - empty);
    let logos = best(logos_sizes) - empty;
    println!("| {} | {ours:.1} KB | {small:.1} KB | {logos:.1} KB | {:.2} |", spec.name, ours / logos);
}

/// The length of the one chunk that an idle stream has been given.
const CHUNK_LEN: usize = 16 << 10;

fn memory(bench: &Bench) {
    let stream = format!("size of the heap of an idle stream, after a chunk of {CHUNK_LEN} bytes");
    let rows = [
        ("size of a `Lexer` for C", "size_of_val(&Token::lexer(&text))".to_owned()),
        (&stream, format!("idle_stream_heap({CHUNK_LEN})")),
    ];
    let rows = Vec::from_iter(rows.into_iter().filter(|(name, _)| bench.wants(name)));
    if !rows.is_empty() {
        heading(&["memory", "bytes"]);
    }
    let (heap, grammar) = (include_str!("../heap.rs"), Spec::example("c").text);
    let items = format!(
        "#![allow(unused)]\nmod heap {{\n{heap}}}\nlexgen_macro::lexer! {{\n{grammar}}}\n{}",
        include_str!("../peers/memory.rs")
    );
    for (number, (name, expression)) in rows.iter().enumerate() {
        let program = Generator::Ours.printing(&format!("memory_{number}"), &items, expression).stripped();
        let output = Command::new(program).output().expect("cannot run a program");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        println!("| {name} | {} |", String::from_utf8_lossy(&output.stdout));
    }
}

/// Times `task` on each project in turn, up to three times, and gives the medians.
fn alternate(projects: &[Project; 3], prepare: impl Fn(&Project), task: impl Fn(&Project)) -> [Time; 3] {
    let mut times = [const { Vec::new() }; 3];
    for _ in 0..3 {
        for (project, times) in
            projects.iter().zip(&mut times).filter(|(_, times)| times.iter().all(|&it| it < LONG))
        {
            prepare(project);
            times.push(time(|| task(project)));
        }
    }
    times.map(median)
}

/// 500 made-up keywords of 3 to 12 letters in any case, and identifiers.
fn keywords() -> Spec {
    let (mut rng, mut words) = (fastrand::Rng::with_seed(500), BTreeSet::new());
    while words.len() < 500 {
        words.insert(String::from_iter((0..rng.usize(3..=12)).map(|_| rng.lowercase())));
    }
    let rules =
        String::from_iter(words.iter().map(|word| format!("#[ignore_case] Kw{word} = \"{word}\";\n")));
    Spec::from_rules("keywords", &(rules + "Ident = r\"[A-Za-z_][A-Za-z0-9_]*\";\nskip r\"[ \\t\\n]+\";"))
}
