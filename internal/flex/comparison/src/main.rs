//! Checks that an imported scanner gives the tokens of flex. The script `run` fetches what it needs and starts it.

mod actions;
mod compare;
mod flex;
mod random;
mod real;

use std::panic::catch_unwind;
use std::path::PathBuf;

fn main() {
    const USAGE: &str = "usage: lexgen-flex-comparison WORK-FOLDER RANDOM-SCANNERS [FILE.l...]";
    let mut args = std::env::args();
    let folder = PathBuf::from(args.nth(1).expect(USAGE));
    let count: u64 = args.next().and_then(|it| it.parse().ok()).expect(USAGE);
    std::fs::create_dir_all(&folder).unwrap();

    actions::compare(&folder);
    args.for_each(|path| real::compare(&folder, path.as_ref()));
    // One run shows every scanner that fails.
    let results = Vec::from_iter((0..count).map(|seed| catch_unwind(|| random::compare(&folder, seed))));
    let compared =
        results.into_iter().filter(|it| *it.as_ref().expect("all random scanners agree")).count() as u64;
    assert!(2 * compared >= count, "only {compared} of {count} random scanners could be compared");
    println!("{compared} random scanners agree, and {} were set aside", count - compared);
}
