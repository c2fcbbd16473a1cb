//! Grammars over so few letters that all short inputs can be tried, and the lists of those inputs.

use fastrand::Rng;
use lexgen_compiler::pipeline::RuleNfa;
use lexgen_core::Grammar;
use lexgen_tests::model::Model;
use lexgen_tests::random::{self, Features};

/// Characters of every class that the usual random grammars are likely to tell apart.
const MANY: &[&str] =
    &["a", "b", "c", "A", "d", "k", "1", " ", "\n", "\r", "-", "é", "€", "×", "中", "\u{FEFF}"];
const FEW: &[&str] = &["a", "b", " "];
const PATTERNS: &[&str] = &[
    "a", "b", " ", "a", "b", " +", "a+", "ab", "ba", "aab", "[ab]", "[ab]+", "a*b", "b a", "a[ab]*?b",
    "(?:ab)+", r"a\b", "^b", "a$",
];

/// A random grammar, and all inputs up to some length over the letters that matter most to it.
pub fn grammar_and_words(rng: &mut Rng) -> (Model, Vec<Vec<u8>>) {
    if rng.u8(..3) == 0 {
        let features = Features::random(rng);
        let model = random::grammar(rng, features);
        let mut letters: Vec<_> = MANY.iter().map(|it| it.as_bytes()).collect();
        if model.is_bytes {
            letters.retain(|it| it.len() == 1);
            letters.extend([b"\xFF", b"\x80", b"\xC3"].map(|it| &it[..]));
        }
        return (model, words(&letters, 2));
    }
    let mut model = random::grammar(rng, Features { modes: true, contexts: true, ..Features::default() });
    for alternative in model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.regex = pattern(rng);
        alternative.context.iter_mut().for_each(|context| context.0 = pattern(rng).replace("*?", "*"));
    }
    (model.contexts_count, model.has_end_per_mode) = (rng.u8(..4) == 0, rng.u8(..4) == 0);
    // Some kinds of context are not allowed beside some patterns.
    if accepted(&model).is_none() {
        return grammar_and_words(rng);
    }
    (model, words(&Vec::from_iter(FEW.iter().map(|it| it.as_bytes())), 6))
}

/// The grammar, unless it is refused.
pub fn accepted(model: &Model) -> Option<Grammar> {
    Grammar::from_text(&model.to_string()).ok().filter(|grammar| RuleNfa::over_characters(grammar).is_ok())
}

pub fn pattern(rng: &mut Rng) -> String {
    PATTERNS[rng.usize(..PATTERNS.len())].to_owned()
}

/// The words of up to `len` letters, the short ones first.
fn words(letters: &[&[u8]], len: usize) -> Vec<Vec<u8>> {
    let longer = |words: &Vec<Vec<u8>>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.iter().map(move |letter| [word, *letter].concat()))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(len + 1).flatten().collect()
}
