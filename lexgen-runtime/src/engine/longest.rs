//! The plain longest-match scanner. It handles the whole language; every other path is a short cut
//! that gives up in its favour.

#[cfg(feature = "alloc")]
use super::memo::Memo;
use super::{Automaton, Input, Starved, StateId, Test};
use crate::tables::{Mark, ModeId};

/// A scan that wastes fewer steps, its probes included, is not recorded. So ordinary input never
/// allocates for the record.
const WORTH_RECORDING: u64 = 128;

/// Nor is one that wastes fewer bytes. A probe need only waste this many, as one may run at every byte.
const LONG_OVERSHOOT: usize = 32;

/// How far the quick scan may run where a scan has failed before. It cannot consult the record.
const QUICK_AFTER_FAILURE: usize = 16;

/// A match, measured from where its scan began.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub mark: Mark,
    pub len: usize,
}

#[derive(Default)]
pub(super) struct Longest {
    /// The end of the furthest byte that a full scan has read. The end of input counts as a byte.
    pub reach: usize,
    /// How many bytes have been stepped over, for tests of growth.
    pub steps: u64,
    /// The token scan and its probe, when a stream ran out of input under them.
    suspended: [Option<Walk>; 2],
    #[cfg(feature = "alloc")]
    memo: Memo,
    /// The furthest reach of a recorded scan, which a scan that stops at a record inherits.
    memo_reach: usize,
    token_start: usize,
}

/// A scan under way.
#[derive(Clone, Copy)]
struct Walk {
    purpose: Purpose,
    state: StateId,
    len: usize,
    best: Option<Found>,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Token,
    Probe,
}

/// What the second run over a long scan writes down.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
struct Recording {
    from: usize,
    accepts: bool,
}

impl Walk {
    fn new(purpose: Purpose, state: StateId) -> Self {
        Self { purpose, state, len: 0, best: None }
    }
}

impl Longest {
    /// The longest match at `start`, by the quick scan if that can tell.
    #[inline(always)]
    pub fn find<A: Automaton + ?Sized>(
        &mut self,
        dfa: &mut A,
        input: &Input<'_>,
        mode: ModeId,
        start: usize,
    ) -> Result<Option<Found>, Starved> {
        if !self.is_suspended() {
            let (mut text, mut complete) = (&input.bytes[start..], input.complete);
            if start < self.horizon() && text.len() > QUICK_AFTER_FAILURE {
                (text, complete) = (&text[..QUICK_AFTER_FAILURE], false);
            }
            let quick = dfa.quick(mode, text, complete);
            self.steps += quick.len as u64;
            if quick.mark != Mark::STUCK && quick.len > 0 {
                return Ok(Some(Found { mark: quick.mark, len: quick.len }));
            }
        }
        self.find_fully(dfa, input, mode, start)
    }

    #[inline(never)]
    pub fn find_fully<A: Automaton + ?Sized>(
        &mut self,
        dfa: &mut A,
        input: &Input<'_>,
        mode: ModeId,
        start: usize,
    ) -> Result<Option<Found>, Starved> {
        self.token_start = start;
        let found = self.scan(dfa, input, start, Purpose::Token, &|dfa| dfa.start(mode))?;
        // The generator refuses empty matches; hand-made tables must not hang the lexer with one.
        Ok(found.filter(|found| found.len > 0))
    }

    #[inline]
    pub fn is_suspended(&self) -> bool {
        self.suspended[Purpose::Token as usize].is_some()
    }

    /// Forgets a suspended scan, because the position or the mode changed under it.
    #[inline]
    pub fn abandon(&mut self) {
        self.suspended = [None; 2];
    }

    /// Follows a stream that dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, len: usize) {
        self.memo.shift(len);
        self.memo_reach = self.memo_reach.saturating_sub(len);
        self.reach = self.reach.saturating_sub(len);
    }

    #[inline]
    fn horizon(&self) -> usize {
        #[cfg(feature = "alloc")]
        return self.memo.horizon();
        #[cfg(not(feature = "alloc"))]
        return 0;
    }

    /// Runs or resumes one scan, and runs it again for the record if it was long and may be repeated.
    /// Recording on the way would cost memory for every long token.
    fn scan<A: Automaton + ?Sized>(
        &mut self,
        dfa: &mut A,
        input: &Input<'_>,
        start: usize,
        purpose: Purpose,
        first_state: &dyn Fn(&mut A) -> StateId,
    ) -> Result<Option<Found>, Starved> {
        let steps_before = self.steps;
        let resumed = self.suspended[purpose as usize].take();
        let mut walk = resumed.unwrap_or_else(|| Walk::new(purpose, first_state(dfa)));
        if let Err(starved) = self.walk(dfa, input, start, &mut walk, None) {
            self.suspended[purpose as usize] = Some(walk);
            return Err(starved);
        }
        let consumed = match (purpose, walk.best) {
            (Purpose::Token, Some(found)) => found.len,
            _ => 0,
        };
        // A resumed scan has taken steps before this call.
        let steps = (self.steps - steps_before).max(walk.len as u64);
        let is_costly = purpose == Purpose::Probe || steps - consumed as u64 >= WORTH_RECORDING;
        if cfg!(feature = "alloc") && is_costly && walk.len - consumed >= LONG_OVERSHOOT {
            // A probe starts ahead of its token, and later tokens still need what lies between.
            #[cfg(feature = "alloc")]
            self.memo.open_at(dfa, self.token_start);
            self.memo_reach = self.memo_reach.max(self.reach);
            let accepts = purpose == Purpose::Probe && walk.best.is_some();
            let recording = Recording { from: start + consumed + 1, accepts };
            let mut again = Walk::new(purpose, first_state(dfa));
            self.walk(dfa, input, start, &mut again, Some(recording))?;
        }
        Ok(walk.best)
    }

    /// The textbook loop: step until the dead state, and remember the last accepting state.
    fn walk<A: Automaton + ?Sized>(
        &mut self,
        dfa: &mut A,
        input: &Input<'_>,
        start: usize,
        walk: &mut Walk,
        recording: Option<Recording>,
    ) -> Result<(), Starved> {
        while walk.state != StateId::DEAD {
            let at = start + walk.len;
            if let Some(accepts) = self.recall(dfa, walk.state, at, recording) {
                if accepts {
                    walk.best = Some(Found { mark: Mark::FOUND, len: walk.len });
                }
                self.reach = self.reach.max(self.memo_reach);
                break;
            }
            let mut mark = dfa.mark(walk.state);
            if mark == Mark::FORK {
                self.take_forks(dfa, input, walk, at)?;
                mark = dfa.mark(walk.state);
            }
            if mark != Mark::NONE {
                walk.best = Some(Found { mark, len: walk.len });
            }
            let Some(&byte) = input.bytes.get(at) else {
                if !input.complete && !dfa.is_last(walk.state) {
                    return Err(Starved);
                }
                self.reach = self.reach.max(at + 1);
                break;
            };
            walk.state = dfa.step(walk.state, byte);
            walk.len += 1;
            self.steps += 1;
        }
        self.reach = self.reach.max(start + walk.len);
        Ok(())
    }

    /// Leads a walk from a fork to a state that is none. Only forged tables have a cycle of forks,
    /// or a probe within a probe.
    #[inline(never)]
    fn take_forks<A: Automaton + ?Sized>(
        &mut self,
        dfa: &mut A,
        input: &Input<'_>,
        walk: &mut Walk,
        at: usize,
    ) -> Result<(), Starved> {
        for _ in 0..dfa.max_forks() {
            let holds = match dfa.test(walk.state) {
                Test::Look(look) => {
                    self.reach = self.reach.max(at + look.reach());
                    look.holds_at(input, at)?
                }
                Test::Probe if walk.purpose == Purpose::Probe => break,
                Test::Probe => {
                    let fork = dfa.hold(walk.state);
                    walk.state = fork;
                    self.scan(dfa, input, at, Purpose::Probe, &|dfa| dfa.probe(fork))?.is_some()
                }
            };
            walk.state = dfa.branch(walk.state, holds);
            if dfa.mark(walk.state) != Mark::FORK {
                return Ok(());
            }
        }
        walk.state = StateId::DEAD;
        Ok(())
    }

    /// Whether the scan from here accepts anything, if that is on record.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    fn recall<A: Automaton + ?Sized>(
        &mut self,
        dfa: &mut A,
        state: StateId,
        at: usize,
        recording: Option<Recording>,
    ) -> Option<bool> {
        #[cfg(feature = "alloc")]
        {
            if let Some(accepts) = self.memo.get(dfa, state, at) {
                return Some(accepts);
            }
            if let Some(recording) = recording.filter(|recording| at >= recording.from) {
                self.memo.insert(dfa, state, at, recording.accepts);
            }
        }
        None
    }
}
