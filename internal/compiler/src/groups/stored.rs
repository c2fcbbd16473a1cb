//! Packs a tagged DFA into the byte strings that the runtime reads.
//!
//! Generated code contains these bytes, so their layout must not change within a format.

use std::collections::HashMap;

use lexgen_format::Tagger;
use lexgen_format::{Instruction, Look};

use super::Excess;
use super::determinize::TaggedDfa;
use crate::automata::Nfa;
use crate::automata::alphabet::{FIRST_WIDE, word_class};

/// The owned form of [`Tagger`].
pub struct TaggerData {
    pub registers: usize,
    classes: Vec<u8>,
    stretches: Vec<u8>,
    states: Vec<u8>,
    code: Vec<u8>,
    words: Vec<u8>,
}

impl TaggerData {
    pub(super) fn new(dfa: &TaggedDfa, nfa: &Nfa) -> Result<Self, Excess> {
        // Ranges that every state treats alike share a class. `kept` has a column for each, after that of the end.
        let (mut known, mut kept) = (HashMap::new(), vec![0]);
        let class_of_range = |column: usize| {
            *known.entry(Vec::from_iter(dfa.states.iter().map(|state| state[column]))).or_insert_with(|| {
                kept.push(column);
                (kept.len() - 2) as u8
            })
        };
        let of_range: Vec<_> = (1..=dfa.cuts.len()).map(class_of_range).collect();
        if (dfa.states.len() * kept.len()).max(dfa.code.len()) > Instruction::MAX_OFFSET {
            return Err(Excess::Format);
        }
        let class = |symbol: u8| of_range[dfa.cuts.partition_point(|&cut| cut <= symbol) - 1];
        let encode = |instruction| match instruction {
            Instruction::Enter(state) => Instruction::Enter(state * kept.len() as u32).encode(),
            other => other.encode(),
        };
        let spare = dfa.registers as u16;
        let transition = |instruction| {
            let (then, [first, second]) = with_sets_taken_out(instruction, &dfa.code, spare);
            [encode(then), u32::from(first) | u32::from(second) << 16]
        };
        let transitions = dfa.states.iter().flat_map(|state| kept.iter().map(|&column| state[column]));
        let stretches = nfa.alphabet.iter().flat_map(|alphabet| &alphabet.stretches);
        let mut stretches: Vec<_> =
            stretches.map(|it| [it.first, class(FIRST_WIDE + it.class.0 as u8).into()]).collect();
        stretches.dedup_by_key(|&mut [_, class]| class);
        let needs_words = (dfa.code.iter())
            .any(|it| matches!(*it, Instruction::SkipIf(look) if Look::ALL[usize::from(look)].is_unicode()));
        let words = needs_words.then(word_class);
        let words =
            words.iter().flat_map(|class| class.iter()).flat_map(|range| [range.start(), range.end()]);
        Ok(Self {
            registers: dfa.registers + 1,
            classes: (0..=if nfa.alphabet.is_some() { FIRST_WIDE - 1 } else { u8::MAX }).map(class).collect(),
            stretches: bytes(stretches.into_iter().flatten()),
            states: bytes(transitions.flat_map(transition)),
            code: bytes(dfa.code.iter().copied().map(encode)),
            words: bytes(words.map(u32::from)),
        })
    }

    pub fn view(&self) -> Tagger<'_> {
        let Self { classes, stretches, states, code, words, .. } = self;
        Tagger { classes, stretches, states, code, words }
    }
}

/// If an instruction jumps to code that only sets one or two registers, returns those registers and the
/// instruction after them, which saves the jump. The register `spare` fills an unused place.
fn with_sets_taken_out(
    instruction: Instruction,
    code: &[Instruction],
    spare: u16,
) -> (Instruction, [u16; 2]) {
    use Instruction::{Enter, Jump, Set, Stop};
    let Jump(offset) = instruction else { return (instruction, [spare; 2]) };
    match code[offset as usize..] {
        [Set(only), then @ (Enter(_) | Stop), ..] => (then, [only, spare]),
        [Set(first), Set(second), then @ (Enter(_) | Stop), ..] => (then, [first, second]),
        _ => (instruction, [spare; 2]),
    }
}

fn bytes(numbers: impl Iterator<Item = u32>) -> Vec<u8> {
    numbers.flat_map(u32::to_le_bytes).collect()
}
