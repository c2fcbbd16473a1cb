//! Takes keywords out of the automaton, where a rule for names matches them anyway.
//!
//! The dense tables are then built from the smaller DFA, and each name is looked up in a hash table.

use std::collections::{BTreeMap, HashSet};

use lexgen_format::{Code, KeywordKey, KeywordSlot};

use super::{Marks, code_of};
use crate::automata::dfa::{NO, YES};
use crate::automata::{Dfa, DfaState, Nfa, NfaState};

/// Longer literals stay in the automaton.
const MAX_LEN: usize = 64;

/// So do patterns with more words.
const MAX_WORDS: usize = 16_000;

/// A slot has a bit for each mode.
const MAX_MODES: usize = u32::BITS as usize;

/// Putting a word back can spoil another, but seldom twice.
const MAX_ROUNDS: usize = 4;

pub struct Extracted {
    /// Without the keywords. Its tags are codes.
    pub dfa: Dfa,
    /// What it takes them for.
    pub name: Code,
    pub keywords: Vec<KeywordSlot>,
    /// The symbols beyond ASCII that fold to letters of keywords, such as the Kelvin sign.
    pub folded: Vec<u8>,
    /// For each state, whether a keyword passes it. There, only the whole DFA knows what those symbols do.
    pub is_passed: Vec<bool>,
}

/// ASCII text.
#[derive(Clone, Default, PartialEq)]
pub struct Word {
    /// In lower case, if it ignores case.
    pub text: Vec<u8>,
    pub ignores_case: bool,
}

/// One choice of a rule that is nothing but words.
struct Candidate {
    start: NfaState,
    words: Vec<Word>,
    folded: Vec<u8>,
}

/// `whole` is the minimal DFA of `nfa`. `build` makes the same of a part of that NFA.
pub fn extract(
    nfa: &Nfa,
    whole: &Dfa,
    marks: &Marks,
    mut build: impl FnMut(&HashSet<NfaState>) -> Option<Dfa>,
) -> Option<Extracted> {
    if whole.starts.len() > MAX_MODES {
        return None;
    }
    let choices = nfa.starts.iter().flat_map(|mode| &nfa.nodes[mode.index()].epsilons);
    let choices = choices.filter(|start| !nfa.starts.contains(start));
    let mut candidates: Vec<_> = choices.filter_map(|&start| Candidate::at(nfa, start)).collect();
    candidates.retain(|candidate| candidate.words.iter().all(|word| may_be_name(whole, word)));
    for _ in 0..MAX_ROUNDS {
        let dfa = build(&candidates.iter().map(|it| it.start).collect())?;
        let mut sorter = Sorter { whole, part: &dfa, is_passed: vec![false; dfa.nodes.len()] };
        let readings = |candidate: &Candidate| candidate.words.iter().map(|it| sorter.readings(it)).collect();
        let readings: Vec<Option<Vec<_>>> = candidates.iter().map(readings).collect();
        let (name, is_passed) =
            (commonest_name(readings.iter().flatten().flatten().flatten())?, sorter.is_passed);
        let (mut keywords, mut readings, count) =
            (Table::new(&candidates), readings.into_iter(), candidates.len());
        candidates.retain(|candidate| {
            let Some(Some(readings)) = readings.next() else { return false };
            candidate
                .words
                .iter()
                .zip(readings)
                .all(|(word, it)| keywords.add(word, &it, name, marks).is_some())
        });
        if candidates.len() == count {
            let mut folded: Vec<_> = candidates.into_iter().flat_map(|it| it.folded).collect();
            folded.sort_unstable();
            folded.dedup();
            let keywords: Vec<_> = keywords.slots.into_values().collect();
            return (keywords.len() <= MAX_WORDS).then_some(Extracted {
                dfa,
                name,
                keywords,
                folded,
                is_passed,
            });
        }
    }
    None
}

/// A quick test that spares most grammars a round: a keyword has a letter or a digit, and some name goes on after it.
fn may_be_name(whole: &Dfa, word: &Word) -> bool {
    let goes_on = |start: &DfaState| {
        let mut state = Some(*start);
        for &byte in &word.text {
            state = state.and_then(|state| {
                if whole.label(state).is_fork() { Some(state) } else { whole.next(state, byte) }
            });
        }
        state.is_some_and(|state| !whole.nodes[state.index()].edges.is_empty())
    };
    word.text.iter().any(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && whole.starts.iter().flatten().any(goes_on)
}

impl Candidate {
    /// Follows every path of the NFA from `start`.
    fn at(nfa: &Nfa, start: NfaState) -> Option<Self> {
        let mut candidate = Self { start, words: Vec::new(), folded: Vec::new() };
        // With each path goes whether it has a letter that must be in one case.
        let mut paths = vec![(start, Word::default(), false)];
        for _ in 0..MAX_WORDS * MAX_LEN / 4 {
            let Some((state, word, heeds_case)) = paths.pop() else { return Some(candidate) };
            let node = &nfa.nodes[state.index()];
            let is_ambiguous = |byte: &u8| byte & 0x60 == 0x60 && !byte.is_ascii_lowercase();
            let is_mixed = word.ignores_case && (heeds_case || word.text.last().is_some_and(is_ambiguous));
            if node.guard.is_some() || is_mixed || word.text.len() > MAX_LEN {
                return None;
            }
            paths.extend(node.epsilons.iter().map(|&to| (to, word.clone(), heeds_case)));
            if node.accept.is_some() {
                (!word.ignores_case || !word.text.iter().any(is_ambiguous)).then_some(())?;
                candidate.words.push(word.clone());
            }
            let Some(to) = node.edges.first().map(|edge| edge.to) else { continue };
            let mut symbols =
                node.edges.iter().flat_map(|edge| (edge.first..=edge.last).map(|it| (it, edge.to)));
            let (mut word, (first, _)) = (word, symbols.next().filter(|it| it.0.is_ascii())?);
            let folds = match symbols.next() {
                None => false,
                second => {
                    (first.is_ascii_uppercase() && second == Some((first | 0x20, to))).then_some(true)?
                }
            };
            for (symbol, target) in symbols {
                (nfa.alphabet.is_some() && !symbol.is_ascii() && target == to).then_some(())?;
                candidate.folded.push(symbol);
            }
            word.text.push(if folds { first | 0x20 } else { first });
            word.ignores_case |= folds;
            paths.push((to, word, heeds_case || !folds && first.is_ascii_alphabetic()));
        }
        None
    }
}

/// What a word is in one mode, with all rules and without the candidates.
struct Reading {
    whole: Code,
    part: Code,
}

struct Sorter<'d> {
    whole: &'d Dfa,
    part: &'d Dfa,
    is_passed: Vec<bool>,
}

impl Sorter<'_> {
    /// One for each mode, unless they depend on the word's case or on what surrounds it.
    fn readings(&mut self, word: &Word) -> Option<Vec<Reading>> {
        let reading = |(&whole, &part): (&Option<DfaState>, &Option<DfaState>)| {
            let part = sole_code(self.part, part, word, |state| self.is_passed[state.index()] = true)?;
            Some(Reading { whole: sole_code(self.whole, whole, word, |_| {})?, part })
        };
        self.whole.starts.iter().zip(&self.part.starts).map(reading).collect()
    }
}

/// What a DFA accepts after a word, if that is the same in each spelling and on each branch of its forks.
fn sole_code(
    dfa: &Dfa,
    start: Option<DfaState>,
    word: &Word,
    mut visit: impl FnMut(DfaState),
) -> Option<Code> {
    let (mut states, mut readers) = (vec![start], Vec::new());
    for byte in word.text.iter().map(Some).chain([None]) {
        let mut seen = Vec::new();
        readers.clear();
        while let Some(state) = states.pop() {
            if !seen.contains(&state) {
                seen.push(state);
                state.inspect(|&state| visit(state));
                match state.filter(|&state| dfa.label(state).is_fork()) {
                    Some(fork) => states.extend([dfa.next(fork, YES), dfa.next(fork, NO)]),
                    None => readers.push(state),
                }
            }
        }
        let Some(&byte) = byte else { break };
        let other = if word.ignores_case { byte.to_ascii_uppercase() } else { byte };
        for state in &readers {
            states.extend([byte, other].map(|byte| dfa.next((*state)?, byte)));
        }
    }
    let mut codes = readers.into_iter().map(|state| state.map_or(Code::NONE, |it| code_of(dfa.label(it))));
    codes.next().filter(|&first| codes.all(|code| code == first))
}

fn commonest_name<'r>(readings: impl Iterator<Item = &'r Reading>) -> Option<Code> {
    let mut counts = BTreeMap::new();
    for reading in readings.filter(|it| it.whole != it.part && it.part < Code::FOUND) {
        *counts.entry(reading.part).or_insert(0_usize) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(name, _)| name)
}

struct Table {
    /// By what the hash sees of each.
    slots: BTreeMap<KeywordKey, KeywordSlot>,
    /// Whether the hash may have to ignore case.
    folds: bool,
}

impl Table {
    fn new(candidates: &[Candidate]) -> Self {
        Self {
            slots: BTreeMap::new(),
            folds: candidates.iter().flat_map(|it| &it.words).any(|it| it.ignores_case),
        }
    }

    /// `None` if the word has to go back into the automaton.
    fn add(&mut self, word: &Word, readings: &[Reading], name: Code, marks: &Marks) -> Option<()> {
        let differing = (0..).zip(readings).filter(|(_, it)| it.whole != it.part);
        let Some(code) = differing.clone().next().map(|(_, it)| it.whole) else { return Some(()) };
        // The lanes choose the next mode before the word is looked up.
        (code < Code::FOUND && marks.command(code) == marks.command(name)).then_some(())?;
        let mut modes = 0;
        for (mode, reading) in differing {
            modes |= (reading.part == name && reading.whole == code).then_some(1_u32 << mode)?;
        }
        let (key, ignores_case) = (KeywordKey::at(&word.text, 0, word.text.len()), word.ignores_case);
        // Long words may share a key, so the textbook scanner tells what they are.
        let code = if word.text.len() < KeywordKey::LEN { code } else { Code::NONE };
        let slot = KeywordSlot { key, ignores_case, modes, code };
        let known = self.slots.entry(if self.folds { key.folded() } else { key }).or_insert(slot);
        known.modes |= modes;
        (*known == KeywordSlot { modes: known.modes, ..slot }).then_some(())
    }
}
