//! Seeded random enums in the syntax of a version. Their few characters overlap often, so priorities decide a lot.

use std::panic::catch_unwind;

use fastrand::Rng;

/// `K` folds with the Kelvin sign.
pub const CHARACTERS: &[&str] = &["a", "a", "b", "b", "k", "A", "K", "0", " ", "é", "É", "\u{212A}"];
const ASCII_CHARACTERS: &[&str] = CHARACTERS.split_at(9).0;

const ASCII_CLASSES: &[&str] = &["[ab]", "[a]", "[a-k]", "[0-9a]", "[ A]", "(?&part)"];
const OTHER_CLASSES: &[&str] = &["[^a]", "[^b ]", ".", "[aé]", "[À-é]"];
const PART: &str = "k|b[ak]";

/// Each is a payload, a callback that goes with it, and the first version that takes it.
const CALLBACKS: &[(&str, &str, u8)] = &[
    ("", "lexer::skip", 12),
    ("", "|lex| lex.extras += 1", 12),
    ("", "|lex| { if lex.span().len() == 1 { lexer::Filter::Skip } else { lexer::Filter::Emit(()) } }", 12),
    ("(usize)", "|lex| Some(lex.span().len())", 12),
    ("(usize)", "|lex| if lex.span().len() == 2 { Err(7_u8) } else { Ok(lex.extras) }", 13),
    ("", "|_| Token::Other", 14),
];

/// What the patterns may contain.
#[derive(Clone, Copy, PartialEq)]
pub enum Variety {
    /// The syntax of the version.
    ToRun,
    /// Also nested groups, flags, and the syntax of other versions.
    ToExpand,
}

pub struct RandomEnum {
    pub seed: u64,
    pub is_bytes: bool,
    pub rules: Vec<Rule>,
    minor: u8,
}

#[derive(Clone)]
pub struct Rule {
    pattern: String,
    is_regex: bool,
    is_bytes: bool,
    is_skip: bool,
    /// `case` or `ascii_case`.
    folding: Option<&'static str>,
    priority: Option<u8>,
    allows_greedy: bool,
    payload: &'static str,
    callback: Option<&'static str>,
}

/// How many times as long the tests should be.
pub fn scale() -> usize {
    std::env::var("LEXGEN_TEST_SCALE").map_or(1, |scale| scale.parse().expect("a whole number"))
}

impl RandomEnum {
    pub fn new(minor: u8, seed: u64, variety: Variety) -> Self {
        let mut writer = Writer { rng: Rng::with_seed(seed << 8 | u64::from(minor)), minor, variety };
        let has_bytes = writer.chance(4);
        let rules = Vec::from_iter((0..writer.rng.u8(3..8)).map(|_| writer.rule(has_bytes)));
        Self { seed, is_bytes: rules.iter().any(|rule| rule.is_bytes), rules, minor }
    }

    /// The enum `Token` as a version spells it. Its callbacks find the crate under the name `lexer`.
    pub fn text(&self, minor: u8) -> String {
        let mut options = format!("#[logos(extras = usize, subpattern part = {PART:?})]\n");
        let mut variants = if minor == 12 { "    #[error] Unknown,\n" } else { "" }.to_owned();
        options += if minor > 12 { "#[logos(error = u8)]\n" } else { "" };
        options += if minor == 16 && self.is_bytes { "#[logos(utf8 = false)]\n" } else { "" };
        for (number, rule) in self.rules.iter().enumerate() {
            let (name, arguments) = (if rule.is_regex { "regex" } else { "token" }, rule.arguments());
            match rule.is_skip {
                true if minor < 15 => options += &format!("#[logos(skip {arguments})]\n"),
                true => options += &format!("#[logos(skip({arguments}))]\n"),
                false => variants += &format!("    #[{name}({arguments})] V{number}{},\n", rule.payload),
            }
        }
        format!("{options}pub enum Token {{\n{variants}    Other,\n}}")
    }

    /// What logos makes of it. Only rustc can call 0.12, but 0.13 builds the same automaton.
    pub fn by_logos(&self) -> Option<String> {
        let minor = self.minor.max(13);
        by_logos(minor, &self.text(minor))
    }
}

/// What a version of logos from 0.13 on makes of an enum, unless it panics.
pub fn by_logos(minor: u8, text: &str) -> Option<String> {
    let derives =
        [codegen_0_13::generate, codegen_0_14::generate, codegen_0_15::generate, codegen_0_16::generate];
    catch_unwind(|| derives[usize::from(minor - 13)](text.parse().unwrap()).to_string()).ok()
}

impl Rule {
    /// A regex of the `regex` crate for the same strings.
    pub fn regex(&self, minor: u8) -> String {
        let pattern =
            self.pattern.replace("(?&part)", &format!("(?{}:{PART})", if minor == 16 { "u" } else { "" }));
        match self.folding {
            Some(_) if self.is_bytes => format!("(?i-u){pattern}"),
            None if self.is_bytes => format!("(?-u){pattern}"),
            Some("ascii_case") => format!("(?i-u){}", pattern.replace('é', "(?u-i:é)")),
            Some(_) => format!("(?i){pattern}"),
            None => pattern,
        }
    }

    /// Whether it has a class such as `.`, of which old versions may read only one byte.
    pub fn has_open_class(&self) -> bool {
        !self.is_bytes && (self.pattern.contains('.') || self.pattern.contains("[^"))
    }

    /// The same pattern on a plain variant, with its default priority.
    pub fn plain(&self) -> Self {
        Self { is_skip: false, priority: None, payload: "", callback: None, ..self.clone() }
    }

    fn arguments(&self) -> String {
        let mut arguments = vec![format!("{}{:?}", if self.is_bytes { "b" } else { "" }, self.pattern)];
        arguments.extend(self.callback.map(str::to_owned));
        arguments.extend(self.priority.map(|priority| format!("priority = {priority}")));
        arguments.extend(self.allows_greedy.then(|| "allow_greedy = true".to_owned()));
        arguments.extend(self.folding.map(|folding| format!("ignore({folding})")));
        arguments.join(", ")
    }
}

struct Writer {
    rng: Rng,
    minor: u8,
    variety: Variety,
}

/// What a pattern is made of.
struct Atoms {
    characters: Vec<&'static str>,
    classes: Vec<&'static str>,
}

impl Writer {
    fn rule(&mut self, has_bytes: bool) -> Rule {
        let (is_skip, is_bytes) = (self.minor > 12 && self.chance(8), has_bytes && !self.chance(3));
        let (is_regex, is_bare) = (is_skip || !self.chance(3), is_skip && self.minor < 15);
        let foldings = if self.minor < 16 || self.variety == Variety::ToExpand { 2 } else { 1 };
        let folding = (!is_skip && self.chance(4)).then(|| self.pick(&["case", "ascii_case"][..foldings]));
        let atoms = match (is_bytes, folding) {
            (true, _) => Atoms::new(ASCII_CHARACTERS, &[], &["[^a]", r"[\x80-\xFF]", r"\xFF"]),
            (false, Some("ascii_case")) => Atoms::new(ASCII_CHARACTERS, &["é"], &[]),
            // What a class of characters does with invalid UTF-8 is tested in the programs.
            (false, _) => Atoms::new(CHARACTERS, &[], if has_bytes { &[] } else { OTHER_CLASSES }),
        };
        let pattern = match is_regex {
            true => self.regex(&atoms, 2),
            false => (0..self.rng.u8(1..3)).map(|_| self.pick(&atoms.characters)).collect(),
        };
        let callbacks = Vec::from_iter(CALLBACKS.iter().filter(|it| it.2 <= self.minor));
        let callback = (!is_skip && self.chance(4)).then(|| self.pick(&callbacks));
        Rule {
            pattern,
            is_regex,
            is_bytes,
            is_skip,
            folding,
            priority: (!is_bare && self.chance(3)).then(|| self.rng.u8(1..6)),
            allows_greedy: self.minor == 16 && self.chance(2),
            payload: callback.map_or("", |it| it.0),
            callback: callback.map(|it| it.1),
        }
    }

    fn regex(&mut self, atoms: &Atoms, depth: u8) -> String {
        // Old versions overflow their stack while they compile some patterns that go on after a loop.
        let (len, is_old) = (self.rng.u8(1..4), self.minor < 16);
        (1..=len).map(|nth| self.factor(atoms, depth, !is_old || nth == len && depth == 2)).collect()
    }

    fn factor(&mut self, atoms: &Atoms, depth: u8, may_loop: bool) -> String {
        let is_wild = self.variety == Variety::ToExpand;
        let atom = match self.rng.u8(..12) {
            0 => format!("({}|{})", self.pick(&atoms.characters), self.pick(&atoms.characters)),
            1 | 3 if is_wild && depth > 0 => {
                let (one, other) = (self.regex(atoms, depth - 1), self.regex(atoms, depth - 1));
                let flags = self.pick(&["", "?:", "?i:", "?-i:", "?s:", "(?i)"]);
                return format!("({flags}{one}|{other}){}", self.pick(&["", "", "?", "{2}"]));
            }
            2 if is_wild && self.chance(3) => {
                return self.pick(&["(?i)a", "(?s:.)+", "a$", "a+?", "[^\\n]*a"]).into();
            }
            2..8 => self.pick(&atoms.classes).to_owned(),
            _ => self.pick(&atoms.characters).to_owned(),
        };
        let has_counts = self.minor > 12;
        let repetitions = ["+", "+", "*", "?", "{2}", "{1,2}", "{2,}"].into_iter().filter(|it| {
            (has_counts || !it.starts_with('{')) && (may_loop || ["?", "{2}", "{1,2}"].contains(it))
        });
        let repetitions = Vec::from_iter(repetitions);
        atom + if self.chance(3) { self.pick(&repetitions) } else { "" }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn chance(&mut self, one_in: u8) -> bool {
        self.rng.u8(..one_in) == 0
    }
}

impl Atoms {
    fn new(characters: &[&'static str], more: &[&'static str], classes: &[&'static str]) -> Self {
        Self { characters: [characters, more].concat(), classes: [ASCII_CLASSES, classes].concat() }
    }
}
