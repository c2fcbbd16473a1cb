//! Whole parsers on a cursor, beside the same parsers on logos with `peekable`. Their code is in `benches/parsers`.

use fastrand::Rng;

use crate::Bench;
use crate::consumer::Consumer;
use crate::corpus::{self, Inputs};
use crate::peers::{Generator, Profile};
use crate::race::{best, heading, throughput};
use crate::spec::in_repository;

const STATEMENTS: usize = 20_000;

pub fn run(bench: &Bench) {
    heading(&["parser", "inputs", "MB/s", "logos MB/s", "× logos"]);
    let row = |name: &str, parser, function, texts: &dyn Fn() -> Vec<String>| {
        if bench.wants(name) {
            measure(bench, name, parser, function, &Inputs::new(&texts()));
        }
    };
    let file = |name| move || vec![corpus::file(name)];
    row("JSON, minified", "json", "run", &file("caniuse.min.json"));
    row("JSON, indented", "json", "run", &file("caniuse.json"));
    row("JSON, numbers", "json", "run", &file("numbers.json"));
    let program = || vec![statements().concat()];
    row("expressions", "expressions", "plain", &program);
    row("expressions, with trivia as tokens", "expressions", "lossless", &program);
    row("expressions, with an action on numbers", "expressions", "acting", &program);
    row("expressions, statement by statement", "expressions", "plain", &statements);
}

fn measure(bench: &Bench, name: &str, parser: &str, function: &str, inputs: &Inputs) {
    let read = |file: &str| {
        std::fs::read_to_string(in_repository(&format!("benches/parsers/{file}.rs")))
            .expect("cannot read a parser")
    };
    let parsers = [Generator::Ours, Generator::LOGOS[0], Generator::LOGOS[1]].map(|generator| {
        let file = format!("{parser}_{}", if generator.is_logos() { "logos" } else { "cursor" });
        generator.library(&file, &(read("tree") + &read(&file)), "", Profile::Release).lexer(function)
    });
    let trees = parsers.each_ref().map(|parser| inputs.run(parser, Consumer::Record));
    assert!(trees == [trees[0]; 3], "the trees of \"{name}\" differ");
    let mut runs = parsers.each_ref().map(|parser| move || inputs.run(parser, Consumer::Sum));
    let times = bench.race(&mut runs.each_mut().map(|run| run as &mut dyn FnMut() -> u64));
    let (ours, logos) = (times[0], best(&times[1..]));
    let [our_speed, logos_speed] = [ours, logos].map(|time| throughput(inputs.bytes(), time));
    println!(
        "| {name} | {} | {our_speed} | {logos_speed} | {:.2} |",
        inputs.describe(inputs.count()),
        logos / ours
    );
}

/// Random statements, whose names are those of a real C file.
fn statements() -> Vec<String> {
    let source = corpus::folder("c-files", &["c"]).concat();
    let words = source.split(|unit: char| !unit.is_ascii_alphanumeric() && unit != '_');
    let names = Vec::from_iter(words.filter(|it| it.starts_with(char::is_alphabetic) && *it != "let"));
    let mut writer = Writer { rng: Rng::with_seed(1), names };
    (0..STATEMENTS).map(|_| writer.statement()).collect()
}

struct Writer<'n> {
    rng: Rng,
    names: Vec<&'n str>,
}

impl Writer<'_> {
    fn statement(&mut self) -> String {
        let comment = if self.rng.u8(..8) == 0 {
            format!(" # {}", self.list(6, " ", Self::name))
        } else {
            String::new()
        };
        format!("let {} = {};{comment}\n", self.name(), self.expression(2))
    }

    fn expression(&mut self, depth: u32) -> String {
        let mut text = self.operand(depth);
        for _ in 0..self.rng.u32(..=depth + 1) {
            let operator = ["+", "+", "-", "*", "*", "/", "<", "==", "&&", "||"][self.rng.usize(..10)];
            text += &format!(" {operator} {}", self.operand(depth));
        }
        text
    }

    fn operand(&mut self, depth: u32) -> String {
        match self.rng.u8(..16) {
            0 | 1 if depth > 0 => format!("({})", self.expression(depth - 1)),
            2 | 3 if depth > 0 => {
                format!("{}({})", self.name(), self.list(3, ", ", |it| it.expression(depth - 1)))
            }
            4 => format!("{}{}", ["-", "!"][self.rng.usize(..2)], self.name()),
            5..9 => (self.rng.u32(..100_000) >> self.rng.u32(..16)).to_string(),
            _ => self.name(),
        }
    }

    fn list(&mut self, most: usize, separator: &str, item: impl Fn(&mut Self) -> String) -> String {
        Vec::from_iter((0..self.rng.usize(1..=most)).map(|_| item(self))).join(separator)
    }

    fn name(&mut self) -> String {
        self.names[self.rng.usize(..self.names.len())].to_owned()
    }
}
