//! Random grammars and inputs over a small alphabet, so that rules collide all the time.

use fastrand::Rng;
use regex_syntax::hir::{Hir, HirKind};

use crate::model::{Alternative, Command, Model, Outcome, Rule};
use crate::oracle::parse;

const UNITS: &[&str] = &[
    "a", "a", "a", "b", "b", "c", "A", " ", " ", "\n", "\r", "-", "é", "€", "🦀", "\0", "×", "я", "中", "K",
    "\u{212A}", "1",
];
const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "c",
    "ab",
    " ",
    r"\n",
    "-",
    "é",
    "€",
    "[ab]",
    "[a-c]",
    "[^a]",
    r"[^\n]",
    ".",
    "(?s:.)",
    "[a-zà-ÿ]",
    r"[ \r\n]",
    r"\p{Sc}",
    r"\p{L}",
    r"\w",
    r"[^\p{L}\s]",
    "×",
    "k",
];
const BYTE_ATOMS: &[&str] = &[r"(?-u:\xFF)", r"(?-u:[^a])", r"(?-u:[\x80-\xBF])", r"(?-u:\xC3)"];
const LOOKS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\<)",
    r"(?-u:\>)",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
];

/// The parts of the language that a grammar may use.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Features {
    pub bytes: bool,
    pub lazy: bool,
    pub looks: bool,
    pub contexts: bool,
    pub modes: bool,
}

impl Features {
    /// Any mix.
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            bytes: rng.u8(..5) == 0,
            lazy: rng.bool(),
            looks: rng.bool(),
            contexts: rng.bool(),
            modes: rng.bool(),
        }
    }
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A regex, which may match empty.
pub fn regex(rng: &mut Rng, features: Features, depth: u32) -> String {
    let part = |rng: &mut Rng| regex(rng, features, depth - 1);
    match rng.u8(..10) {
        0 if features.looks => pick(rng, LOOKS).to_owned(),
        1 if features.bytes => pick(rng, BYTE_ATOMS).to_owned(),
        2..=4 if depth > 0 => part(rng) + &part(rng),
        5 if depth > 0 => {
            format!("(?:{}|{})", part(rng), if rng.u8(..8) == 0 { String::new() } else { part(rng) })
        }
        6..=8 if depth > 0 => {
            let count = pick(rng, &["*", "*", "+", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"]);
            format!("(?:{}){count}{}", part(rng), if features.lazy && rng.u8(..3) == 0 { "?" } else { "" })
        }
        _ => pick(rng, ATOMS).to_owned(),
    }
}

fn is_nullable(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Alternation(choices) => choices.iter().any(is_nullable),
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        kind => kind.subs().iter().all(is_nullable),
    }
}

fn alternative(rng: &mut Rng, features: Features) -> Alternative {
    let depth = rng.u32(..4);
    let pattern = std::iter::repeat_with(|| regex(rng, features, depth)).find(|it| !is_nullable(&parse(it)));
    let has_context = features.contexts && rng.u8(..3) == 0;
    let depth = rng.u32(..3);
    Alternative {
        regex: pattern.unwrap(),
        context: has_context.then(|| (regex(rng, features, depth), rng.bool())),
    }
}

/// The rule alone, or copies of it for several modes.
fn sometimes_shared(rng: &mut Rng, rule: Rule, count: usize) -> Vec<Rule> {
    if count == 1 || rng.u8(..5) != 0 {
        return vec![rule];
    }
    let mut modes: Vec<_> = (0..count).collect();
    if rng.bool() {
        rng.shuffle(&mut modes);
        modes.truncate(rng.usize(2..=count));
    }
    modes.into_iter().map(|mode| Rule { mode, ..rule.clone() }).collect()
}

/// A valid grammar.
pub fn grammar(rng: &mut Rng, features: Features) -> Model {
    let modes = if features.modes { rng.usize(1..4) } else { 1 };
    let parents = (0..modes).map(|mode| (mode > 0 && rng.bool()).then(|| rng.usize(..mode))).collect();
    let rules = (0..rng.usize(1..4 + 3 * modes)).map(|number| {
        let is_end = features.modes && rng.u8(..8) == 0;
        let count = if is_end { 0 } else { 1 + usize::from(rng.u8(..5) == 0) };
        Rule {
            mode: rng.usize(..modes),
            outcome: match rng.u8(..8) {
                0 | 1 => Outcome::Skip,
                2 if features.modes && !is_end => Outcome::More,
                _ => Outcome::Token(format!("T{}", if rng.u8(..8) == 0 { 0 } else { number })),
            },
            priority: if rng.u8(..4) == 0 { rng.i32(-1..=1) } else { 0 },
            ignore_case: rng.u8(..8) == 0,
            alternatives: (0..count).map(|_| alternative(rng, features)).collect(),
            command: match rng.u8(..if features.modes { 9 } else { 1 }) {
                1 => Some(Command::Push(rng.usize(..modes))),
                2 => Some(Command::Pop),
                3 => Some(Command::Switch(rng.usize(..modes))),
                _ => None,
            },
        }
    });
    let rules: Vec<_> = rules.collect();
    let mut rules: Vec<_> = rules.into_iter().flat_map(|rule| sometimes_shared(rng, rule, modes)).collect();
    // A twin that differs only by an assertion wins or loses by the characters around it.
    if let Some(mut twin) =
        rng.choice(&rules).filter(|it| features.looks && !it.alternatives.is_empty()).cloned()
    {
        let (regex, look) = (&mut twin.alternatives[0].regex, pick(rng, LOOKS));
        *regex = if rng.bool() { format!("{look}(?:{regex})") } else { format!("(?:{regex}){look}") };
        rules.insert(0, Rule { outcome: Outcome::Token("Twin".to_owned()), ..twin });
    }
    Model { is_bytes: features.bytes, parents, rules, ..Model::default() }
}

fn word(rng: &mut Rng, letters: &[&str], most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| pick(rng, letters)).collect()
}

/// Ways for a grammar to outgrow a part of the dense tables.
#[derive(Clone, Copy, Debug)]
pub enum Excess {
    /// So many keywords beside a rule for names that they are hashed.
    Keywords,
    /// More states than there are rows.
    States,
    /// More characters than there are symbols and columns.
    Characters,
    /// More copies of a mode than there is room for.
    Modes,
}

/// A grammar with further rules that make it too large in one way, and the words that reach them.
pub fn large_grammar(rng: &mut Rng, features: Features, excess: Excess) -> (Model, Vec<String>) {
    let mut model = grammar(rng, Features { lazy: false, ..features });
    let letters = ["a", "b", "c", "k", "d", "e", "f", "g", "h", "i", "j", "l", "m", "s", "1", "_"];
    let words: Vec<String> = match excess {
        Excess::Keywords => {
            (0..400).map(|n| word(rng, &letters, if n % 20 == 0 { 24 } else { 12 })).collect()
        }
        Excess::States => (0..250).map(|_| word(rng, &letters, 60)).collect(),
        Excess::Characters => {
            ('一'..).take(300).map(|unit| format!("{unit}{}", pick(rng, &["", "a", "中"]))).collect()
        }
        Excess::Modes => (0..60).map(|_| word(rng, &letters, 12)).collect(),
    };
    let rule = |name: String, regex: &str, priority, ignore_case| Rule {
        mode: 0,
        outcome: Outcome::Token(name),
        priority,
        ignore_case,
        alternatives: vec![Alternative { regex: regex.to_owned(), context: None }],
        command: None,
    };
    let folds = rng.bool();
    for (number, word) in words.iter().enumerate() {
        model.rules.push(rule(format!("W{number}"), word, 3, folds != (number % 50 == 0)));
    }
    if !matches!(excess, Excess::States) {
        model.rules.push(rule("Name".to_owned(), pick(rng, &[r"[\p{L}1_]+", r"[a-zA-Z1_]+"]), 2, false));
    }
    if let Excess::Modes = excess {
        for (mode, word) in (model.parents.len()..).zip(&words[..30]) {
            model.parents.push(Some(0));
            let command = [Command::Push(mode), Command::Switch(mode), Command::Pop][mode % 3];
            model.rules.push(Rule { command: Some(command), ..rule("Enter".to_owned(), word, 4, false) });
        }
    }
    (model, words)
}

/// About `len` bytes, among them these words, whole or cut short, and in either case.
pub fn input_with(rng: &mut Rng, words: &[String], len: usize, is_bytes: bool) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < len {
        let word = &words[rng.usize(..words.len())];
        text.extend(match rng.u8(..8) {
            0 => word.to_uppercase().into_bytes(),
            1 => word.replace('k', "\u{212A}").into_bytes(),
            2 => String::from_iter(word.chars().take(rng.usize(..20))).into_bytes(),
            _ => word.clone().into_bytes(),
        });
        text.extend(if rng.bool() { b" ".to_vec() } else { input(rng, 1, is_bytes) });
    }
    text
}

/// Rules for enough keywords of these letters, and for names, that the keywords are hashed.
pub fn many_keywords(rng: &mut Rng, class: &str) -> String {
    let keyword = |number| format!("#[priority = 2] K{number} = {:?};", word(rng, &["a", "b", "c", "A"], 30));
    String::from_iter((0..300).map(keyword)) + &format!("#[priority = 1] Name = r\"({class}|A)+\";")
}

/// About `len` bytes. Some are long runs and repeats, which make long tokens and long failures.
pub fn input(rng: &mut Rng, len: usize, is_bytes: bool) -> Vec<u8> {
    let alphabet: Vec<_> = (0..rng.usize(2..14)).map(|_| pick(rng, UNITS)).collect();
    let mut text = if rng.u8(..10) == 0 { "\u{FEFF}".as_bytes().to_vec() } else { Vec::new() };
    while text.len() < len {
        match rng.u16(..200) {
            0 => text.extend(
                [pick(rng, &alphabet), pick(rng, &alphabet)]
                    .concat()
                    .repeat(rng.usize(..=len.min(2000) / 4))
                    .bytes(),
            ),
            1..=9 if is_bytes => text.push([0xFF, 0x80, 0xC3][rng.usize(..3)]),
            _ => text.extend(pick(rng, &alphabet).bytes()),
        }
    }
    text
}

/// Texts that are glued together from random stretches of a sample.
pub fn shuffles(sample: &str) -> impl Iterator<Item = String> {
    let units = Vec::from_iter(sample.chars());
    crate::seeds(200).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let stretch = |_| units[rng.usize(..units.len())..].iter().take(1 << rng.u32(..7));
        (0..seed % 40).flat_map(stretch).collect()
    })
}
