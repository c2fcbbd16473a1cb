//! The textbook's longest-match scanner. It handles the whole language, and stays linear.
//!
//! It answers [`Code::NONE`] only where a stream has run out of input, and then takes that scan up again later.

use lexgen_format::{Code, MAX_CHAR_LEN, ModeId, StateId, Test};

use super::failures::Failures;
use super::{Automaton, MAX_WASTE};
use crate::input::{Input, Match};

/// A scan is recorded only if it wastes this many bytes. A token's scan must also waste [`MAX_WASTE`] steps,
/// those of its probes included, so ordinary input never pays for the record.
const LONG_OVERSHOOT: usize = 32;

/// A scan is recorded only where a step reaches or passes a multiple of this.
const STRIDE: u64 = 8;

/// How far a shortcut may read where scans have failed before. It cannot consult the record.
const SHORTCUT_NEAR_FAILURE: usize = 32;

/// A textbook scanner with an automaton of its own, in place of the one in the tables.
#[cfg(feature = "alloc")]
pub trait Scanner: Send + Sync + core::panic::UnwindSafe + core::panic::RefUnwindSafe {
    /// The longest match at `start`, which is inside the input. Plain skips may be passed first.
    fn find(&mut self, input: &Input<'_>, start: usize, mode: ModeId, effort: &mut Effort) -> Match;

    /// Another scanner for the same grammar and text.
    fn duplicate(&self) -> alloc::boxed::Box<dyn Scanner>;
}

/// What the scans have cost.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// How many bytes have been stepped over, for tests of growth.
    pub steps: u64,
    /// An offset past the start of the furthest character read. The end of input counts as one.
    pub reach: usize,
}

/// What the textbook scanner keeps from one match to the next.
pub struct Textbook<Key> {
    failures: Failures<Key>,
    /// Before this offset of the whole input, a scan may meet a failure that this scanner knows to be on record.
    horizon: u64,
    suspended: Option<Suspended>,
    /// Whether the last scan stopped at a failure on record. The next is then likely to do so too.
    has_met_failure: bool,
}

/// The scan of a token and that of its probe, when a stream ran out of input under them.
#[derive(Clone, Copy)]
struct Suspended {
    /// In the whole input.
    start: u64,
    mode: ModeId,
    walks: [Option<Walk>; 2],
}

/// A scan under way. Lengths count from where it began.
#[derive(Clone, Copy)]
struct Walk {
    is_probe: bool,
    state: StateId,
    len: usize,
    best: Code,
    best_len: usize,
}

/// What the second run over a long scan writes down, and from which offset on.
#[derive(Clone, Copy)]
struct Recording {
    from: usize,
    accepts: bool,
}

impl<Key> Default for Textbook<Key> {
    fn default() -> Self {
        Self { failures: Failures::new(), horizon: 0, suspended: None, has_met_failure: false }
    }
}

impl<Key: Ord> Textbook<Key> {
    /// A scanner for a clone of the lexer, which learns of the same failures.
    #[must_use]
    pub fn share(&self) -> Self {
        let mut failures = self.failures.share();
        let horizon = failures.with(|record| record.horizon).unwrap_or(0);
        Self { failures, horizon, suspended: None, has_met_failure: false }
    }

    /// The offset of the whole input up to which scans are known to have failed.
    pub(crate) fn horizon(&self) -> u64 {
        self.horizon
    }

    /// Whether a scan from this offset of the whole input might repeat a long one, which failed or is suspended.
    #[inline]
    pub(crate) fn may_repeat(&self, at: u64) -> bool {
        at < self.horizon || self.suspended.as_ref().is_some_and(|it| at <= it.start)
    }

    /// How far a shortcut from `start` may read without making the lexer quadratic, if one is worth running.
    #[inline]
    pub fn shortcut_limit(&self, input: &Input<'_>, start: usize, mode: ModeId) -> Option<usize> {
        let is_resumed =
            matches!(&self.suspended, Some(it) if (it.start, it.mode) == (input.absolute(start), mode));
        let limit =
            if self.may_repeat(input.absolute(start)) { start + SHORTCUT_NEAR_FAILURE } else { usize::MAX };
        (!is_resumed && !self.has_met_failure).then_some(limit.min(input.bytes.len()))
    }

    /// Starts a new record if no scan from this offset of the whole input on can meet the old one.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget_before(&mut self, at: u64) {
        if (1..=at).contains(&self.horizon) {
            (self.failures, self.horizon) = (Failures::new(), 0);
        }
    }

    /// Forgets a suspended scan, whose states mean nothing in other tables.
    #[inline]
    pub(crate) fn abandon(&mut self) {
        self.suspended = None;
    }

    /// The longest match at `start`.
    #[inline(never)]
    pub fn find<A: Automaton<Key = Key>>(
        &mut self,
        dfa: &mut A,
        input: &Input<'_>,
        start: usize,
        mode: ModeId,
        effort: &mut Effort,
    ) -> Match {
        let resumed = self.suspended.take().filter(|it| (it.start, it.mode) == (input.absolute(start), mode));
        self.has_met_failure = false;
        let walks = resumed.map_or([None; 2], |it| it.walks);
        let mut scan = Scan { dfa, input, mode, walks, textbook: self, effort };
        let Some(walk) = scan.run(start, None) else {
            self.suspended = Some(Suspended { start: input.absolute(start), mode, walks: scan.walks });
            return Match::untried(start);
        };
        // The generator refuses empty matches, and forged tables must not hang the lexer with one.
        match walk.best_len {
            0 => Match { code: Code::FAIL, start, end: start + 1 },
            len => Match { code: walk.best, start, end: start + len },
        }
    }
}

/// One call of [`Textbook::find`]. Its methods give `None` when a stream runs out of input.
struct Scan<'a, A: Automaton> {
    dfa: &'a mut A,
    input: &'a Input<'a>,
    mode: ModeId,
    /// The walks to resume: the token's, and then its probe's.
    walks: [Option<Walk>; 2],
    textbook: &'a mut Textbook<A::Key>,
    effort: &'a mut Effort,
}

impl<A: Automaton> Scan<'_, A> {
    /// Runs or resumes the scan of the token, or of the probe of `fork`. If it wastes much, it runs a second
    /// time for the record: recording on the first run would cost memory for every long token.
    #[inline(never)]
    fn run(&mut self, start: usize, fork: Option<StateId>) -> Option<Walk> {
        let (is_probe, steps_before) = (fork.is_some(), self.effort.steps);
        let mut walk = self.walks[usize::from(is_probe)].take().unwrap_or_else(|| self.begin(fork));
        if self.walk(start, &mut walk, None).is_none() {
            self.walks[usize::from(is_probe)] = Some(walk);
            return None;
        }
        let consumed = if is_probe { 0 } else { walk.best_len };
        // A resumed scan has taken steps before this call.
        let steps = (self.effort.steps - steps_before).max(walk.len as u64);
        let is_costly = is_probe || steps >= (consumed + MAX_WASTE) as u64;
        if cfg!(feature = "alloc") && is_costly && walk.len - consumed >= LONG_OVERSHOOT {
            let (base, end, reach) =
                (self.input.base, self.input.absolute(start + walk.len), self.effort.reach);
            let horizon = self.textbook.failures.with(|record| {
                record.cover(base, end);
                record.reach = record.reach.max(reach);
                record.horizon
            });
            self.textbook.horizon = horizon.unwrap_or(0);
            let recording =
                Recording { from: start + consumed + 1, accepts: is_probe && walk.best != Code::NONE };
            let mut again = self.begin(fork);
            self.walk(start, &mut again, Some(recording))?;
        }
        Some(walk)
    }

    fn begin(&mut self, fork: Option<StateId>) -> Walk {
        let state = match fork {
            Some(fork) => self.dfa.probe(fork),
            None => self.dfa.start(self.mode),
        };
        Walk { is_probe: fork.is_some(), state, len: 0, best: Code::NONE, best_len: 0 }
    }

    /// The textbook loop: step until the dead state, and remember the last accepting state.
    #[inline(never)]
    fn walk(&mut self, start: usize, walk: &mut Walk, recording: Option<Recording>) -> Option<()> {
        while walk.state != StateId::DEAD {
            let at = start + walk.len;
            let mut code = self.dfa.code(walk.state);
            if code == Code::FORK {
                self.take_forks(walk, at)?;
                code = self.dfa.code(walk.state);
            }
            if code != Code::NONE {
                (walk.best, walk.best_len) = (code, walk.len);
            }
            self.effort.reach = self.effort.reach.max(at + 1);
            let rest = &self.input.bytes[at..];
            if rest.is_empty() {
                return (self.input.is_complete || self.dfa.is_last(walk.state)).then_some(());
            }
            let len;
            (walk.state, len) = self.dfa.step(walk.state, rest);
            walk.len += len;
            self.effort.steps += len as u64;
            let after = self.input.absolute(at + len);
            if after % STRIDE < len as u64 && after <= self.textbook.horizon && walk.state != StateId::DEAD {
                let (key, learned) = (self.dfa.key(walk.state), recording.filter(|it| at + len >= it.from));
                let known = self.textbook.failures.with(|record| {
                    record
                        .look_up(key, after, learned.map(|it| it.accepts))
                        .map(|accepts| (accepts, record.reach))
                });
                if let Some((accepts, reach)) = known.flatten() {
                    walk.best = if accepts { Code::FOUND } else { walk.best };
                    self.effort.reach = self.effort.reach.max(reach);
                    self.textbook.has_met_failure = true;
                    break;
                }
            }
        }
        Some(())
    }

    /// Leads a walk from a fork to a state that is none. Only forged tables have a cycle of forks, or a probe
    /// within a probe.
    #[inline(never)]
    fn take_forks(&mut self, walk: &mut Walk, at: usize) -> Option<()> {
        for _ in 0..self.dfa.max_forks() {
            let holds = match self.dfa.test(walk.state) {
                Test::Look(look) => {
                    // Under `bytes`, an edit may fall inside the character that is looked at.
                    let width = if look.is_unicode() { MAX_CHAR_LEN } else { 1 };
                    self.effort.reach = self.effort.reach.max(at + width);
                    self.dfa.holds(self.input, look, at)?
                }
                Test::Probe if walk.is_probe => break,
                Test::Probe => {
                    walk.state = self.dfa.hold(walk.state);
                    self.run(at, Some(walk.state))?.best != Code::NONE
                }
            };
            walk.state = self.dfa.branch(walk.state, holds);
            if self.dfa.code(walk.state) != Code::FORK {
                return Some(());
            }
        }
        walk.state = StateId::DEAD;
        Some(())
    }
}
