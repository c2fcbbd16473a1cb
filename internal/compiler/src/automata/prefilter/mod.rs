//! Builds the prefilter, which tells a search where a match may start.
//!
//! Its DFA reads the text backwards, and accepts wherever a prefix of some pattern starts. A DFA that read
//! forwards would find where a prefix ends, and would not know how far to go back. It may accept where no match
//! starts, since the scanner checks each candidate, but it never misses a match.

mod odds;
mod prefixes;
mod sieve;

use self::prefixes::{Cut, Prefixes};
pub(crate) use self::sieve::Sieve;
use super::classes::ByteClasses;
use super::closure::Keying;
use super::minimize::minimize;
use super::subset::determinize;
use super::{Dfa, Nfa, NfaState, Tag};
use crate::Limits;

/// The ways to cut the patterns to prefixes, the longest first. The first whose DFA is small enough is used.
const CUTS: [Cut; 8] = [
    Cut { before_class: 1e-9, anywhere: 1e-24, len: 48 },
    Cut { before_class: 1e-7, anywhere: 1e-15, len: 24 },
    Cut { before_class: 1e-4, anywhere: 1e-12, len: 12 },
    Cut { before_class: 1e-4, anywhere: 1e-7, len: 8 },
    Cut { before_class: 1e-3, anywhere: 3e-6, len: 8 },
    Cut { before_class: 1e-3, anywhere: 1e-4, len: 6 },
    Cut { before_class: 1e-3, anywhere: 1e-3, len: 3 },
    Cut { before_class: 1e-3, anywhere: 1e-3, len: 1 },
];

/// The DFA may have this many states, and [`STATES_PER_NODE`] more for each node of the prefixes.
const FREE_STATES: usize = 2_000;
const STATES_PER_NODE: usize = 8;
const MOST_STATES: usize = 30_000;
const WORK_PER_STATE: u64 = 1_500;

/// A larger table would lose more time to cache misses than shorter prefixes lose to false candidates.
const MOST_ENTRIES: usize = 1 << 20;

/// If this share of the bytes of a typical text are candidates by themselves, a prefilter would save nothing.
const DENSE: f64 = 0.8;

/// The DFA and the sieve for the patterns that begin at `start`, or `None` if they would not speed a search up.
/// The NFA must read bytes.
///
/// The DFA has two start states. The first is for reading back from the end of input. The second is for reading
/// back from any other position, and its answers are valid once it has read `overlap` bytes.
pub(crate) fn prefilter(nfa: &Nfa, start: NfaState, is_bytes: bool, overlap: usize) -> Option<(Dfa, Sieve)> {
    let (mut tried, odds) = (None, odds::Odds::new(is_bytes));
    let dfa = CUTS.iter().find_map(|&cut| {
        let prefixes = Prefixes::new(nfa, start, cut, &odds).merged();
        let is_new = tried.as_ref() != Some(&prefixes);
        is_new.then(|| reversed(tried.insert(prefixes), overlap)).flatten()
    })?;
    let is_match = |byte| dfa.run([byte]).is_some();
    let prefixes = tried.filter(|_| dfa.start().is_some() && odds.share_of_ascii(is_match) < DENSE)?;
    Some((dfa, sieve::sieve(&prefixes, &odds)))
}

fn reversed(prefixes: &Prefixes, overlap: usize) -> Option<Dfa> {
    let mut nfa = Nfa::new();
    let states: Vec<_> = prefixes.nodes.iter().map(|_| nfa.add_state()).collect();
    for (node, &from) in prefixes.reversed_nodes().iter().zip(&states) {
        node.edges.iter().for_each(|edge| nfa.add_edge(from, edge.first..=edge.last, states[edge.to.0]));
        node.epsilons.iter().for_each(|to| nfa.add_epsilon(from, states[to.0]));
    }
    // A prefix may end anywhere.
    let end = states[Prefixes::END.0];
    nfa.add_edge(end, 0..=u8::MAX, end);
    nfa.set_accept(states[prefixes.start.0], Tag(0));
    // The unread text after the position may complete any prefix that is long enough to reach it.
    let unfinished = prefixes.nodes_after(overlap).into_iter().map(|node| states[node.0]);
    let starts = [vec![end], unfinished.chain([end]).collect()];
    let max_states = (FREE_STATES + STATES_PER_NODE * states.len()).min(MOST_STATES);
    let limits =
        Limits { max_states, max_work: Some(WORK_PER_STATE * max_states as u64), ..Limits::default() };
    let dfa = minimize(&determinize(&nfa, &starts, Keying::ImportantStates, &limits).ok()?).dfa;
    (dfa.nodes.len() * ByteClasses::of_dfa(&dfa).samples.len() <= MOST_ENTRIES).then_some(dfa)
}
