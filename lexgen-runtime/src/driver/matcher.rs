//! Chooses how to find each match. All it holds is a cache: dropping it changes no token.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use crate::format::{Code, ModeId, StateId, Tables};
use crate::lanes::{Engine, HEAD_START, Lanes, Offer};
#[cfg(feature = "alloc")]
use crate::scan::Scanner;
use crate::scan::{Effort, Input, Match, Miss, Origin, Outcome, Textbook, backtracking, direct, format_1};

/// After a jump back of more than this, the lanes are asked again whether to wait.
const FAR_BACK: usize = 4096;

/// The caches of a lexer. It knows no token type and borrows nothing, and a new one is a few words.
///
/// Each call is taken to start where the last match ended, unless [`Self::note_move`] says otherwise.
pub struct Matcher {
    lanes: Lanes,
    /// Before this offset the direct scanner runs with no questions asked.
    gate: usize,
    engine: Engine,
    textbook: Textbook<StateId>,
    /// What only the slow paths need.
    reserve: Option<Reserve>,
}

#[derive(Default)]
struct Reserve {
    effort: Effort,
    /// The match of an action that a stream has undone.
    undone: Option<(Origin, Match)>,
    #[cfg(feature = "alloc")]
    lazy: Option<Box<dyn Scanner>>,
}

impl Default for Matcher {
    /// A matcher for any input and offset.
    #[inline(always)]
    fn default() -> Self {
        Self {
            lanes: Lanes::new(),
            gate: 0,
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
        // This may be a byte-order mark.
        let is_plain = offset > 0 || input.bytes.first() != Some(&0xEF);
        Self { gate: if is_plain { offset + HEAD_START } else { 0 }, ..Self::default() }
    }

    /// A matcher that takes its states from `scanner`, and only the rules and modes from the tables.
    #[cfg(feature = "alloc")]
    pub fn lazy(scanner: Box<dyn Scanner>) -> Self {
        Self { reserve: Some(Reserve { lazy: Some(scanner), ..Reserve::default() }), ..Self::default() }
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
        if matches!(engine, Engine::Textbook | Engine::Backtracking | Engine::Eager) {
            self.gate = 0;
        }
    }

    /// Whether it holds a record of failed scans, without which lexing this text may be quadratic.
    #[inline]
    pub fn has_record(&self) -> bool {
        self.textbook.has_record()
    }

    /// The steps of all scans but the direct ones, which read their own token and one character.
    pub fn steps(&self) -> u64 {
        self.reserve.as_ref().map_or(0, |reserve| reserve.effort.steps)
    }

    /// How far those scans have read since the last call.
    #[cfg(feature = "alloc")]
    pub(crate) fn take_reach(&mut self) -> usize {
        self.reserve.as_mut().map_or(0, |reserve| core::mem::take(&mut reserve.effort.reach))
    }

    /// Says that the next call starts elsewhere, though not before the last match.
    #[inline(always)]
    pub fn note_move(&mut self) {
        self.lanes.close();
    }

    /// Says that the next call starts at `offset`, which may be anywhere.
    #[inline]
    pub fn note_jump(&mut self, from: usize, offset: usize) {
        self.lanes.close();
        self.note_step_back(if offset + FAR_BACK < from { 0 } else { offset });
    }

    /// The direct scanner knows neither of a byte-order mark nor of the record of failures.
    #[inline]
    pub(crate) fn note_step_back(&mut self, offset: usize) {
        if offset <= self.textbook.horizon() {
            self.gate = 0;
        }
    }

    /// Closes the tape while the lexer stands before a peeked match.
    #[inline(always)]
    pub(crate) fn pause(&mut self) {
        self.lanes.pause();
    }

    /// Opens it again after that match, unless it has been used or closed since.
    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        self.lanes.resume();
    }

    /// Says that a stream may have more input, or its caller other wishes, than at the last call.
    #[cfg(feature = "alloc")]
    pub(crate) fn note_poll(&mut self) {
        self.gate = 0;
    }

    /// Keeps a match that a stream will ask for again.
    #[cfg(feature = "alloc")]
    pub(crate) fn remember(&mut self, origin: Origin, found: Match) {
        self.gate = 0;
        self.reserve.get_or_insert_default().undone = Some((origin, found));
    }

    /// Follows a stream that dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, len: usize) {
        self.lanes.shift(len);
        self.gate = 0;
        self.textbook.shift(len);
        if let Some(reserve) = &mut self.reserve {
            reserve.lazy.iter_mut().for_each(|lazy| lazy.shift(len));
            (reserve.effort.reach, reserve.undone) = (reserve.effort.reach.saturating_sub(len), None);
        }
    }

    /// The next entry on the tape. It is the next match if its code is one of the grammar's.
    #[inline(always)]
    pub fn waiting(&self, mode: ModeId) -> Option<Match> {
        self.lanes.waiting(mode)
    }

    /// Takes the [waiting](Self::waiting) match.
    #[inline(always)]
    pub fn pass(&mut self) {
        self.lanes.pass();
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn lanes(&mut self) -> &mut Lanes {
        &mut self.lanes
    }

    /// The next match from `offset` on, past any plain skips, if the tape or the direct scanner has it.
    ///
    /// Otherwise the match is empty, at the end of some of the skips, and [`Self::find_slowly`] must go
    /// on from there. Its code is then [`Code::NONE`], or [`Code::FAIL`] if that would find no match.
    #[inline(always)]
    pub fn find_quickly(&mut self, input: &Input<'_>, offset: usize, mode: ModeId) -> Match {
        if let Some(fused) = input.tables.fused() {
            if offset < self.gate {
                return direct::find(fused, input, offset, mode);
            }
            if let Some(found) = self.lanes.waiting(mode).filter(|found| found.code < fused.codes()) {
                self.lanes.pass();
                return found;
            }
        }
        Match { code: Code::NONE, start: offset, end: offset }
    }

    /// The next match from `offset` on, which is inside the input. It may be a plain skip.
    #[inline(never)]
    pub fn find_slowly(&mut self, input: &Input<'_>, offset: usize, mode: ModeId) -> Outcome {
        let reserve = self.reserve.get_or_insert_default();
        let (textbook, effort) = (&mut self.textbook, &mut reserve.effort);
        self.lanes.close();
        if let Some((_, found)) = reserve.undone.take_if(|(origin, _)| *origin == Origin { offset, mode }) {
            return Ok(found);
        }
        #[cfg(feature = "alloc")]
        if let Some(lazy) = &mut reserve.lazy {
            return lazy.find(input, offset, mode, effort);
        }
        let limit = textbook.short_cut_limit(input, offset, mode).filter(|_| self.engine != Engine::Textbook);
        let outcome = limit.and_then(|limit| match input.tables {
            Tables::V1(tables) => format_1::find(tables, input, offset, limit, mode, effort).map(Ok),
            Tables::V2(tables) => {
                if offset >= self.gate {
                    let offer = match self.engine {
                        Engine::Plain => Offer::NotUntil(usize::MAX),
                        Engine::Backtracking => Offer::NotUntil(0),
                        engine => self.lanes.offer(tables.fused(), input, offset, mode, engine, effort),
                    };
                    self.gate = 0;
                    match offer {
                        Offer::Match(found) => return Some(Ok(found)),
                        Offer::NotUntil(gate) => self.gate = gate,
                    }
                }
                backtracking::find(tables.fused(), input, offset, limit, mode, effort)
            }
        });
        let outcome =
            outcome.unwrap_or_else(|| textbook.find(&mut input.tables.packed(), input, offset, mode, effort));
        // The direct scanner can neither consult the record of failures, nor resume a scan.
        if offset < textbook.horizon() || matches!(outcome, Err(Miss::Starved)) {
            self.gate = 0;
        }
        outcome
    }
}
