//! Timing on a noisy machine: contenders take turns, and each is judged by its median.

use std::hint::black_box;
use std::time::Instant;

use crate::Bench;
use crate::consumer::Consumer;
use crate::corpus::{Inputs, Lexer};

/// Seconds.
pub type Time = f64;

pub fn time(task: impl FnOnce()) -> Time {
    let start = Instant::now();
    task();
    start.elapsed().as_secs_f64()
}

pub fn median(mut times: Vec<Time>) -> Time {
    times.sort_by(Time::total_cmp);
    times[times.len() / 2]
}

/// The shortest of several times.
pub fn best(times: &[Time]) -> Time {
    times.iter().copied().fold(Time::INFINITY, Time::min)
}

/// The mean in which a ratio of 2 and one of a half cancel out.
pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// In MB/s.
pub fn throughput(bytes: usize, time: Time) -> String {
    format!("{:.0}", bytes as f64 / time / 1e6)
}

/// Prints the head of a Markdown table.
pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

impl Bench {
    pub fn wants(&self, row: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|part| row.contains(part))
    }

    pub fn race(&self, contenders: &mut [&mut dyn FnMut() -> u64]) -> Vec<Time> {
        let mut times = vec![Vec::new(); contenders.len()];
        for round in 0..usize::from(self.rounds) {
            // Each round starts with another contender, so that none always runs on a warm cache.
            for turn in 0..contenders.len() {
                let number = (round + turn) % contenders.len();
                times[number].push(time(|| _ = black_box(contenders[number]())));
            }
        }
        times.into_iter().map(median).collect()
    }

    /// Checks that the lexers give the same tokens, and then times them.
    pub fn race_lexers(&self, inputs: &Inputs, consumer: Consumer, lexers: &[&Lexer]) -> Vec<Time> {
        let expected = inputs.tokens(lexers[0]);
        for (number, lexer) in lexers.iter().enumerate().skip(1) {
            let tokens = inputs.tokens(lexer);
            let difference = tokens.iter().zip(&expected).find(|(theirs, ours)| theirs != ours);
            assert!(tokens == expected, "contender {number} gives other tokens: {difference:?}");
        }
        let mut runs: Vec<_> = lexers.iter().map(|lexer| move || inputs.run(lexer, consumer)).collect();
        self.race(&mut Vec::from_iter(runs.iter_mut().map(|run| run as &mut dyn FnMut() -> u64)))
    }
}
