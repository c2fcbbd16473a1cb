//! Finds the factors of all rules in one pass, with an unanchored lazy DFA.
//!
//! For plain literals this is the Aho-Corasick automaton. A factor has a bounded length, so a run may begin anywhere,
//! and several parts of the text are read at once to hide the time that each load takes.

use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::automata::interner::Interner;

use crate::RuleId;
use crate::byte_set::{ByteSet, classes_of};
use crate::shape::Shape;

const LANES: usize = 8;

/// The most bytes that a lane reads before the hits are reported and the size of the cache is checked.
const LANE_LEN: usize = 2048;

/// Set in a transition to a state in which a factor ends.
const HIT: u32 = 1 << 31;

/// A transition that is not built yet. It has the bit [`HIT`], so that one test notices both.
const UNKNOWN: u32 = u32::MAX;

/// The NFA of all factors. The first states, one for each rule, say that its factor has ended.
pub struct Factors {
    rules: u32,
    states: Vec<NfaState>,
    classes: ByteClasses,
    /// The sets of states that the first byte of a factor can lead to, and the number of that set for each class.
    entries: Interner,
    entry_of_class: Vec<u32>,
    longest: usize,
}

#[derive(Clone, Default)]
struct NfaState {
    reads: ByteSet,
    next: Vec<u32>,
}

impl Factors {
    /// There is one factor for each rule.
    pub fn new(factors: &[Shape]) -> Self {
        let mut states = vec![NfaState::default(); factors.len()];
        let starts: Vec<_> =
            (0..).zip(factors).flat_map(|(rule, it)| add(&mut states, it, vec![rule])).collect();
        let classes = classes_of(states.iter().map(|state| state.reads));
        let mut entries = Interner::default();
        let entry = |&byte: &u8| entries.intern(&successors(&states, &starts, byte));
        let entry_of_class = classes.samples.iter().map(entry).collect();
        let longest = factors.iter().map(|factor| factor.extent().max).max().unwrap_or(0);
        Self { rules: factors.len() as u32, states, classes, entries, entry_of_class, longest }
    }

    /// The part of a sorted set of states that stands for rules.
    fn ended<'s>(&self, states: &'s [u32]) -> &'s [u32] {
        &states[..states.partition_point(|&state| state < self.rules)]
    }
}

/// Adds the states of a factor that go on to `next`, and returns those in which it starts.
fn add(states: &mut Vec<NfaState>, factor: &Shape, next: Vec<u32>) -> Vec<u32> {
    match factor {
        &Shape::Byte(reads) => {
            states.push(NfaState { reads, next });
            vec![states.len() as u32 - 1]
        }
        Shape::Sequence(parts) => parts.iter().rev().fold(next, |next, part| add(states, part, next)),
        Shape::Choice(choices) => {
            sorted(choices.iter().flat_map(|it| add(states, it, next.clone())).collect())
        }
        Shape::Repeat { .. } => unreachable!("a factor has its repetitions written out"),
    }
}

fn successors<'s>(states: &[NfaState], from: impl IntoIterator<Item = &'s u32>, byte: u8) -> Vec<u32> {
    let readers = from.into_iter().map(|&it| &states[it as usize]).filter(|it| it.reads.contains(byte));
    sorted(readers.flat_map(|state| &state.next).copied().collect())
}

fn sorted(mut states: Vec<u32>) -> Vec<u32> {
    states.sort_unstable();
    states.dedup();
    states
}

/// The lazy DFA for one set of [`Factors`]. A state is the offset of its row, and the start state comes first.
#[derive(Default)]
pub struct Finder {
    /// A row has a transition for each class, and then the number of its key.
    table: Vec<u32>,
    /// The number of an entry, and then the other NFA states. With many factors, the entries are the largest part of a
    /// state by far, so they are not copied into it.
    keys: Interner,
    hits: [Vec<Hit>; LANES],
}

struct Hit {
    end: usize,
    state: u32,
}

impl Finder {
    /// Reports each end of a rule's factor in `text`, in order.
    pub fn scan(
        &mut self,
        factors: &Factors,
        capacity: usize,
        text: &[u8],
        mut report: impl FnMut(RuleId, usize),
    ) {
        let (overlap, mut done) = (factors.longest, 0);
        while done < text.len() {
            // The offsets of rows must stay below `HIT`.
            if self.table.is_empty()
                || self.keys.bytes() + size_of_val(&self.table[..]) > capacity.min(1 << 30)
            {
                self.table.clear();
                self.keys.clear();
                self.state_for(factors, &[]);
            }
            let start = done.saturating_sub(overlap);
            let lane_len = LANE_LEN.min((text.len() - start + (LANES - 1) * overlap) / LANES);
            done = if lane_len > 4 * overlap {
                self.read_lanes::<LANES>(factors, text, start, lane_len, done)
            } else {
                self.read_lanes::<1>(factors, text, start, text.len() - start, done)
            };
            for Hit { end, state } in self.hits.iter_mut().flat_map(|hits| hits.drain(..)) {
                let key = self.keys.get(self.table[state as usize + factors.classes.len()]);
                let rules = factors.ended(factors.entries.get(key[0])).iter().chain(factors.ended(&key[1..]));
                rules.for_each(|&rule| report(RuleId(rule), end));
            }
        }
    }

    /// Reads `N` overlapping lanes of `len` bytes from `start` on, notes the hits after `done`, and returns their end.
    fn read_lanes<const N: usize>(
        &mut self,
        factors: &Factors,
        text: &[u8],
        start: usize,
        len: usize,
        done: usize,
    ) -> usize {
        let starts: [usize; N] =
            std::array::from_fn(|lane| start + lane * len.saturating_sub(factors.longest));
        let (lanes, mut states, mut at) = (starts.map(|start| &text[start..][..len]), [0; N], 0);
        loop {
            (states, at) = follow_known(&self.table, &factors.classes.of, lanes, states, at);
            if at == len {
                return starts[N - 1] + len;
            }
            for (lane, state) in states.iter_mut().enumerate() {
                let (next, end) = (self.step(factors, *state, lanes[lane][at]), starts[lane] + at + 1);
                *state = next & !HIT;
                if next & HIT != 0 && end > if lane == 0 { done } else { starts[lane - 1] + len } {
                    self.hits[lane].push(Hit { end, state: *state });
                }
            }
            at += 1;
        }
    }

    #[inline]
    fn step(&mut self, factors: &Factors, state: u32, byte: u8) -> u32 {
        let slot = state as usize + factors.classes.class(byte);
        if self.table[slot] == UNKNOWN {
            self.table[slot] = self.build_transition(factors, state, byte);
        }
        self.table[slot]
    }

    #[cold]
    fn build_transition(&mut self, factors: &Factors, state: u32, byte: u8) -> u32 {
        let mut key = match self.keys.get(self.table[state as usize + factors.classes.len()]) {
            [] => Vec::new(),
            [entry, others @ ..] => {
                successors(&factors.states, factors.entries.get(*entry).iter().chain(others), byte)
            }
        };
        let entry = factors.entry_of_class[factors.classes.class(byte)];
        let is_hit = !factors.ended(&key).is_empty() || !factors.ended(factors.entries.get(entry)).is_empty();
        key.insert(0, entry);
        self.state_for(factors, &key) | if is_hit { HIT } else { 0 }
    }

    fn state_for(&mut self, factors: &Factors, key: &[u32]) -> u32 {
        let number = self.keys.intern(key);
        let row = number as usize * (factors.classes.len() + 1);
        if row == self.table.len() {
            self.table.resize(row + factors.classes.len(), UNKNOWN);
            self.table.push(number);
        }
        row as u32
    }
}

/// Steps all lanes from `at` on, and stops before one of them would hit or need a new transition.
#[inline(never)]
fn follow_known<const N: usize>(
    table: &[u32],
    classes: &[u8; 256],
    lanes: [&[u8]; N],
    mut states: [u32; N],
    mut at: usize,
) -> ([u32; N], usize) {
    let len = lanes[0].len();
    let lanes = lanes.map(|lane| &lane[..len]);
    while at < len {
        let (mut next, mut any) = (states, 0);
        for lane in 0..N {
            next[lane] = table[states[lane] as usize + usize::from(classes[usize::from(lanes[lane][at])])];
            any |= next[lane];
        }
        if any & HIT != 0 {
            break;
        }
        (states, at) = (next, at + 1);
    }
    (states, at)
}
