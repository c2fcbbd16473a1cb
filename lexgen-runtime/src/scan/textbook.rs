//! The textbook's longest-match scanner. It handles the whole language, and stays linear.

use super::memo::Memo;
use super::{Automaton, Input, Match, Miss, Origin, Outcome};
use crate::format::{Code, ModeId, StateId, Test};

/// A scan that wastes fewer steps, its probes included, is not recorded. So ordinary input never
/// allocates for the record.
pub(super) const WORTH_RECORDING: usize = 128;

/// Nor is one that wastes fewer bytes. A probe need only waste this many, as one may run at every byte.
const LONG_OVERSHOOT: usize = 32;

/// How far a short cut may run where a scan has failed before. It cannot consult the record.
const SHORT_CUT_AFTER_FAILURE: usize = 48;

/// What the scans have cost, apart from those that read one character past their match and no more.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// How many bytes have been stepped over, for tests of growth.
    pub steps: u64,
    /// An offset past the start of the furthest character read. The end of input counts as one.
    pub reach: usize,
}

/// What the textbook scanner keeps from one match to the next.
pub struct Textbook<Key> {
    memo: Memo<Key>,
    suspended: Option<Suspended>,
}

/// The scan of a token and its probe, when a stream ran out of input under them.
#[derive(Clone, Copy)]
struct Suspended {
    origin: Origin,
    walks: [Option<Walk>; 2],
}

/// A scan under way. Lengths count from where it began.
#[derive(Clone, Copy)]
struct Walk {
    purpose: Purpose,
    state: StateId,
    len: usize,
    best: Code,
    best_len: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Token,
    Probe,
}

/// What the second run over a long scan writes down.
#[derive(Clone, Copy)]
struct Recording {
    from: usize,
    accepts: bool,
}

impl<Key: Ord + Clone> Default for Textbook<Key> {
    #[inline(always)]
    fn default() -> Self {
        Self { memo: Memo::new(), suspended: None }
    }
}

impl<Key: Ord + Clone> Textbook<Key> {
    /// A scanner for a clone of the lexer, which learns of the same failures.
    #[inline(always)]
    pub fn share(&self, input: &Input<'_>) -> Self {
        Self { memo: self.memo.share(input.bytes), suspended: None }
    }

    /// Whether [`Self::share`] would give more than a new scanner.
    #[inline(always)]
    pub(crate) fn is_shared(&self, input: &Input<'_>) -> bool {
        self.memo.is_shared(input.bytes)
    }

    /// Whether any scan is on record, or may be put there by a clone.
    #[inline(always)]
    pub(crate) fn has_record(&self) -> bool {
        self.memo.exists()
    }

    /// Before this offset, a scan may run into a failure that is on record.
    #[inline(always)]
    pub(crate) fn horizon(&self) -> usize {
        self.memo.horizon()
    }

    /// How far a short cut from `start` may read without making the lexer quadratic, if one may run at all.
    #[inline]
    pub fn short_cut_limit(&self, input: &Input<'_>, start: usize, mode: ModeId) -> Option<usize> {
        let limit = if start < self.horizon() { start + SHORT_CUT_AFTER_FAILURE } else { usize::MAX };
        let is_resumed = matches!(&self.suspended, Some(it) if it.origin == Origin { offset: start, mode });
        (!is_resumed).then_some(limit.min(input.bytes.len()))
    }

    /// Follows a stream that dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, len: usize) {
        self.memo.shift(len);
        if let Some(Suspended { origin, .. }) = &mut self.suspended {
            origin.offset = origin.offset.wrapping_sub(len);
        }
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
    ) -> Outcome {
        let origin = Origin { offset: start, mode };
        let walks = self.suspended.take().filter(|it| it.origin == origin).map_or([None; 2], |it| it.walks);
        let mut scan = Scan { dfa, input, origin, walks, memo: &mut self.memo, effort };
        let walk = scan
            .run(start, None)
            .inspect_err(|_| self.suspended = Some(Suspended { origin, walks: scan.walks }))?;
        // The generator refuses empty matches; forged tables must not hang the lexer with one.
        let found = Match { code: walk.best, start, end: start + walk.best_len };
        if walk.best_len > 0 { Ok(found) } else { Err(Miss::NoMatch) }
    }
}

struct Scan<'a, A: Automaton> {
    dfa: &'a mut A,
    input: &'a Input<'a>,
    origin: Origin,
    /// Those to resume, by purpose.
    walks: [Option<Walk>; 2],
    memo: &'a mut Memo<A::Key>,
    effort: &'a mut Effort,
}

impl<A: Automaton> Scan<'_, A> {
    /// Runs or resumes the scan of the token, or of the probe of `fork`. It runs again for the record
    /// if it was long and may be repeated: recording on the way would cost memory for every long token.
    #[inline(never)]
    fn run(&mut self, start: usize, fork: Option<StateId>) -> Result<Walk, Miss> {
        let (purpose, steps_before) = (fork.map_or(Purpose::Token, |_| Purpose::Probe), self.effort.steps);
        let mut walk = self.walks[purpose as usize].take().unwrap_or_else(|| self.begin(fork));
        self.walk(start, &mut walk, None).inspect_err(|_| self.walks[purpose as usize] = Some(walk))?;
        let consumed = if purpose == Purpose::Token { walk.best_len } else { 0 };
        // A resumed scan has taken steps before this call.
        let steps = (self.effort.steps - steps_before).max(walk.len as u64);
        let is_costly = purpose == Purpose::Probe || steps >= (consumed + WORTH_RECORDING) as u64;
        if Memo::<A::Key>::IS_KEPT && is_costly && walk.len - consumed >= LONG_OVERSHOOT {
            // A probe starts ahead of its token, and later tokens still need what lies between.
            self.memo.open(self.input.bytes, self.origin.offset..start + walk.len, self.effort.reach);
            let accepts = purpose == Purpose::Probe && walk.best != Code::NONE;
            let mut again = self.begin(fork);
            self.walk(start, &mut again, Some(Recording { from: start + consumed + 1, accepts }))?;
        }
        Ok(walk)
    }

    fn begin(&mut self, fork: Option<StateId>) -> Walk {
        let (purpose, state) = match fork {
            Some(fork) => (Purpose::Probe, self.dfa.probe(fork)),
            None => (Purpose::Token, self.dfa.start(self.origin.mode)),
        };
        Walk { purpose, state, len: 0, best: Code::NONE, best_len: 0 }
    }

    /// The textbook loop: step until the dead state, and remember the last accepting state.
    #[inline(never)]
    fn walk(&mut self, start: usize, walk: &mut Walk, recording: Option<Recording>) -> Result<(), Miss> {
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
                let is_certain = self.input.is_complete || self.dfa.is_last(walk.state);
                return if is_certain { Ok(()) } else { Err(Miss::Starved) };
            }
            let len;
            (walk.state, len) = self.dfa.step(walk.state, rest);
            walk.len += len;
            self.effort.steps += len as u64;
            let stretch = self.memo.stretch(at + len);
            if at < self.memo.horizon() && stretch != self.memo.stretch(at) && walk.state != StateId::DEAD {
                let key = self.dfa.key(walk.state);
                if let Some(accepts) = self.memo.get(&key, stretch) {
                    walk.best = if accepts { Code::FOUND } else { walk.best };
                    self.effort.reach = self.effort.reach.max(self.memo.reach());
                    break;
                }
                if let Some(Recording { accepts, .. }) = recording.filter(|it| at + len >= it.from) {
                    self.memo.insert(key, stretch, accepts);
                }
            }
        }
        Ok(())
    }

    /// Leads a walk from a fork to a state that is none. Only forged tables have a cycle of forks,
    /// or a probe within a probe.
    fn take_forks(&mut self, walk: &mut Walk, at: usize) -> Result<(), Miss> {
        for _ in 0..self.dfa.max_forks() {
            let holds = match self.dfa.test(walk.state) {
                Test::Look(look) => {
                    // Under `bytes`, an edit may fall inside the character that is looked at.
                    let width = if look.is_unicode() { crate::source::MAX_CHAR_LEN } else { 1 };
                    self.effort.reach = self.effort.reach.max(at + width);
                    self.input.holds(look, at)?
                }
                Test::Probe if walk.purpose == Purpose::Probe => break,
                Test::Probe => {
                    walk.state = self.dfa.hold(walk.state);
                    self.run(at, Some(walk.state))?.best != Code::NONE
                }
            };
            walk.state = self.dfa.branch(walk.state, holds);
            if self.dfa.code(walk.state) != Code::FORK {
                return Ok(());
            }
        }
        walk.state = StateId::DEAD;
        Ok(())
    }
}
