//! Seeded random enums. Their few characters overlap often, and several share a first byte in UTF-8.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use fastrand::Rng;

/// `K` folds with the Kelvin sign, and U+FEFF is the byte-order mark.
pub const CHARACTERS: &[&str] = &[
    "a", "a", "b", "b", "c", "k", "A", "K", "0", " ", "\n", "-", "é", "è", "É", "я", "€", "\u{212A}",
    "\u{FEFF}", "😀",
];

const CLASSES: &[&str] =
    &["[ab]", "[a-c]", "[a-zé]", "[0-9]", "[ \n]", "[^a]", "[^b\n ]", ".", "[è-я]", "[€😀a]", "(?&part)"];
const BYTE_CLASSES: &[&str] = &[r"(?-u:\xFF)", r"(?-u:[^a])", r"(?-u:[\x80-\xC3])", "(?&raw)"];
const REPETITIONS: &[&str] = &["*", "+", "+", "?", "{2}", "{1,3}", "{2,}", "*?", "+?", "??"];
pub const ASSERTIONS: &[&str] = &["$", "(?m:$)", r"(?-u:\b)", r"(?-u:\B)"];

/// Each is a payload and a callback that goes with it.
const CALLBACKS: &[(&str, &str)] = &[
    ("", "lexer::skip"),
    ("", "|lex| lex.extras += 1"),
    ("", "|lex| lex.span().len() % 2 == 0"),
    ("", "|lex| lex.bump(usize::from(starts_with_a(lex.remainder())))"),
    ("", "|lex| if lex.span().start % 2 == 0 { Filter::Skip } else { Filter::Emit(Token::Other) }"),
    ("(usize)", "|lex| lex.span().len().checked_sub(2)"),
    ("(usize)", "|lex| if lex.extras.is_multiple_of(2) { Ok(lex.extras) } else { Err(7_u8) }"),
];

pub struct RandomEnum {
    /// The enum `Token` with its attributes. It finds the crate under the name `lexer`.
    pub text: String,
}

/// Whether the enum with this text lexes `[u8]`.
pub fn reads_bytes(text: &str) -> bool {
    text.contains("utf8 = false")
}

/// How many times as long the tests should be.
pub fn scale() -> usize {
    std::env::var("LEXGEN_TEST_SCALE").map_or(1, |scale| scale.parse().expect("a whole number"))
}

impl RandomEnum {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..).map(|seed| {
            let mut rng = Rng::with_seed(seed);
            let is_bytes = rng.u8(..4) == 0;
            Self { text: Writer { rng, is_bytes }.token_enum() }
        })
    }

    /// What a derive macro makes of it.
    pub fn expand<Tokens: FromStr<Err: Debug> + Display>(&self, derive: fn(Tokens) -> Tokens) -> String {
        derive(self.text.parse().unwrap()).to_string()
    }
}

struct Writer {
    rng: Rng,
    is_bytes: bool,
}

impl Writer {
    fn token_enum(&mut self) -> String {
        let mut text = "#[logos(crate = lexer, extras = usize)]\n".to_owned();
        text += self.pick(&["#[logos(error = usize)]\n", "#[logos(error(usize, |lex| lex.span().len()))]\n"]);
        text += &format!("#[logos(subpattern part = {:?})]\n", format!("{}|b[ak]", self.word()));
        if self.is_bytes {
            text += "#[logos(utf8 = false, subpattern raw = b\"[b\\xA9\\xFF]\")]\n";
        }
        for _ in 0..self.rng.u8(..3) {
            let callback = self.pick(&["", "", "", "|lex| lex.extras += 1"]);
            text += &format!("#[logos(skip({}))]\n", self.arguments(true, callback));
        }
        text += "pub enum Token {\n";
        for number in 0..self.rng.u8(1..7) {
            let (payload, callback) = if self.chance(3) { self.pick(CALLBACKS) } else { ("", "") };
            for _ in 0..=usize::from(self.chance(5)) {
                let (name, is_regex) = self.pick(&[("token", false), ("regex", true), ("regex", true)]);
                text += &format!("    #[{name}({})]\n", self.arguments(is_regex, callback));
            }
            text += &format!("    V{number}{payload},\n");
        }
        text + "    Other,\n}"
    }

    fn arguments(&mut self, is_regex: bool, callback: &str) -> String {
        let mut pattern = if is_regex { self.regex(2) } else { self.word() };
        if is_regex && self.chance(10) {
            pattern += self.pick(ASSERTIONS);
        }
        let mut arguments = vec![format!("{pattern:?}")];
        arguments.extend((!callback.is_empty()).then(|| callback.to_owned()));
        arguments.extend(self.chance(5).then(|| format!("priority = {}", self.rng.u8(..9))));
        arguments.extend(is_regex.then(|| "allow_greedy = true".to_owned()));
        arguments.extend(self.chance(7).then(|| "ignore(case)".to_owned()));
        arguments.join(", ")
    }

    fn regex(&mut self, depth: u8) -> String {
        (0..self.rng.u8(1..4)).map(|_| self.factor(depth)).collect()
    }

    fn factor(&mut self, depth: u8) -> String {
        let atom = match self.rng.u8(..10) {
            0 if depth > 0 => format!("({}|{})", self.regex(depth - 1), self.regex(depth - 1)),
            1 if depth > 0 => format!("({}{})", self.pick(&["", "?:", "?i:"]), self.regex(depth - 1)),
            2 if self.is_bytes => self.pick(BYTE_CLASSES).to_owned(),
            2..6 => self.pick(CLASSES).to_owned(),
            _ => self.pick(CHARACTERS).to_owned(),
        };
        atom + if self.chance(3) { self.pick(REPETITIONS) } else { "" }
    }

    fn word(&mut self) -> String {
        (0..self.rng.u8(1..4)).map(|_| self.pick(CHARACTERS)).collect()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn chance(&mut self, one_in: u8) -> bool {
        self.rng.u8(..one_in) == 0
    }
}
