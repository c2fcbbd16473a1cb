//! The texts to search: source code, and matches that are made up from the rules.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// Makes up text that a rule is likely to match. It ignores assertions, so some of it is a near miss.
pub struct Sampler {
    rules: Vec<Hir>,
    rng: Rng,
    /// Whether classes also give characters beyond ASCII.
    pub is_wide: bool,
}

impl Sampler {
    pub fn new(regexes: &[String]) -> Self {
        let rules = regexes.iter().map(|regex| regex_syntax::parse(regex).unwrap()).collect();
        Self { rules, rng: Rng::with_seed(0), is_wide: false }
    }

    pub fn of_rule(&mut self, rule: usize) -> String {
        let mut text = String::new();
        write(&self.rules[rule], self.is_wide, &mut self.rng, &mut text);
        text
    }

    /// The text with a line for some rule after every `distance` bytes.
    pub fn plant(&mut self, text: &str, distance: usize) -> String {
        let (mut planted, mut due) = (String::new(), 0);
        for line in text.split_inclusive('\n') {
            if planted.len() >= due {
                let rule = self.rng.usize(..self.rules.len());
                planted += &(self.of_rule(rule) + "\n");
                due = planted.len() + distance;
            }
            planted += line;
        }
        planted
    }
}

fn write(hir: &Hir, is_wide: bool, rng: &mut Rng, text: &mut String) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => *text += &String::from_utf8_lossy(&literal.0),
        HirKind::Class(Class::Bytes(class)) => {
            text.extend(rng.choice(class.ranges()).map(|it| char::from(it.start())))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let printable =
                Vec::from_iter(class.iter().flat_map(|it| it.start().max(' ')..=it.end().min('~')));
            let any = rng.choice(class.ranges()).map(|range| range.start());
            text.extend(if is_wide && rng.u8(..8) == 0 { any } else { rng.choice(printable).or(any) });
        }
        HirKind::Capture(group) => write(&group.sub, is_wide, rng, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write(part, is_wide, rng, text)),
        HirKind::Alternation(choices) => write(&choices[rng.usize(..choices.len())], is_wide, rng, text),
        HirKind::Repetition(repetition) => {
            let more = if matches!(repetition.sub.kind(), HirKind::Class(_)) { 8 } else { 2 };
            let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min + more);
            (0..rng.u32(repetition.min..=most)).for_each(|_| write(&repetition.sub, is_wide, rng, text));
        }
    }
}

/// The UTF-8 files at or under a path, end to end.
pub fn files(path: &Path) -> String {
    let Ok(entries) = fs::read_dir(path) else { return fs::read_to_string(path).unwrap_or_default() };
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().map(|path| files(path)).collect()
}
