//! The unchanged lexers of published crates, on lexgen-logos and on logos.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;

use super::plain_rows;
use crate::Bench;
use crate::consumer::Consumer;
use crate::corpus::{self, Inputs, is_clean};
use crate::peers::{Generator, Profile, replay, succeed};
use crate::race::{Time, best, geometric_mean, heading, median, throughput, time};
use crate::spec::{Spec, in_cache, in_repository};

/// A crate. The file of its name in `benches/published` is the program that runs its lexer.
struct Published {
    name: &'static str,
    version: &'static str,
    language: &'static str,
    /// Those of its input files.
    extensions: &'static [&'static str],
    /// The lines of the program's manifest that follow its dependency on logos.
    manifest: &'static str,
}

const CRATES: [Published; 5] = [
    Published {
        name: "nickel-lang-parser",
        version: "0.4.0",
        language: "Nickel",
        extensions: &["ncl"],
        manifest: "",
    },
    Published {
        name: "protox-parse",
        version: "0.10.0",
        language: "Protocol Buffers",
        extensions: &["proto"],
        manifest: "",
    },
    Published { name: "wdl-grammar", version: "0.27.1", language: "WDL", extensions: &["wdl"], manifest: "" },
    Published {
        name: "wgsl-parse",
        version: "0.4.0",
        language: "WESL shaders",
        extensions: &["wesl", "wgsl"],
        manifest: "itertools = '=0.14.0'\nlexical = { version = '=7.0.5', features = ['format', 'power-of-two'] }\n\
                   [features]\ndefault = ['imports']\nimports = []\nnaga-ext = []",
    },
    Published {
        name: "bluejay-parser",
        version: "0.5.0",
        language: "GraphQL",
        extensions: &["graphql"],
        manifest: "",
    },
];

/// On less text than this, the processor's branch predictor learns the input from round to round.
const LEAST_BYTES: usize = 400_000;

pub fn run(bench: &Bench) {
    heading(&["lexer", "inputs", "MB/s", "logos MB/s", "× logos", "the replayed limit"]);
    let ratios = CRATES.iter().filter(|it| bench.wants(it.name)).map(|it| it.measure(bench));
    let (ours, limits): (Vec<_>, Vec<_>) = ratios.unzip();
    if ours.len() > 1 {
        println!("| geometric mean | | | | {:.2} | {:.2} |", geometric_mean(&ours), geometric_mean(&limits));
    }
    plain_rules(bench);
    look_ahead(bench);
}

impl Published {
    /// Prints the crate's row, and gives our ratio to logos and that of the replay.
    fn measure(&self, bench: &Bench) -> (f64, f64) {
        let (name, source, inputs) = (self.name.replace('-', "_"), self.program(), self.inputs());
        // These crates use the default code generator of logos.
        let [ours, logos] = [Generator::DropIn, Generator::LogosTailCalls]
            .map(|generator| generator.library(&name, &source, self.manifest, Profile::Release).lexer("run"));
        let replayed = replay::lexer(&name, &source, self.manifest, &inputs);
        let times = bench.race_lexers(&inputs, Consumer::Sum, &[&ours, &logos, &replayed]);
        let (speeds, limit) = (speeds(&inputs, times[0], times[1]), times[1] / times[2]);
        let (count, kilobytes) = (inputs.count(), inputs.bytes() / 1000);
        let files = if count == 1 { "one file".to_owned() } else { format!("{count} files") };
        println!("| {} | {}, {files}, {kilobytes} KB | {speeds} | {limit:.2} |", self.name, self.language);
        (times[1] / times[0], limit)
    }

    fn program(&self) -> String {
        program(self.name).replace("\"CRATES", &format!("r\"{}", fetched().join("crates").display()))
    }

    /// Of several files with the same text, only the first.
    fn inputs(&self) -> Inputs {
        let files = corpus::files(&fetched().join("inputs").join(self.name), self.extensions);
        let mut seen = HashSet::new();
        let inputs = Inputs::new(&Vec::from_iter(files.iter().filter(|&file| seen.insert(file))));
        assert!(inputs.bytes() >= LEAST_BYTES, "{} has only {} bytes of input", self.name, inputs.bytes());
        inputs
    }

    /// Unpacks the whole crate once for each generator, ours first.
    fn unpack(&self) -> [PathBuf; 2] {
        let script = |name| Command::new(in_repository("lexgen-logos/acceptance").join(name));
        ["ours", "logos"].map(|side| {
            let home = in_repository("benches/target/published").join(side);
            succeed(script("fetch").arg(&home).arg(format!("{}@{}", self.name, self.version)));
            let folder = home.join(format!("{}-{}", self.name, self.version));
            if side == "ours" {
                succeed(script("switch").arg(&folder));
            }
            let manifest = folder.join("Cargo.toml");
            let text = fs::read_to_string(&manifest).expect("the crate has no manifest");
            fs::write(manifest, text + "\n[workspace]\n").expect("cannot write a manifest");
            folder
        })
    }
}

/// The published crates all call `morph` or `bump`. These rows show a derive that calls neither.
fn plain_rules(bench: &Bench) {
    let mut lexers = None;
    plain_rows::each(bench, None, |name, grammar, consumer, texts| {
        if grammar == "c" {
            let lexers = lexers.get_or_insert_with(|| {
                [Generator::DropIn, Generator::LOGOS[0], Generator::LOGOS[1]]
                    .map(|it| it.load(&Spec::example(grammar), Profile::Release))
            });
            let inputs = Inputs::new(&Vec::from_iter(texts.iter().filter(|text| is_clean(text, &lexers[1]))));
            let times = bench.race_lexers(&inputs, consumer, &lexers.each_ref());
            println!("| plain rules | {name} | {} | – |", speeds(&inputs, times[0], best(&times[1..])));
        }
    });
}

/// `clone().morph().next()` at every token of rows of `=`, with the rule `=|=+>`. That is quadratic in logos.
fn look_ahead(bench: &Bench) {
    const NAME: &str = "`clone().morph().next()`";
    if !bench.wants(NAME) {
        return;
    }
    let lexers = [Generator::DropIn, Generator::LogosTailCalls]
        .map(|it| it.library("look_ahead", &program("look-ahead"), "", Profile::Release).lexer("run"));
    for len in [10, 100, 1_000, 10_000] {
        let inputs = Inputs::new(&[("=".repeat(len) + "\n").repeat(40_000 / len)]);
        let times = bench.race_lexers(&inputs, Consumer::Sum, &lexers.each_ref());
        println!("| {NAME} | rows of {len} `=` | {} | – |", speeds(&inputs, times[0], times[1]));
    }
}

/// The source of the program of this name in `benches/published`.
fn program(name: &str) -> String {
    let read = |name: &str| fs::read_to_string(in_repository(&format!("benches/published/{name}.rs")));
    ["prelude", name].map(|name| read(name).expect("cannot read a program")).concat()
}

/// Three cells of a row: both throughputs, and their ratio.
fn speeds(inputs: &Inputs, ours: Time, logos: Time) -> String {
    let [our_speed, logos_speed] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
    format!("{our_speed} | {logos_speed} | {:.2}", logos / ours)
}

/// Times `cargo check` of the whole crates, after their dependencies have been checked.
pub fn builds(bench: &Bench) {
    heading(&["`cargo check` of", "ours", "logos", "× logos"]);
    for it in CRATES.iter().filter(|it| bench.wants(it.name)) {
        let check = |folder: &PathBuf| {
            let root = File::options().append(true).open(folder.join("src/lib.rs"));
            root.and_then(|file| file.set_modified(SystemTime::now())).expect("cannot touch the crate");
            let mut cargo = Command::new("cargo");
            cargo.args(["check", "--quiet"]).current_dir(folder).env("CARGO_INCREMENTAL", "0");
            time(|| succeed(cargo.env("CARGO_TARGET_DIR", in_repository("benches/target/published/target"))))
        };
        let folders = it.unpack();
        // The first round is for the dependencies.
        let rounds = Vec::from_iter((0..=bench.rounds.min(3)).map(|_| folders.each_ref().map(check)));
        let [ours, logos] = [0, 1].map(|side| median(rounds[1..].iter().map(|round| round[side]).collect()));
        println!("| {} | {ours:.2} s | {logos:.2} s | {:.2} |", it.name, ours / logos);
    }
}

/// The folder with the crates and the inputs.
fn fetched() -> PathBuf {
    let home = in_cache("published");
    succeed(Command::new(in_repository("benches/published/fetch")).arg(&home));
    home
}
