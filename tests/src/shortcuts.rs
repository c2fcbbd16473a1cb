//! Random grammars and inputs that are rich in what the fast scanner has shortcuts for, and in what defeats them.
//!
//! Their lengths gather around the scanner's limits: a vector and a keyword's key of 16 bytes, a scan of 32 near a failure, a
//! probe of 64 and a fall back of 128.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::model::{Alternative, Command, Model, Outcome, Rule};

const BLANKS: &[&str] = &[" ", " +", r"[ \n\t]+", r"[ \n]", r"\s+", r"[ \n]\n*"];
const NAMES: &[&str] = &[
    "[a-zA-Z_][a-zA-Z0-9_]*",
    "[a-zA-Z_]+",
    "[a-zA-Z_é][a-zA-Z0-9_é-]*",
    r"[a-zA-Z_]+[?!]?",
    "[^ \\n\\t!-@]+",
];

/// Skips that continue a run of blanks, with a text that each matches.
const LONGER_SKIPS: &[(&str, &str)] =
    &[(" #[a-z]*", " #ab"), (r"[ \n]+#[^\n]*", " \n# a\n"), (r"( |\\\n)+", " \\\n "), (" +é", "  é")];

/// Tokens with a text that each matches. In that text, `~` repeats the character before it.
const TOKENS: &[(&str, &str)] = &[
    ("r'[^']*'", "r'a~'"),
    ("(?:b|br|rb)'[^']*'", "br'é~'"),
    ("r#+'", "r#~'"),
    ("'[^']*'", "' ~'"),
    ("[0-9]+", "1~"),
    (r"[0-9]+\.[0-9]+", "1~.5~"),
    (r"[a-z]+::[a-z]+", "a~::b"),
    ("-+>", "-~>"),
    ("<[a-z ]*>", "<a~>"),
    ("<é+>", "<é~>"),
    ("=[ =]*;", "= ~;"),
    (" +;", " ~;"),
    (r"\.\.\.", "..."),
    (r"\b[0-9]+k\b", "1~k"),
    ("(?m:^)#+", "\n#~"),
    (r"\$[a-z]+(?m:$)", "$a~\n"),
];

/// The same with a context.
const PROBES: &[(&str, &str, &str)] = &[
    ("[a-z]+", r" *\(", "ab ~("),
    ("<", "[a-z]*>", "<a~>"),
    ("-", "é*!", "-é~!"),
    (r"[0-9]+\.", r"[.a-z]+\(", "1.a~("),
];

const SIGNS: &[&str] = &["-", "<", "=", ".", ";", "(", "#", "'", ":", "!"];

/// A grammar, and samples of its tokens.
pub struct Language {
    /// The grammar.
    pub model: Model,
    samples: Vec<String>,
}

impl Language {
    /// Has names, keywords, blanks and signs, and a few other rules, in up to three modes.
    pub fn random(rng: &mut Rng) -> Self {
        let modes = [1, 1, 2, 3][rng.usize(..4)];
        let parents = (0..modes).map(|mode| (mode > 0 && rng.u8(..4) > 0).then_some(0)).collect();
        let model = Model { is_bytes: rng.u8(..5) == 0, parents, ..Model::default() };
        let mut this = Self { model, samples: Vec::new() };
        for mode in 0..modes {
            if this.model.parents[mode].is_none() {
                this.add_basics(rng, mode);
            }
            this.add_keywords(rng, mode);
            this.add_rarer_rules(rng, mode);
            if modes > 1 {
                let next = (mode + 1) % modes;
                let command = [Command::Push(next), Command::Switch(next)][rng.usize(..2)];
                let rule = this.add(mode, "@", "@");
                (rule.command, rule.priority) = (Some(command), mode as i32);
                this.add(mode, r"\)", ")").command = Some(Command::Pop);
            }
        }
        this
    }

    fn add(&mut self, mode: usize, regex: &str, sample: &str) -> &mut Rule {
        let (rules, alternatives) =
            (&mut self.model.rules, vec![Alternative { regex: regex.into(), context: None }]);
        let (number, outcome) = (rules.len(), Outcome::Token(format!("T{}", rules.len())));
        rules.push(Rule { mode, outcome, priority: 0, ignore_case: false, alternatives, command: None });
        self.samples.push(sample.to_owned());
        &mut rules[number]
    }

    fn add_basics(&mut self, rng: &mut Rng, mode: usize) {
        self.add(mode, pick(rng, BLANKS), " ~").outcome = Outcome::Skip;
        self.add(mode, pick(rng, NAMES), "a~").priority = -1;
        for sign in SIGNS.iter().filter(|_| rng.u8(..4) > 0) {
            self.add(mode, &regex_syntax::escape(sign), sign).priority = -2;
        }
    }

    /// Some share their first bytes, as two long ones may share a key.
    fn add_keywords(&mut self, rng: &mut Rng, mode: usize) {
        let (mut word, share_in_any_case) = (String::new(), [0, 0, 2, 4][rng.usize(..4)]);
        for _ in 0..rng.usize(..8) {
            let len = if rng.bool() { rng.usize(1..=20) } else { pick(rng, &[1, 2, 7, 8, 9, 15, 16, 17]) };
            word.truncate(if rng.bool() { len - 1 } else { 0 });
            word.extend((word.len()..len).map(|_| pick(rng, &['a', 'b', 'r', 'k', 's', 'Z', '_'])));
            let rule = self.add(mode, &word, &word);
            (rule.priority, rule.ignore_case) = (1 + mode as i32, rng.u8(..4) < share_in_any_case);
            if rng.u8(..12) == 0 {
                rule.outcome = Outcome::Skip;
            }
        }
    }

    fn add_rarer_rules(&mut self, rng: &mut Rng, mode: usize) {
        if rng.bool() {
            let (regex, sample) = pick(rng, LONGER_SKIPS);
            self.add(mode, regex, &format!(" ~{sample}")).outcome = Outcome::Skip;
        }
        for _ in 0..rng.usize(1..5) {
            let (regex, sample) = pick(rng, TOKENS);
            self.add(mode, regex, sample);
        }
        if rng.u8(..3) == 0 {
            let (regex, context, sample) = pick(rng, PROBES);
            self.add(mode, regex, sample).alternatives[0].context = Some((context.to_owned(), rng.bool()));
        }
    }

    /// A start, a unit to repeat and an end, for each place where a sample can be stretched.
    pub fn repetitions(&self) -> BTreeSet<[String; 3]> {
        let mut all = BTreeSet::new();
        for sample in &self.samples {
            for (at, _) in sample.match_indices('~') {
                let [start, end] = [&sample[..at], &sample[at..]].map(|part| part.replace('~', ""));
                let unit = &start[start.char_indices().next_back().map_or(0, |it| it.0)..];
                let shapes = [[&*start, unit, &end], [&start, unit, ""], ["", unit, &end], ["", &start, ""]];
                all.extend(shapes.map(|shape| shape.map(str::to_owned)));
            }
        }
        all
    }

    /// At most `len` bytes of samples, some of them cut short, lengthened or in another case.
    pub fn input(&self, rng: &mut Rng, len: usize) -> String {
        let mut text = String::new();
        while text.len() < len {
            let sample = &self.samples[rng.usize(..self.samples.len())];
            let mut piece = stretched(rng, sample, len);
            match rng.u8(..12) {
                0..3 => drop(piece.pop()),
                3 => piece.push(pick(rng, &['a', '_', '1', 'é', '\0', '?', '\''])),
                4 => piece.make_ascii_uppercase(),
                5 => piece = piece.replacen('k', "\u{212A}", 1).replacen('_', "\x7F", 1),
                _ => {}
            }
            text += &piece;
            text += pick(rng, &["", "", " ", " ", "\n", " \t"]);
        }
        while text.len() > len {
            text.pop();
        }
        text
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Replaces each `~`. The repeats are few, or about as long as a limit that leaves room for more in `len` bytes.
fn stretched(rng: &mut Rng, sample: &str, len: usize) -> String {
    let mut text = String::new();
    for unit in sample.chars() {
        let Some(last) = text.chars().next_back().filter(|_| unit == '~') else {
            text.push(unit);
            continue;
        };
        let limit = pick(rng, &[3, 3, 3, 15, 15, 31, 63, 127]);
        let bytes = if limit < len { limit - 3 + rng.usize(..6) } else { 0 };
        text.extend(std::iter::repeat_n(last, bytes / last.len_utf8()));
    }
    text
}
