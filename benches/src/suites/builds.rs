//! Compile times and code size, in cargo's default profiles.

use std::collections::BTreeSet;

use crate::peers::{Generator, Profile, Project, Twin, with_consumer};
use crate::race::{Time, best, heading, median, time};
use crate::spec::Spec;
use crate::{Bench, corpus};

/// A build that takes longer runs once: noise is a small part of it.
const LONG: Time = 10.0;

pub fn run(bench: &Bench) {
    heading(&["grammar", "measure", "ours", "logos", "× logos"]);
    for spec in [Spec::example("json"), Spec::example("c"), Spec::example("rust"), keywords()] {
        if !bench.wants(&spec.name) {
            continue;
        }
        let projects =
            [Generator::Ours, Generator::LOGOS[0], Generator::LOGOS[1]].map(|it| it.program(&spec));
        let row = |measure, unit, values| print_row(&spec, measure, unit, values);
        if spec.name == "json" {
            let forget_all = |project: &Project| _ = std::fs::remove_dir_all(&project.target);
            projects.iter().for_each(|project| project.cargo(&["fetch"]));
            row(
                "first debug build, with dependencies",
                "s",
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
        row("`cargo check`", "s", alternate(&projects, Project::clean, |it| it.cargo(&["check"])));
        if spec.name == "keywords" {
            // The Rust grammar already shows what optimizing a large lexer costs, and that takes minutes.
            row("debug build", "s", alternate(&projects, Project::clean, |it| it.build(Profile::Debug)));
            continue;
        }
        row("release build", "s", alternate(&projects, Project::clean, |it| it.build(Profile::Release)));
        added_size(&spec, &projects);
    }
    if bench.wants("sql") {
        let spec = Spec::sql(&corpus::file("sql-keywords.txt"));
        // As in `workloads`, only the code generator that finishes in a few minutes.
        size_only(&spec, [Generator::LogosTailCalls; 2].map(|it| it.program(&spec)));
    }
    if bench.wants("javascript") {
        let source = with_consumer(&Twin::read("javascript").source);
        let sum = "{ let mut sum = 0; each_token(&text, |token, _| sum += token as usize); sum }";
        size_only(
            &Spec::example("javascript"),
            Generator::LOGOS.map(|it| it.printing("javascript", &source, sum)),
        );
    }
}

/// For grammars that logos takes minutes to build.
fn size_only(spec: &Spec, [first, second]: [Project; 2]) {
    let projects = [Generator::Ours.program(spec), first, second];
    projects.iter().for_each(|it| it.build(Profile::Release));
    added_size(spec, &projects);
}

fn added_size(spec: &Spec, projects: &[Project; 3]) {
    let empty = Generator::Nothing.program(spec);
    empty.build(Profile::Release);
    let sizes = projects.each_ref().map(|it| (it.size() - empty.size()) as f64 / 1e3);
    print_row(spec, "added to the binary", "KB", sizes);
}

fn print_row(spec: &Spec, measure: &str, unit: &str, values: [f64; 3]) {
    let (ours, logos, digits) = (values[0], best(&values[1..]), if unit == "s" { 2 } else { 0 });
    let (name, ratio) = (&spec.name, ours / logos);
    println!("| {name} | {measure} | {ours:.digits$} {unit} | {logos:.digits$} {unit} | {ratio:.3} |");
}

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
