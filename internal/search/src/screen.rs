//! Rules out many candidates of one rule with a single scan.
//!
//! A gap before a factor gives a candidate for each of its bytes, and an attempt at each would count its way through
//! the gap anew. A rule's *screen* is an unanchored DFA for its shape, in which wide repetitions have no upper limit.
//! So it does not count, has few states, and follows all candidates at once.

use lexgen_compiler::automata::dfa::Label;
use lexgen_compiler::automata::{LazyDfa, Nfa, NfaState, Tag};

use crate::RuleId;
use crate::automaton::lazy_dfa;
use crate::shape::Shape;

/// A repetition with this many optional copies becomes a loop.
const WIDE: usize = 8;

pub enum Verdict {
    /// No match starts from the first candidate up to this offset.
    ClearUntil(usize),
    /// There may be a match. The scan has read up to this offset.
    UnsureUntil(usize),
}

/// The screens that have been needed so far.
#[derive(Default)]
pub struct Screens {
    rules: Vec<Screen>,
    bytes: usize,
}

/// Where a rule mostly matches, its screen is only more work. So it rests for longer each time that it is unsure.
#[derive(Default)]
struct Screen {
    dfa: Option<Box<LazyDfa>>,
    /// Doubles with each unsure verdict in a row, and sets the length of the next rest.
    doubt: u8,
    /// How many stretches will pass without a scan.
    rest: u8,
}

/// The candidates of a rule from `first` to `last`, in a block of text.
pub struct Stretch<'t> {
    pub text: &'t [u8],
    /// Whether the input ends with the block.
    pub is_last: bool,
    pub first: usize,
    pub last: usize,
}

impl Screens {
    /// All screens together take about `capacity` bytes.
    pub fn judge(&mut self, rule: RuleId, shape: &Shape, capacity: usize, stretch: &Stretch<'_>) -> Verdict {
        if self.bytes > capacity {
            self.rules.iter_mut().for_each(|screen| screen.dfa = None);
            self.bytes = 0;
        }
        self.rules.resize_with(self.rules.len().max(rule.index() + 1), Screen::default);
        let Screen { dfa, doubt, rest } = &mut self.rules[rule.index()];
        if *rest > 0 {
            *rest -= 1;
            return Verdict::UnsureUntil(stretch.first);
        }
        let dfa = dfa.get_or_insert_with(|| Box::new(lazy_dfa(nfa_of(shape), capacity)));
        self.bytes -= dfa.cache_bytes();
        let verdict = scan(dfa, stretch);
        self.bytes += dfa.cache_bytes();
        *doubt = if let Verdict::ClearUntil(_) = verdict { 0 } else { doubt.saturating_mul(2) | 1 };
        *rest = *doubt / 4;
        verdict
    }
}

fn scan(dfa: &mut LazyDfa, &Stretch { text, is_last, first, last }: &Stretch<'_>) -> Verdict {
    let mut state = dfa.first_state();
    for (at, &byte) in text.iter().enumerate().skip(first) {
        state = dfa.step(state, byte);
        if dfa.label(state) != Label::Pass {
            return Verdict::UnsureUntil(at + 1);
        }
        // The start state is always a member. If it is the only one, every thread has died.
        if at >= last && dfa.key(state).members().nth(1).is_none() {
            return Verdict::ClearUntil(at + 1);
        }
    }
    if is_last { Verdict::ClearUntil(text.len()) } else { Verdict::UnsureUntil(text.len()) }
}

fn nfa_of(shape: &Shape) -> Nfa {
    let mut nfa = Nfa::new();
    let (start, body) = (nfa.add_state(), nfa.add_state());
    let end = add(&mut nfa, shape, body);
    nfa.set_accept(end, Tag(0));
    // The first edges are copied, so that a thread in a leading loop differs from one that has yet to start.
    let firsts = nfa.epsilon_closure(&[body]).into_iter().flat_map(|it| nfa.nodes[it.index()].edges.clone());
    nfa.nodes[start.index()].edges = firsts.collect();
    nfa.add_edge(start, 0..=u8::MAX, start);
    nfa.add_start(start);
    nfa
}

/// Adds the states of a shape after `from`, and returns the one in which it ends. No edge leads back to `from`.
fn add(nfa: &mut Nfa, shape: &Shape, from: NfaState) -> NfaState {
    match *shape {
        Shape::Byte(bytes) => {
            let to = nfa.add_state();
            bytes.ranges().for_each(|range| nfa.add_edge(from, range, to));
            to
        }
        Shape::Sequence(ref parts) => parts.iter().fold(from, |from, part| add(nfa, part, from)),
        Shape::Choice(ref choices) => {
            let to = nfa.add_state();
            for choice in choices {
                let end = add(nfa, choice, from);
                nfa.add_epsilon(end, to);
            }
            to
        }
        Shape::Repeat { ref body, min, max } if max - min < WIDE => {
            let (mut at, to) = (from, nfa.add_state());
            for copy in 0..max {
                if copy >= min {
                    nfa.add_epsilon(at, to);
                }
                at = add(nfa, body, at);
            }
            nfa.add_epsilon(at, to);
            to
        }
        Shape::Repeat { ref body, min, .. } => {
            // The last copy that is required is the loop, so that nested loops do not double the size.
            let before = (1..min).fold(from, |from, _| add(nfa, body, from));
            let (head, to) = (nfa.add_state(), nfa.add_state());
            let end = add(nfa, body, head);
            [(before, head), (end, head), (end, to)]
                .into_iter()
                .for_each(|(from, to)| nfa.add_epsilon(from, to));
            if min == 0 {
                nfa.add_epsilon(before, to);
            }
            to
        }
    }
}
