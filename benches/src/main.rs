//! Compares the lexers of this project with their peers, and prints Markdown tables.

mod chart;
mod consumer;
mod corpus;
#[cfg(feature = "all-suites")]
mod heap;
mod peers;
mod race;
mod spec;
mod suites;
mod window;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Arguments {
    /// The suites to run. Default: all but `wasm`.
    suites: Vec<Suite>,
    /// Runs the C, Rust and JSON files of this folder instead.
    #[arg(long, conflicts_with = "suites")]
    folder: Option<PathBuf>,
    /// Runs only the rows whose name contains this.
    #[arg(long, default_value = "")]
    only: String,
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
    Speed,
    /// Modes, actions, Unicode, many keywords and the calls of parsers, beside logos.
    Workloads,
    /// Batches, threads, streams, edits, the lazy DFA and hard inputs.
    #[cfg(feature = "all-suites")]
    Features,
    /// Many patterns at once, beside `regex` and `aho-corasick`.
    #[cfg(feature = "all-suites")]
    Search,
    /// Without `unsafe`, without the lanes, and unoptimized.
    Profiles,
    /// Time and memory where longest match is quadratic.
    #[cfg(feature = "all-suites")]
    Growth,
    /// Named groups beside slicing by hand and the `regex` crate.
    #[cfg(feature = "all-suites")]
    Groups,
    /// Compile times and code size.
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
    only: String,
    rounds: u16,
}

fn main() {
    let Arguments { suites, folder, only, rounds, chart } = Arguments::parse();
    let bench = Bench { only, rounds };
    let wanted = |suite| (suites.is_empty() && suite != Suite::Wasm) || suites.contains(&suite);
    let mut bars = Vec::new();
    if wanted(Suite::Speed) {
        bars = suites::speed::run(&bench, folder.as_deref());
    }
    if wanted(Suite::Workloads) && folder.is_none() {
        bars.extend(suites::workloads::run(&bench));
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::draw(bars)).expect("cannot write the chart");
    }
    let others: &[(_, fn(&Bench))] = &[
        #[cfg(feature = "all-suites")]
        (Suite::Features, suites::features::run),
        #[cfg(feature = "all-suites")]
        (Suite::Search, suites::search::run),
        (Suite::Profiles, suites::profiles::run),
        #[cfg(feature = "all-suites")]
        (Suite::Growth, suites::growth::run),
        #[cfg(feature = "all-suites")]
        (Suite::Groups, suites::groups::run),
        (Suite::Builds, suites::builds::run),
        (Suite::Wasm, suites::wasm::run),
        (Suite::Published, suites::published::run),
        (Suite::PublishedBuilds, suites::published::builds),
    ];
    others.iter().filter(|&&(suite, _)| wanted(suite) && folder.is_none()).for_each(|(_, run)| run(&bench));
}
