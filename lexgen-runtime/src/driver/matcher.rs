//! Chooses how to find each match. All it holds is a cache: dropping it changes no token.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use crate::format::{Code, ModeId, Rules, StateId, Tables};
use crate::lanes::{Engine, HEAD_START, Lanes, Offer};
#[cfg(feature = "alloc")]
use crate::prefilter::{Candidates, Haystack};
#[cfg(feature = "alloc")]
use crate::scan::Scanner;
use crate::scan::{
    Effort, Input, Match, MatchBits, Miss, Origin, Outcome, Textbook, backtracking, direct, format_1,
};

/// After a jump back of more than this, the lanes are asked again whether to wait.
const FAR_BACK: usize = 4096;

/// The caches of a lexer. It knows no token type and borrows nothing, and a new one is a few words.
///
/// Each call is taken to start where the last match ended, unless [`Self::note_move`] says otherwise.
pub struct Matcher {
    lanes: Lanes,
    /// Before this offset the direct scanner runs with no questions asked.
    gate: usize,
    /// The gate to come back to after a peek.
    paused_gate: usize,
    /// A match that was found and then not taken: one that was peeked at, or whose action a stream has undone.
    kept: Option<(Origin, MatchBits)>,
    engine: Engine,
    textbook: Textbook<StateId>,
    /// What only the slow paths need.
    reserve: Option<Reserve>,
}

#[derive(Default)]
struct Reserve {
    effort: Effort,
    #[cfg(feature = "alloc")]
    lazy: Option<Box<dyn Scanner>>,
    #[cfg(feature = "alloc")]
    candidates: Candidates,
}

impl Reserve {
    /// In a search with a prefilter for this mode, an offset before which no match starts.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn leap(&mut self, input: &Input<'_>, Origin { offset, mode }: Origin, engine: Engine) -> Option<usize> {
        let (leap, section) = input.fast.prefilters()?;
        if matches!(engine, Engine::Textbook | Engine::Plain) && self.lazy.is_none() {
            return None;
        }
        let Input { bytes, base, is_text, is_complete, .. } = *input;
        let text = Haystack { bytes, base, is_text, is_complete, widest: engine.widest() };
        leap(&mut self.candidates, section, &text, offset, mode.0)
    }

    #[cfg(not(feature = "alloc"))]
    fn leap(&mut self, _: &Input<'_>, _: Origin, _: Engine) -> Option<usize> {
        None
    }
}

impl Default for Matcher {
    /// A matcher for any input and offset.
    #[inline(always)]
    fn default() -> Self {
        Self {
            lanes: Lanes::new(),
            gate: 0,
            paused_gate: 0,
            kept: None,
            engine: Engine::Auto,
            textbook: Textbook::default(),
            reserve: None,
        }
    }
}

impl Matcher {
    /// A matcher for a lexer that stands at `offset`.
    #[inline(always)]
    pub fn new(input: &Input<'_>, offset: usize) -> Self {
        let (gate, lanes, textbook) = (Self::first_gate(input, offset), Lanes::new(), Textbook::default());
        Self { lanes, gate, paused_gate: 0, kept: None, engine: Engine::Auto, textbook, reserve: None }
    }

    #[inline(always)]
    fn first_gate(input: &Input<'_>, offset: usize) -> usize {
        // The direct scanner would try every byte of a search.
        #[cfg(feature = "alloc")]
        if input.fast.prefilters().is_some() {
            return 0;
        }
        // This may be a byte-order mark.
        if offset == 0 && input.bytes.first() == Some(&0xEF) { 0 } else { offset + HEAD_START }
    }

    /// A matcher that takes its states from `scanner`, and only the rules and modes from the tables.
    #[cfg(feature = "alloc")]
    pub fn lazy(scanner: Box<dyn Scanner>) -> Self {
        let reserve = Some(Reserve { lazy: Some(scanner), ..Reserve::default() });
        Self { reserve, engine: Engine::Textbook, ..Self::default() }
    }

    /// Whether a clone of the lexer has nothing to inherit, so that [`Self::restarted`] will do for it.
    #[inline(always)]
    pub fn is_plain(&self, input: &Input<'_>) -> bool {
        self.engine.may_scan_directly() && !self.textbook.is_shared(input)
    }

    /// A new matcher that takes the same paths.
    #[inline(always)]
    pub fn restarted(&self, input: &Input<'_>, offset: usize) -> Self {
        let gate = Self::first_gate(input, offset);
        let (lanes, textbook) = (Lanes::new(), Textbook::default());
        Self { lanes, gate, paused_gate: 0, kept: None, engine: self.engine, textbook, reserve: None }
    }

    /// A matcher for a clone of the lexer, which stands at `offset`.
    #[inline(always)]
    pub fn duplicate(&self, input: &Input<'_>, offset: usize) -> Self {
        let mut copy = Self { textbook: self.textbook.share(input), ..Self::new(input, offset) };
        if self.engine != Engine::Auto {
            copy.set_engine(self.engine);
        }
        if offset < copy.textbook.horizon() {
            copy.gate = 0;
        }
        #[cfg(feature = "alloc")]
        if let Some(Reserve { lazy: Some(lazy), .. }) = &self.reserve {
            (copy.gate, copy.reserve) =
                (0, Some(Reserve { lazy: Some(lazy.duplicate(Some(input))), ..Reserve::default() }));
        }
        copy
    }

    /// As [`Self::duplicate`], with a record of its own: a lexer far ahead would drop ours.
    #[cfg(feature = "rayon")]
    pub(crate) fn for_another_thread(&self, input: &Input<'_>, offset: usize) -> Self {
        let mut copy = Self::new(input, offset);
        if let Some(Reserve { lazy: Some(lazy), .. }) = &self.reserve {
            copy = Self::lazy(lazy.duplicate(None));
        }
        copy.set_engine(self.engine);
        copy
    }

    /// Limits the paths that it takes.
    #[inline]
    pub fn set_engine(&mut self, engine: Engine) {
        self.engine = engine;
        if !engine.may_scan_directly() {
            self.gate = 0;
        }
    }

    /// Whether it holds a record of failed scans, without which lexing this text may be quadratic.
    #[inline]
    pub fn has_record(&self) -> bool {
        self.textbook.has_record()
    }

    /// Before this offset it would ask the direct scanner first.
    #[inline]
    pub fn gate(&self) -> usize {
        self.gate
    }

    /// The steps of all scans but the direct ones, which read their own token and one character.
    pub fn steps(&self) -> u64 {
        let Some(reserve) = &self.reserve else { return 0 };
        let steps = reserve.effort.steps;
        #[cfg(feature = "alloc")]
        let steps = steps + reserve.candidates.steps();
        steps
    }

    /// Adds the steps of a pass over a match.
    #[cfg(feature = "alloc")]
    pub(crate) fn count_steps(&mut self, steps: usize) {
        self.reserve.get_or_insert_default().effort.steps += steps as u64;
    }

    /// How far those scans have read since the last call.
    #[cfg(feature = "alloc")]
    pub(crate) fn take_reach(&mut self) -> usize {
        let Some(Reserve { effort, candidates, .. }) = &mut self.reserve else { return 0 };
        core::mem::take(&mut effort.reach).max(candidates.take_reach())
    }

    /// Says that the next call starts elsewhere, though not before the last match.
    #[inline(always)]
    pub fn note_move(&mut self) {
        self.lanes.close();
    }

    /// Says that the next call starts at `offset`, which may be anywhere.
    #[inline]
    pub fn note_jump(&mut self, from: usize, offset: usize) {
        self.note_drop_of_peek(offset);
        self.lanes.close();
        if offset + FAR_BACK < from {
            self.gate = 0;
        }
    }

    /// Says that the next call starts at `offset`, and not after a match that was peeked at.
    #[inline]
    pub(crate) fn note_drop_of_peek(&mut self, offset: usize) {
        // The direct scanner knows neither of a byte-order mark nor of the record of failures.
        let gate = self.gate.max(core::mem::take(&mut self.paused_gate));
        self.gate = if offset > self.textbook.horizon() { gate } else { 0 };
    }

    /// Shuts both quick ways while the lexer stands before a peeked match.
    #[inline(always)]
    pub(crate) fn pause(&mut self) {
        self.lanes.pause();
        self.paused_gate = core::mem::take(&mut self.gate);
    }

    /// Opens them again after that match, unless anything has happened since.
    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        self.lanes.resume();
        self.gate = core::mem::take(&mut self.paused_gate);
    }

    /// Makes the next call take the slow way, on which nothing is taken for granted.
    #[inline(always)]
    pub(crate) fn shut(&mut self) {
        self.lanes.close();
        (self.gate, self.paused_gate) = (0, 0);
    }

    /// Keeps a match that a stream will ask for again.
    #[cfg(feature = "alloc")]
    pub(crate) fn remember(&mut self, origin: Origin, found: Match) {
        self.gate = 0;
        self.kept = Some((origin, found.into()));
    }

    /// Follows a stream that dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, len: usize) {
        self.lanes.shift(len);
        (self.gate, self.kept) = (0, None);
        self.textbook.shift(len);
        if let Some(reserve) = &mut self.reserve {
            reserve.lazy.iter_mut().for_each(|lazy| lazy.shift(len));
            reserve.effort.reach = reserve.effort.reach.saturating_sub(len);
        }
    }

    #[inline(always)]
    pub(crate) fn lanes(&mut self) -> &mut Lanes {
        &mut self.lanes
    }

    /// The next match from `offset` on, past any plain skips, if the tape or the direct scanner has it.
    ///
    /// Otherwise the match is empty, at the end of some of the skips, and [`Self::find_slowly`] must go
    /// on from there. Its code is then [`Code::NONE`], or [`Code::FAIL`] if that would find no match.
    #[inline(always)]
    pub fn find_quickly(&mut self, input: &Input<'_>, offset: usize, mode: ModeId) -> Match {
        let found = self.find_unchecked(input, offset, mode, &input.fast.rules());
        if found.code < input.fast.fused().codes() { found } else { found.or_nothing_at(offset) }
    }

    /// As [`Self::find_quickly`], but a code that is none of the grammar's must go through [`Match::or_nothing_at`].
    #[inline(always)]
    pub fn find_unchecked(
        &mut self,
        input: &Input<'_>,
        offset: usize,
        mode: ModeId,
        rules: &Rules<'_>,
    ) -> Match {
        match self.read_tape(mode, rules) {
            Some(found) => found,
            None => self.find_off_tape(input, offset, mode, rules),
        }
    }

    /// The first half of [`Self::find_unchecked`].
    #[inline(always)]
    pub(crate) fn read_tape(&mut self, mode: ModeId, rules: &Rules<'_>) -> Option<Match> {
        let found = self.lanes.waiting(mode, if rules.has_modes { Some(rules.stride) } else { None });
        if found.is_some() {
            self.lanes.pass();
        }
        found
    }

    /// The second half.
    #[inline(always)]
    pub(crate) fn find_off_tape(
        &mut self,
        input: &Input<'_>,
        offset: usize,
        mode: ModeId,
        rules: &Rules<'_>,
    ) -> Match {
        off_the_tape();
        if offset < self.gate
            && let Some(&byte) = input.bytes.get(offset)
        {
            if let Some(code) = rules.singles.get(mode, byte) {
                return Match { code, start: offset, end: offset + 1 };
            }
            return match self.kept {
                Some((origin, found)) if origin == (Origin { offset, mode }) => found.get(),
                _ => {
                    let cursor = self.lanes.cursor();
                    let found = direct::find(input, offset, mode).get();
                    self.lanes.restate(cursor);
                    found
                }
            };
        }
        Match { code: Code::NONE, start: offset, end: offset }
    }

    /// As [`Self::find_unchecked`], but the match stays the next.
    #[inline(always)]
    pub(crate) fn look(
        &mut self,
        input: &Input<'_>,
        offset: usize,
        mode: ModeId,
        rules: &Rules<'_>,
    ) -> Match {
        self.lanes.waiting(mode, rules.has_modes.then_some(rules.stride)).unwrap_or_else(|| {
            let found = self.find_unchecked(input, offset, mode, rules);
            if found.code < Code::FOUND {
                self.kept = Some((Origin { offset, mode }, found.into()));
            }
            found
        })
    }

    /// What the direct scanner is to format 2: the next match, which may be a plain skip, with no questions asked.
    #[inline(always)]
    pub(crate) fn find_in_format_1(&self, input: &Input<'_>, offset: usize, mode: ModeId) -> Option<Match> {
        let Tables::V1(tables) = input.tables else { return None };
        let is_plain = input.is_complete && !input.is_reach_tracked && self.engine.may_scan_directly();
        // This also leaves out offset 0, with its byte-order mark.
        (is_plain && offset > self.textbook.horizon()).then_some(())?;
        format_1::find(tables, input, offset, input.bytes.len(), mode, &mut Effort::default())
    }

    /// The next match from `offset` on, which is inside the input. It may be a plain skip.
    #[inline(always)]
    pub fn find_slowly(&mut self, input: &Input<'_>, offset: usize, mode: ModeId) -> Outcome {
        self.find_by_any_way(input, offset, mode).outcome()
    }

    #[inline(never)]
    fn find_by_any_way(&mut self, input: &Input<'_>, offset: usize, mode: ModeId) -> MatchBits {
        let reserve = self.reserve.get_or_insert_default();
        let origin = Origin { offset, mode };
        self.lanes.close();
        self.paused_gate = 0;
        if let Some((_, found)) = self.kept.take_if(|(kept, _)| *kept == origin) {
            return found;
        }
        let candidate = reserve.leap(input, origin, self.engine);
        if let Some(end) = candidate.filter(|&it| it > offset) {
            // The direct scanner gets this one try.
            let is_direct = self.engine.may_scan_directly() && end >= self.textbook.horizon();
            self.gate = if is_direct { end + 1 } else { 0 };
            return Match { code: Code::SKIP, start: offset, end }.into();
        }
        let effort = &mut reserve.effort;
        let limit = self.textbook.short_cut_limit(input, offset, mode);
        let found = match (limit.filter(|_| self.engine != Engine::Textbook), input.tables) {
            (Some(limit), Tables::V2(tables)) if tables.check_closed() => {
                // The lanes cannot leap.
                if offset >= self.gate && candidate.is_none() {
                    let offer = match self.engine {
                        Engine::Plain => Offer::NotUntil(usize::MAX),
                        Engine::Backtracking => Offer::NotUntil(0),
                        engine => self.lanes.offer(tables.fused(), input, offset, mode, engine, effort),
                    };
                    self.gate = 0;
                    match offer {
                        Offer::Match(found) => return found.into(),
                        // The direct scanner cannot consult the record of failures.
                        Offer::NotUntil(gate) if offset >= self.textbook.horizon() => self.gate = gate,
                        Offer::NotUntil(_) => {}
                    }
                }
                backtracking::find(input, offset, limit, mode, effort)
            }
            (Some(limit), Tables::V1(tables)) => {
                match format_1::find(tables, input, offset, limit, mode, effort) {
                    Some(found) => return found.into(),
                    None => MatchBits::empty(Code::NONE, offset),
                }
            }
            _ => MatchBits::empty(Code::NONE, offset),
        };
        if found.get().code != Code::NONE { found } else { self.find_by_textbook(input, origin) }
    }

    #[inline(never)]
    fn find_by_textbook(&mut self, input: &Input<'_>, Origin { offset, mode }: Origin) -> MatchBits {
        let reserve = self.reserve.get_or_insert_default();
        #[cfg(feature = "alloc")]
        if let Some(lazy) = &mut reserve.lazy {
            return MatchBits::of_outcome(lazy.find(input, offset, mode, &mut reserve.effort));
        }
        let outcome =
            self.textbook.find(&mut input.tables.packed(), input, offset, mode, &mut reserve.effort);
        // The direct scanner can neither consult the record of failures, nor resume a scan.
        if offset < self.textbook.horizon() || matches!(outcome, Err(Miss::Starved)) {
            self.gate = 0;
        }
        MatchBits::of_outcome(outcome)
    }
}

/// Keeps the way of the tape in one straight line, where a jump would cost a tenth of its time.
#[cold]
#[inline(always)]
fn off_the_tape() {}
