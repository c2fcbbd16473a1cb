//! Stores the prefilters of a search.

use lexgen_format::Prefilter;

use crate::Grammar;
use crate::automata::classes::ByteClasses;
use crate::automata::prefilter::{Sieve, prefilter};
use crate::automata::thompson::Thompson;
use crate::automata::{Dfa, DfaState, Nfa, Tag};

/// Once the section has this many bytes, further modes go without.
const MOST_BYTES: usize = 8 << 20;

/// The section `prefilters`, which is empty unless some mode of a search has one.
pub(super) fn section(grammar: &Grammar) -> Vec<u8> {
    let Some(nfa) = grammar.is_search.then(|| patterns_in_bytes(grammar)).flatten() else {
        return Vec::new();
    };
    let mut section = vec![0; 4 * nfa.starts.len()];
    for (mode, &start) in nfa.starts.iter().enumerate() {
        let offset = section.len();
        if offset < MOST_BYTES
            && let Some((dfa, sieve)) = prefilter(&nfa, start, grammar.is_bytes, Prefilter::OVERLAP)
            && let Some(record) = encode(&dfa, &sieve)
        {
            section[4 * mode..][..4].copy_from_slice(&(offset as u32).to_le_bytes());
            section.extend(record);
        }
    }
    if section.len() > 4 * nfa.starts.len() { section } else { Vec::new() }
}

/// The patterns without their contexts, with a start for each mode. Past its limit, the search goes unfiltered.
fn patterns_in_bytes(grammar: &Grammar) -> Option<Nfa> {
    let mut builder = Thompson::new(&grammar.patterns, grammar.limits.max_nfa_states);
    let starts: Vec<_> = grammar.modes.iter().map(|_| builder.nfa.add_state()).collect();
    for (mode, &start) in grammar.modes.iter().zip(&starts) {
        mode.parent.iter().for_each(|parent| builder.nfa.add_epsilon(start, starts[usize::from(parent.0)]));
        for alternative in mode.rules.iter().flat_map(|&tag| &grammar.rule(tag).alternatives) {
            let pattern = builder.rule(alternative.pattern, None, Tag(0)).ok()?;
            builder.nfa.add_epsilon(start, pattern);
        }
    }
    Some(Nfa { starts, ..builder.nfa })
}

/// Each state keeps the thread that waits for a beginning, so none is dead.
fn encode(dfa: &Dfa, sieve: &Sieve) -> Option<Vec<u8>> {
    // Breadth first within each part, which keeps the common states of a column together.
    let (misses, hits): (Vec<_>, Vec<_>) = dfa.states().partition(|&state| dfa.accept(state).is_none());
    let (order, first) = ([&misses[..], &hits].concat(), Prefilter::HIT.checked_sub(misses.len() as u32)?);
    let mut numbers = vec![0; order.len()];
    (first..).zip(&order).for_each(|(number, state)| numbers[state.index()] = number);
    let number = |state: Option<DfaState>| Some(u16::try_from(numbers[state?.index()]).ok()?.to_le_bytes());
    let (classes, mut record) =
        (ByteClasses::of_dfa(dfa), [number(dfa.starts[0])?, number(dfa.starts[1])?].concat());
    record.extend(sieve.as_flattened().as_flattened());
    let column = |&class: &u8| (u32::from(class) * order.len() as u32).wrapping_sub(first);
    record.extend(classes.of.iter().map(column).flat_map(u32::to_le_bytes));
    for &byte in &classes.samples {
        for &state in &order {
            record.extend(number(dfa.next(state, byte))?);
        }
    }
    Some(record)
}
