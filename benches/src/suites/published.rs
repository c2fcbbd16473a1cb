//! The unchanged lexers of published crates, on lexgen-logos and on logos.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use crate::Bench;
use crate::consumer::Consumer;
use crate::corpus::{self, Inputs};
use crate::peers::{Generator, Profile};
use crate::race::{heading, median, throughput, time};
use crate::spec::in_repository;

struct Published {
    name: &'static str,
    version: &'static str,
    /// The folder and the extension of its inputs.
    inputs: (&'static str, &'static str),
}

const CRATES: [Published; 4] = [
    Published {
        name: "nickel-lang-parser",
        version: "0.4.0",
        inputs: ("inputs/nickel-lang-core-0.19.0", "ncl"),
    },
    Published {
        name: "protox-parse",
        version: "0.10.0",
        inputs: ("inputs/protobuf-src-2.1.1+27.1", "proto"),
    },
    Published { name: "wdl-grammar", version: "0.27.1", inputs: ("logos/wdl-grammar-0.27.1", "wdl") },
    Published { name: "yara-x-parser", version: "1.25.0", inputs: ("logos/yara-x-parser-1.25.0", "in") },
];

/// A few small fixtures are lexed again and again, until a round is long enough to time.
const ROUND_BYTES: usize = 500_000;

pub fn run(bench: &Bench) {
    heading(&["lexer", "inputs", "MB/s", "logos MB/s", "× logos"]);
    for it in CRATES.iter().filter(|it| bench.wants(it.name)) {
        let home = fetched();
        let read = |name: &str| fs::read_to_string(in_repository(&format!("benches/published/{name}.rs")));
        let source = ["prelude", it.name].map(|name| read(name).expect("cannot read a program")).concat();
        let source = source.replace("\"CRATE", &format!("r\"{}", it.folder(&home, "logos").display()));
        // These crates use the default code generator of logos.
        let lexers = [Generator::DropIn, Generator::LogosTailCalls].map(|generator| {
            generator.library(&it.name.replace('-', "_"), &source, Profile::Release).lexer("run")
        });
        let files = corpus::files(&home.join(it.inputs.0), &[it.inputs.1]);
        let size = files.iter().map(String::len).sum();
        let inputs =
            Inputs::new(&Vec::from_iter(files.iter().cycle().take(files.len() * ROUND_BYTES.div_ceil(size))));
        let times = bench.race_lexers(&inputs, Consumer::Sum, &lexers.each_ref());
        let (ours, logos) = (times[0], times[1]);
        let [speed, peer] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
        println!(
            "| {} | {}, {} KB | {speed} | {peer} | {:.2} |",
            it.name,
            files.len(),
            size / 1000,
            logos / ours
        );
    }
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
