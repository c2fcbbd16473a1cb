//! Looks for credentials in files of any size and encoding, and says where they are without repeating them.
//!
//! `cargo run --example leaked_keys [FILE...]`

use std::fs::File;
use std::io::{self, Read};
use std::process::ExitCode;

use lexgen_runtime::{Stream, Vocabulary};

lexgen_macro::lexer! { include "grammars/secrets.lexgen"; }

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let mut reports = Vec::from_iter(paths.is_empty().then(|| ("sample".into(), leaks(sample().as_bytes()))));
    reports.extend(paths.iter().map(|path| (path.to_string_lossy(), File::open(path).and_then(leaks))));
    let mut status = ExitCode::SUCCESS;
    for (name, report) in reports {
        match report {
            Ok(leaks) => leaks.iter().for_each(|leak| println!("{name}: {leak}")),
            Err(error) => {
                eprintln!("cannot read {name}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

/// A stream holds only the match under way, so the size of the input does not matter.
fn leaks(mut input: impl Read) -> io::Result<Vec<String>> {
    let (mut stream, mut chunk, mut leaks) = (Stream::<Secret>::new(), vec![0; 1 << 16], Vec::new());
    while !stream.is_finished() {
        match input.read(&mut chunk)? {
            0 => stream.finish(),
            len => stream.push(&chunk[..len]),
        }
        .map_err(io::Error::other)?;
        let mut tokens = stream.tokens();
        while let Some((secret, span)) = tokens.next() {
            let (name, first) =
                (secret.map_err(io::Error::other)?.name(), tokens.slice()[..4].escape_ascii());
            leaks.push(format!("{name} at byte {}: {first}…", span.start));
        }
    }
    Ok(leaks)
}

/// Made at run time, so that this file has no key in it.
fn sample() -> String {
    let (aws, github) = (format!("AKIA{}", "Q7".repeat(8)), format!("ghp_{}", "x".repeat(36)));
    let documented = format!("AKIA{}EXAMPLE", "A".repeat(9));
    format!("id = {aws} # not {documented}\ntoken = '{github}' # not {github}x\n")
}

#[test]
fn finds_keys_and_passes_over_look_alikes() {
    let input = [&b"\xFF\0"[..], sample().as_bytes()].concat();
    assert_eq!(
        leaks(&input[..]).unwrap(),
        ["AwsAccessKey at byte 7: AKIA…", "GitHubToken at byte 64: ghp_…"]
    );
}
