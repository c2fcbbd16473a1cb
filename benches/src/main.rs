//! Compares the lexers of this project with their peers, and prints Markdown tables.

// A build with fewer suites leaves some of the shared code unused.
#![cfg_attr(not(feature = "all-suites"), allow(dead_code, unused_imports))]

#[cfg(feature = "linked-lexers")]
mod chart;
mod consumer;
mod corpus;
#[cfg(feature = "linked-lexers")]
mod heap;
mod peers;
mod race;
mod spec;
mod suites;
#[cfg(feature = "linked-lexers")]
mod window;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Arguments {
    /// The suites to run. Default: all but `wasm`. Searches have their own program, `benches/search/run`.
    suites: Vec<Suite>,
    /// Runs the C, Rust and JSON files of this folder instead.
    #[arg(long, conflicts_with = "suites")]
    folder: Option<PathBuf>,
    /// Runs only the rows whose name contains this. May be given several times.
    #[arg(long)]
    only: Vec<String>,
    /// Also races our lexers of `speed` and `workloads` as this git revision builds them.
    #[arg(long, value_name = "REV")]
    against: Option<String>,
    /// How often each contender runs.
    #[arg(long, default_value_t = 21, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Draws the rows of `speed` and `workloads` as SVG into this file.
    #[arg(long)]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Suite {
    /// The ordinary iterator beside logos, re2c and flex.
    #[cfg(feature = "linked-lexers")]
    Speed,
    /// Modes, actions, Unicode, many keywords and the calls of parsers, beside logos.
    #[cfg(feature = "linked-lexers")]
    Workloads,
    /// Batches, threads, streams, edits, the lazy DFA and hard inputs.
    #[cfg(feature = "all-suites")]
    Features,
    /// Whole parsers on a cursor, beside the same on logos.
    Parsers,
    /// Without `unsafe`, without the lanes, and unoptimized.
    Profiles,
    /// Time and memory where longest match is quadratic.
    #[cfg(feature = "linked-lexers")]
    Growth,
    /// Named groups beside slicing by hand and the `regex` crate.
    #[cfg(feature = "all-suites")]
    Groups,
    /// Compile times, code size and memory. `--only size` leaves out the times.
    Builds,
    /// The rows of `speed` in WebAssembly, run by node. Installs the target.
    Wasm,
    /// The lexers of published crates, on lexgen-logos and on logos.
    Published,
    /// `cargo check` of those crates.
    PublishedBuilds,
}

/// What all suites share.
struct Bench {
    only: Vec<String>,
    rounds: u16,
}

impl Arguments {
    fn wants(&self, suite: Suite) -> bool {
        (self.suites.is_empty() && suite != Suite::Wasm) || self.suites.contains(&suite)
    }
}

fn main() {
    let arguments = Arguments::parse();
    let bench = Bench { only: arguments.only.clone(), rounds: arguments.rounds };
    #[cfg(feature = "linked-lexers")]
    speed_and_workloads(&bench, &arguments);
    if arguments.folder.is_some() {
        return;
    }
    let others: &[(_, fn(&Bench))] = &[
        #[cfg(feature = "all-suites")]
        (Suite::Features, suites::features::run),
        (Suite::Parsers, suites::parsers::run),
        (Suite::Profiles, suites::profiles::run),
        #[cfg(feature = "linked-lexers")]
        (Suite::Growth, suites::growth::run),
        #[cfg(feature = "all-suites")]
        (Suite::Groups, suites::groups::run),
        (Suite::Builds, suites::builds::run),
        (Suite::Wasm, suites::wasm::run),
        (Suite::Published, suites::published::run),
        (Suite::PublishedBuilds, suites::published::builds),
    ];
    others.iter().filter(|&&(suite, _)| arguments.wants(suite)).for_each(|(_, run)| run(&bench));
}

/// The two suites that share the chart and the comparison with another revision.
#[cfg(feature = "linked-lexers")]
fn speed_and_workloads(bench: &Bench, arguments: &Arguments) {
    let revision = arguments.against.as_deref().map(suites::against::Revision::build).transpose();
    let revision = revision.unwrap_or_else(|message| {
        eprintln!("error: {message}");
        std::process::exit(2)
    });
    let mut bars = Vec::new();
    if arguments.wants(Suite::Speed) {
        bars = suites::speed::run(bench, arguments.folder.as_deref(), revision.as_ref());
    }
    if arguments.wants(Suite::Workloads) && arguments.folder.is_none() {
        bars.extend(suites::workloads::run(bench, revision.as_ref()));
    }
    if let Some(path) = &arguments.chart {
        std::fs::write(path, chart::draw(bars)).expect("cannot write the chart");
    }
}
