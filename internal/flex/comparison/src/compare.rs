//! Runs an imported grammar and flex on the same inputs.

use std::ops::Range;

use fastrand::Rng;
use lexgen_compiler::automata::{Dfa, DfaState};
use lexgen_compiler::pipeline::compile;
use lexgen_compiler::tables::Actions;
use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::{ErrorKind, LexError};

use crate::flex::Input;

/// An imported grammar, and the mode for each start condition.
pub struct Subject {
    pub grammar: Grammar,
    lexicon: Lexicon<[u8]>,
    modes: Vec<String>,
}

/// Tokens in the form that `driver.c` prints.
pub fn line<'n>(
    items: impl Iterator<Item = (Result<&'n str, LexError>, Range<usize>)>,
    len: usize,
) -> String {
    let mut line = String::new();
    for (item, span) in items {
        if item.as_ref().is_err_and(|error| error.kind() == ErrorKind::NothingToPop) {
            return line + "fatal";
        }
        // The driver does not know the text of an <<EOF>> rule.
        let is_end = item.as_ref().is_ok_and(|name| name.starts_with("END"));
        line += &format!("{} {:?}, ", item.unwrap_or("error"), if is_end { len..len } else { span });
    }
    line
}

/// Panics at the first input on which the two differ.
pub fn assert_same(inputs: &[Input], of_flex: &[String], ours: impl Fn(&Input) -> String, subject: &str) {
    for (input, expected) in inputs.iter().zip(of_flex) {
        let (actual, Input { condition, text }) = (ours(input), input);
        let text = text.escape_ascii();
        assert!(
            actual == *expected,
            "{subject}\nin condition {condition} on \"{text}\"\nflex: {expected}\nours: {actual}"
        );
    }
}

impl Subject {
    pub fn new(text: &str, conditions: &[String]) -> Self {
        let grammar = Grammar::from_text(text).unwrap();
        let modes = conditions[1..].iter().map(|name| name.replace('-', "_"));
        let modes = ["Main".to_owned()].into_iter().chain(modes).collect();
        Self { lexicon: Lexicon::for_bytes(&grammar).unwrap(), grammar, modes }
    }

    pub fn tokens(&self, input: &Input) -> String {
        let mut lexer = self.lexicon.lexer(&input.text);
        lexer.set_mode(self.lexicon.mode(&self.modes[input.condition]).unwrap());
        let items = lexer.spanned().map(|(item, span)| (item.map(|it| self.lexicon.name(it.kind())), span));
        line(items, input.text.len())
    }

    /// For each start condition, a word for each transition of the minimal DFA. Each is given alone, and `count`
    /// times they are joined at random, with other bytes between them.
    pub fn inputs(&self, rng: &mut Rng, count: usize) -> Vec<Input> {
        let dfa = compile(&self.grammar, Actions::Ignore).unwrap().minimal;
        let mut inputs = Vec::new();
        for (condition, name) in self.modes.iter().enumerate() {
            let mode = self.grammar.modes.iter().position(|mode| mode.name == *name).unwrap();
            let words = words(&dfa, dfa.starts[mode], rng);
            let piece = |rng: &mut Rng| match rng.u8(..8) {
                0 => vec![rng.u8(..)],
                1 => vec![b" \n"[rng.usize(..2)]],
                _ => words[rng.usize(..words.len())].clone(),
            };
            let joined: Vec<_> =
                (0..count).map(|_| (0..rng.usize(2..8)).flat_map(|_| piece(rng)).collect()).collect();
            // A byte before a word takes it away from the start of the line.
            let shifted: Vec<_> = words.iter().map(|word| [&b"\x01"[..], word].concat()).collect();
            inputs
                .extend([words, shifted, joined].concat().into_iter().map(|text| Input { condition, text }));
        }
        inputs
    }
}

fn words(dfa: &Dfa, start: Option<DfaState>, rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut is_seen = vec![false; dfa.nodes.len()];
    let (mut queue, mut next) = (Vec::from_iter(start.map(|state| (state, Vec::new()))), 0);
    while let Some((state, word)) = queue.get(next).cloned() {
        let node = &dfa.nodes[state.index()];
        for edge in node.edges.iter().filter(|_| !is_seen[state.index()]) {
            let read = (!node.label.is_fork()).then(|| rng.u8(edge.first..=edge.last));
            queue.push((edge.to, word.iter().copied().chain(read).collect()));
        }
        (is_seen[state.index()], next) = (true, next + 1);
    }
    queue.into_iter().map(|it| it.1).chain([Vec::new()]).collect()
}
