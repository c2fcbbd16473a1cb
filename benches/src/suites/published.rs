//! The unchanged lexers of published crates, on lexgen-logos and on logos.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use super::speed;
use crate::Bench;
use crate::consumer::Consumer;
use crate::corpus::{self, Inputs, Lexer, is_clean};
use crate::peers::{Generator, Profile};
use crate::race::{best, heading, median, throughput, time};
use crate::spec::{Spec, in_repository};

struct Published {
    name: &'static str,
    version: &'static str,
    /// The extension of its inputs, and a folder of them for each row.
    inputs: (&'static str, &'static [&'static str]),
}

const CRATES: [Published; 4] = [
    Published {
        name: "nickel-lang-parser",
        version: "0.4.0",
        inputs: ("ncl", &["inputs/nickel-lang-core-0.19.0"]),
    },
    Published {
        name: "protox-parse",
        version: "0.10.0",
        inputs: ("proto", &["inputs/protobuf-src-2.1.1+27.1"]),
    },
    Published {
        name: "wdl-grammar",
        version: "0.27.1",
        inputs: ("wdl", &["logos/wdl-grammar-0.27.1", "inputs/wdl-format-0.22.1"]),
    },
    Published { name: "yara-x-parser", version: "1.25.0", inputs: ("in", &["logos/yara-x-parser-1.25.0"]) },
];

/// A few small fixtures are lexed again and again, until a round is long enough to time.
const ROUND_BYTES: usize = 500_000;

pub fn run(bench: &Bench) {
    heading(&["lexer", "inputs", "MB/s", "logos MB/s", "× logos"]);
    crates(bench);
    plain_rules(bench);
}

fn crates(bench: &Bench) {
    for it in CRATES.iter().filter(|it| bench.wants(it.name)) {
        let home = fetched();
        let read = |name: &str| fs::read_to_string(in_repository(&format!("benches/published/{name}.rs")));
        let source = ["prelude", it.name].map(|name| read(name).expect("cannot read a program")).concat();
        let source = source.replace("\"CRATE", &format!("r\"{}", it.folder(&home, "logos").display()));
        // These crates use the default code generator of logos.
        let lexers = [Generator::DropIn, Generator::LogosTailCalls].map(|generator| {
            generator.library(&it.name.replace('-', "_"), &source, Profile::Release).lexer("run")
        });
        for folder in it.inputs.1 {
            let files = corpus::files(&home.join(folder), &[it.inputs.0]);
            let size = files.iter().map(String::len).sum();
            let round = files.iter().cycle().take(files.len() * ROUND_BYTES.div_ceil(size));
            let inputs = Inputs::new(&Vec::from_iter(round));
            let (_, package) = folder.split_once('/').expect("a package has a folder of its own");
            let row = format!("{} | {} files of {package}, {} KB", it.name, files.len(), size / 1000);
            race(bench, &row, &inputs, Consumer::Sum, &lexers);
        }
    }
}

/// Those crates all morph or bump. This is what a lexer gets that does neither.
fn plain_rules(bench: &Bench) {
    let mut lexers = None;
    speed::each_row(bench, None, |name, grammar, consumer, texts| {
        if grammar == "c" {
            let lexers = lexers.get_or_insert_with(|| {
                [Generator::DropIn, Generator::LOGOS[0], Generator::LOGOS[1]]
                    .map(|it| it.load(&Spec::example(grammar), Profile::Release))
            });
            let texts = Vec::from_iter(texts.iter().filter(|text| is_clean(text, &lexers[1])));
            race(bench, &format!("plain rules | {name}"), &Inputs::new(&texts), consumer, lexers);
        }
    });
}

/// The first lexer is ours.
fn race(bench: &Bench, row: &str, inputs: &Inputs, consumer: Consumer, lexers: &[Lexer]) {
    let times = bench.race_lexers(inputs, consumer, &Vec::from_iter(lexers));
    let (ours, logos) = (times[0], best(&times[1..]));
    let [speed, peer] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
    println!("| {row} | {speed} | {peer} | {:.2} |", logos / ours);
}

/// The whole crates, whose dependencies are checked already.
pub fn builds(bench: &Bench) {
    heading(&["`cargo check` of", "ours", "logos", "× logos"]);
    for it in CRATES.iter().filter(|it| bench.wants(it.name)) {
        let home = fetched();
        let check = |side: &str| {
            let folder = it.folder(&home, side);
            let root = File::options().append(true).open(folder.join("src/lib.rs"));
            root.and_then(|file| file.set_modified(SystemTime::now())).expect("cannot touch the crate");
            let mut cargo = Command::new("cargo");
            cargo.args(["check", "--quiet"]).current_dir(folder).env("CARGO_INCREMENTAL", "0");
            time(|| succeed(cargo.env("CARGO_TARGET_DIR", home.join("target"))))
        };
        // The first round is for the dependencies.
        let rounds = Vec::from_iter((0..=bench.rounds.min(3)).map(|_| ["ours", "logos"].map(check)));
        let [ours, logos] = [0, 1].map(|side| median(rounds[1..].iter().map(|round| round[side]).collect()));
        println!("| {} | {ours:.2} s | {logos:.2} s | {:.2} |", it.name, ours / logos);
    }
}

impl Published {
    fn folder(&self, home: &Path, side: &str) -> PathBuf {
        home.join(side).join(format!("{}-{}", self.name, self.version))
    }
}

/// The folder with the crates and the inputs. The crates on our side name this clone.
fn fetched() -> PathBuf {
    let home = in_repository("benches/target/published");
    succeed(Command::new(in_repository("benches/published/fetch")).arg(&home));
    home
}

fn succeed(command: &mut Command) {
    assert!(command.status().is_ok_and(|it| it.success()), "{command:?} failed");
}
