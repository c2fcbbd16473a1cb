//! Parses a `.l` file: `definitions` reads what comes before the first `%%`, and `rules` what comes after it.

mod classes;
mod cursor;
mod definitions;
mod lines;
mod operators;
mod patterns;
mod rules;

use crate::scanner::Scanner;
use crate::source::{Parsed, Source};

pub fn scanner(source: &Source) -> Parsed<Scanner> {
    let (mut scanner, mut lines) = (Scanner::default(), lines::Lines::new(&source.bytes));
    definitions::read(&mut lines, &mut scanner)?;
    let mut patterns = patterns::Patterns::new(&source.bytes, &scanner);
    for (number, definition) in scanner.definitions.iter_mut().enumerate() {
        definition.pattern = patterns.by_itself(number);
    }
    rules::read(&mut lines, &mut patterns, &mut scanner)?;
    scanner.code = lines.code;
    Ok(scanner)
}
