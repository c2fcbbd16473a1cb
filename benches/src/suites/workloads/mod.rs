//! Lexers in the shapes that people write, each beside the same lexer written for logos.

mod lexers;
mod texts;

use lexgen_runtime::internal::Engine;

use super::against::{Column, Revision};
use crate::Bench;
use crate::chart::Bar;
use crate::consumer::{Consumer, Job};
use crate::corpus::{self, Inputs, Lexer};
use crate::peers::{Generator, Twin};
use crate::race::{best, throughput};
use crate::spec::Spec;

/// Our side of a row.
#[derive(Clone, Copy)]
struct Ours {
    run: fn(&Job, Engine) -> u64,
    /// The name under which the library of another revision exports the same function.
    export: &'static str,
}

macro_rules! our_lexer {
    ($module:ident::$function:ident) => {
        Ours {
            run: lexers::$module::$function,
            export: concat!(stringify!($module), "_", stringify!($function)),
        }
    };
}

struct Contenders {
    ours: Ours,
    /// One for each code generator of logos.
    logos: Vec<Lexer>,
}

pub fn run(bench: &Bench, revision: Option<&Revision>) -> Vec<Bar> {
    let columns = ["workload", "inputs", "MB/s", "logos MB/s", "× logos", "lanes off × logos"];
    let (mut against, mut bars) = (Column::start(revision, &columns), Vec::new());
    let mut row = |name: &str, contenders: &dyn Fn() -> Contenders, texts: &dyn Fn() -> Vec<String>| {
        if bench.wants(name) {
            bars.push(contenders().measure(bench, name, &texts(), &mut against));
        }
    };
    let calling = |ours: Ours, twin, function| move || Contenders::new(ours, &Twin::read(twin), function);
    let written = |ours: Ours, twin| calling(ours, twin, "run");
    let translated =
        |ours: Ours, name| move || Contenders::new(ours, &Twin::translated(&Spec::workload(name)), "run");
    let file = |name| move || vec![corpus::file(name)];
    let folder = |name, extension| move || corpus::folder(name, &[extension]);
    let c_files = || corpus::folder("c-files", &["c", "h"]);

    let (xml, strings) = (written(our_lexer!(xml::run), "xml"), written(our_lexer!(strings::run), "strings"));
    row("XML", &xml, &folder("xml-files", "xml"));
    row("XML, many scripts", &xml, &texts::declarations);
    row("JSON with strings as a mode, minified", &strings, &|| texts::json("caniuse.min.json", 1_500_000));
    row("JSON with strings as a mode, indented", &strings, &|| texts::json("caniuse.json", 1_500_000));
    row("a mode entered every few KB", &written(our_lexer!(rare::run), "rare"), &|| {
        texts::with_templates(c_files())
    });
    row("shell", &written(our_lexer!(shell::run), "shell"), &file("configure"));

    let payloads = |ours, function| calling(ours, "payloads", function);
    row("payloads", &payloads(our_lexer!(payloads::run), "run"), &c_files);
    row("an action on every name and line", &written(our_lexer!(actions::run), "actions"), &c_files);
    row("`peek` at every token", &payloads(our_lexer!(payloads::peeking), "peeking"), &c_files);
    row("`clone().next()` after every name", &payloads(our_lexer!(payloads::cloning), "cloning"), &|| {
        c_files().into_iter().step_by(4).collect()
    });
    row("a second lexer for every string", &written(our_lexer!(nested::run), "nested"), &|| {
        texts::json("caniuse.json", 200_000)
    });
    let steered = |ours, function| calling(ours, "steered", function);
    row(
        "the parser sets the same mode at every token",
        &steered(our_lexer!(steered::staying), "staying"),
        &c_files,
    );
    let alternating = steered(our_lexer!(steered::alternating), "alternating");
    row("the parser sets another mode at every token", &alternating, &c_files);
    row(
        "a context of several characters on every name",
        &written(our_lexer!(context::run), "context"),
        &c_files,
    );
    row("templates with `until`", &written(our_lexer!(until::run), "until"), &|| {
        texts::with_holes(texts::prose("eng"))
    });
    row("a fall back at one word in six", &translated(our_lexer!(titles::run), "titles"), &|| {
        texts::prose("eng")
    });
    row("a fall back at every token", &translated(our_lexer!(triples::run), "triples"), &texts::letters);

    let words = translated(our_lexer!(words::run), "words");
    row("words in English", &words, &|| texts::prose("eng"));
    row("words in Russian", &words, &|| texts::prose("rus"));
    row("words in Chinese", &words, &|| texts::prose("cmn_hans"));
    row("words in many scripts", &words, &|| {
        texts::declarations().iter().map(|it| texts::untagged(it)).collect()
    });

    row("SQL, file by file", &sql, &folder("sql-files", "sql"));
    row("SQL, statement by statement", &sql, &texts::statements);

    let javascript = written(our_lexer!(javascript::run), "javascript");
    row("JavaScript with many templates", &javascript, &folder("svelte", "js"));
    row("JavaScript, minified", &javascript, &folder("prettier", "js"));
    row("JavaScript with many comments", &javascript, &file("lodash.js"));
    against.print_summary();
    bars
}

fn sql() -> Contenders {
    let keywords = corpus::file("sql-keywords.txt");
    assert!(
        keywords == lexers::sql::KEYWORDS,
        "this was built before its keywords were fetched; use benches/run"
    );
    // The other code generator makes one function of all states, which takes too long to optimize.
    let logos = Twin::translated(&Spec::sql(&keywords)).library(Generator::LogosTailCalls);
    Contenders { ours: our_lexer!(sql::run), logos: vec![logos.lexer("run")] }
}

impl Contenders {
    fn new(ours: Ours, twin: &Twin, function: &str) -> Self {
        Self { ours, logos: Generator::LOGOS.map(|generator| twin.library(generator).lexer(function)).into() }
    }

    fn measure(&self, bench: &Bench, name: &str, texts: &[String], against: &mut Column) -> Bar {
        // logos decides which texts are clean. A wrong error of ours then fails the comparison of the tokens.
        let inputs = Inputs::without_errors(texts, &self.logos[0]);
        assert!(inputs.count() > 0, "all inputs of \"{name}\" have errors");
        let run = self.ours.run;
        let ours =
            [Engine::Auto, Engine::Plain].map(|engine| Box::new(move |job: &Job| run(job, engine)) as Lexer);
        let revision = against.lexer(self.ours.export);
        let lexers = Vec::from_iter(ours.iter().chain(&self.logos).chain(&revision));
        let times = bench.race_lexers(&inputs, Consumer::Sum, &lexers);
        let logos = best(&times[2..][..self.logos.len()]);
        let [our_speed, logos_speed] = [times[0], logos].map(|time| throughput(inputs.bytes(), time));
        let (ratio, lanes_off) = (logos / times[0], logos / times[1]);
        let (inputs, against) = (inputs.describe(texts.len()), against.cell(&times));
        println!(
            "| {name} | {inputs} | {our_speed} | {logos_speed} | {ratio:.2} | {lanes_off:.2} |{against}"
        );
        Bar { label: name.replace('`', ""), ratio }
    }
}
