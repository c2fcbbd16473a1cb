//! Chooses how to find a match, and keeps what the lanes and the textbook scanner have learned.
//!
//! Dropping any of it changes no token. The record of failed scans is needed for linear time, though.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use lexgen_format::{Code, ModeId};

use super::slow::{Slot, Slow};
use crate::input::{BYTE_ORDER_MARK, Input, Match, PackedMatch};
use crate::lanes::{Answer, Cursor, Lanes};
use crate::scan::{TableDfa, fast, unoptimized};
use crate::tables::Tables;
use crate::{Engine, Features};

/// A lexer scans this many bytes before it first asks the lanes. Most that end sooner would never repay them.
const HEAD_START: usize = 512;

/// A lexer that has changed its tables mostly does so again within this many bytes.
const AFTER_CHANGE: usize = 4096;

/// The scan limit that sends every match the slow way. The next match that needs no special care gets a head start again.
pub(super) const BLOCKED: usize = 0;

/// The scan limit while the tape is being read: a match that it does not have next is looked for on it first.
const ASK_LANES: usize = 1;

pub(super) struct Caches {
    /// Before this offset the fast scanner runs with no questions asked. From there on the lanes are asked first.
    pub scan_limit: usize,
    pub lanes: Lanes,
    pub cursor: Cursor,
    slow: Slot,
    engine: Engine,
}

/// The scan limit of a new lexer. Only the slow way knows what to do about a byte-order mark.
#[inline(always)]
fn first_limit(text: &[u8], at: usize) -> usize {
    if at == 0 && !text.is_empty() && text[0] == BYTE_ORDER_MARK[0] { BLOCKED } else { at + HEAD_START }
}

impl Caches {
    #[inline(always)]
    pub fn new(text: &[u8], at: usize) -> Self {
        let (scan_limit, lanes, cursor) = (first_limit(text, at), Lanes::new(), Cursor::NOWHERE);
        Self { scan_limit, lanes, cursor, slow: Slot::default(), engine: Engine::Auto }
    }

    #[inline(always)]
    pub fn duplicate(&self, text: &[u8], at: usize) -> Self {
        let is_shared = self.engine != Engine::Auto || self.slow.is_worth_sharing();
        Self {
            scan_limit: if is_shared { BLOCKED } else { first_limit(text, at) },
            lanes: Lanes::new(),
            cursor: Cursor::NOWHERE,
            slow: if is_shared { self.slow.share() } else { Slot::default() },
            engine: self.engine,
        }
    }

    /// A move is no work done, so the lanes are not asked any sooner or later for it.
    #[inline(always)]
    pub fn follow_move(&mut self, from: usize, to: usize) {
        let may_repeat = || {
            self.slow.get().is_some_and(|slow| slow.textbook.may_repeat(slow.base.wrapping_add(to as u64)))
        };
        let is_blocked = self.scan_limit == BLOCKED || to == 0 || to < from && may_repeat();
        self.scan_limit =
            if is_blocked { BLOCKED } else { to.saturating_add(self.scan_limit.saturating_sub(from)) };
    }

    #[inline(always)]
    pub fn for_other_tables(self, at: usize) -> Self {
        let Self { scan_limit, mut lanes, mut cursor, mut slow, engine } = self;
        lanes.leave(&mut cursor);
        slow.get_mut().into_iter().for_each(|slow| slow.textbook.abandon());
        let scan_limit = if scan_limit == BLOCKED { BLOCKED } else { at + AFTER_CHANGE };
        Self { scan_limit, lanes, cursor: Cursor::NOWHERE, slow, engine }
    }

    #[inline]
    pub fn set_engine(&mut self, engine: Engine) {
        self.engine = engine;
        if matches!(engine, Engine::Textbook | Engine::Portable | Engine::Eager) {
            self.scan_limit = BLOCKED;
        }
    }

    pub fn steps(&self) -> u64 {
        #[cfg(feature = "alloc")]
        let of_slow = |slow: &Slow| slow.effort.steps + slow.candidates.steps();
        #[cfg(not(feature = "alloc"))]
        let of_slow = |slow: &Slow| slow.effort.steps;
        self.lanes.steps() + self.slow.get().map_or(0, of_slow)
    }

    /// The answer of `Matcher::find`, where its inlined part has got no further than `tried`.
    #[inline(never)]
    pub fn find(
        &mut self,
        features: &Features,
        input: &Input<'_>,
        tried: PackedMatch,
        mode: ModeId,
    ) -> PackedMatch {
        let mut found = tried.unpack();
        let is_before_mark = found.start == 0 && input.origin() > 0;
        if is_before_mark {
            found = Match::untried(input.origin());
        }
        loop {
            if found.is_untried() {
                found = self.try_shortcuts(features, input, found.start, mode);
            }
            if found.code == Code::NONE && found.start >= input.bytes.len() {
                found = Match::untried(found.start);
            } else if found.code == Code::NONE {
                found = self.ask_textbook(features, input, found, mode);
            }
            if found.code != Code::SKIP {
                break;
            }
            found = Match::untried(found.end);
        }
        // If the caller does not take this match, the next search must pass the byte-order mark again.
        if is_before_mark {
            self.scan_limit = BLOCKED;
        }
        found.pack()
    }

    /// The answer of the lanes if they are due, and otherwise that of the fast scanner. This also sets the scan limit.
    #[inline(always)]
    fn try_shortcuts(&mut self, features: &Features, input: &Input<'_>, at: usize, mode: ModeId) -> Match {
        let candidate = self.next_candidate(features, input, at, mode);
        if at < self.scan_limit && candidate.is_none() {
            return (features.scan)(input.tables, input.bytes, at, input.request(mode)).unpack();
        }
        let at = candidate.unwrap_or(at);
        if at >= input.bytes.len() {
            return Match::untried(at);
        }
        let textbook = self.slow.get().map(|slow| &slow.textbook);
        let may_repeat = textbook.is_some_and(|it| it.may_repeat(input.absolute(at)));
        let end = textbook.map_or(Some(usize::MAX), |it| it.shortcut_limit(input, at, mode));
        if may_repeat || candidate.is_some() || matches!(self.engine, Engine::Textbook | Engine::Portable) {
            self.scan_limit = BLOCKED;
        } else if self.scan_limit == BLOCKED && self.engine != Engine::Eager {
            self.scan_limit = at + HEAD_START;
        } else {
            let ask = |ask: crate::lanes::Ask| {
                ask(&mut self.lanes, &mut self.cursor, input, at, mode, self.engine, features.amend)
            };
            match features.lanes.map_or(Answer::NotBefore(usize::MAX), ask) {
                Answer::Match(found) => {
                    self.scan_limit = ASK_LANES;
                    return found;
                }
                Answer::NotBefore(offset) => self.scan_limit = offset.max(ASK_LANES),
            }
        }
        let Some(end) = end.filter(|_| self.engine != Engine::Textbook) else { return Match::untried(at) };
        let (text, request) = fast::shortened(input.bytes, end, input.request(mode));
        let common = match input.tables {
            Tables::V2(tables) if cfg!(debug_assertions) && self.engine == Engine::Portable => {
                unoptimized::common_token(&tables.hot(), text, at, mode)
            }
            _ => Err(fast::Begun::at(at)),
        };
        common.unwrap_or_else(|it| (features.scan)(input.tables, text, it.start, request).unpack())
    }

    #[inline(never)]
    fn ask_textbook(&mut self, features: &Features, input: &Input<'_>, tried: Match, mode: ModeId) -> Match {
        let (slow, at) = (self.slow.get_or_default(), tried.start);
        slow.effort.steps += tried.end.saturating_sub(at) as u64;
        slow.base = input.base;
        #[cfg(feature = "alloc")]
        if let Some(lazy) = &mut slow.lazy {
            return lazy.find(input, at, mode, &mut slow.effort);
        }
        let mut dfa = TableDfa::new(input.tables, features.holds);
        let found = slow.textbook.find(&mut dfa, input, at, mode, &mut slow.effort);
        if slow.textbook.may_repeat(input.absolute(at)) {
            self.scan_limit = BLOCKED;
            Slot::note_failure(slow.textbook.horizon().saturating_sub(input.absolute(at)));
        }
        found
    }

    #[cfg(not(feature = "alloc"))]
    fn next_candidate(&mut self, _: &Features, _: &Input<'_>, _: usize, _: ModeId) -> Option<usize> {
        None
    }
}

#[cfg(feature = "alloc")]
impl Caches {
    /// In a search with a prefilter, an offset before which no match starts.
    #[inline(always)]
    fn next_candidate(
        &mut self,
        features: &Features,
        input: &Input<'_>,
        at: usize,
        mode: ModeId,
    ) -> Option<usize> {
        let (next, Tables::V2(tables)) = (features.prefilter?, input.tables) else { return None };
        let section = Some(&*tables.sections.prefilters).filter(|it| !it.is_empty())?;
        let slow = self.slow.get_or_default();
        let engine = if slow.lazy.is_some() { Engine::Auto } else { self.engine };
        (!matches!(engine, Engine::Textbook | Engine::Plain)).then_some(())?;
        Some(next(&mut slow.candidates, section, input, engine.widest(), at, mode).unwrap_or(at))
    }

    pub fn set_scanner(&mut self, scanner: Box<dyn crate::Scanner>) {
        self.slow.get_or_default().lazy = Some(scanner);
        self.set_engine(Engine::Textbook);
    }

    pub fn release_buffers(&mut self, at: usize) {
        let steps = self.lanes.release(&mut self.cursor);
        if steps > 0 {
            self.effort().steps += steps;
            self.scan_limit =
                if self.scan_limit == BLOCKED { BLOCKED } else { self.scan_limit.max(at + HEAD_START) };
        }
    }

    /// Frees the record of failed scans once a stream has dropped all the text that it is about.
    pub fn forget_text(&mut self, len: usize) {
        if let Some(slow) = self.slow.get_mut() {
            slow.base += len as u64;
            slow.textbook.forget_before(slow.base);
        }
    }

    pub fn effort(&mut self) -> &mut crate::Effort {
        &mut self.slow.get_or_default().effort
    }

    pub fn take_reach(&mut self) -> usize {
        self.slow
            .get_mut()
            .map_or(0, |slow| core::mem::take(&mut slow.effort.reach).max(slow.candidates.take_reach()))
    }
}
