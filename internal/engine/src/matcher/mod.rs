//! The one owner of a lexer's position and caches.
//!
//! Callers ask for the next match, take it, or move elsewhere. They have nothing to tell the caches: the
//! matcher sees every move, and each cache checks for itself whether it applies to an offset and a mode.

mod caches;
mod slow;

use lexgen_format::{Code, ModeId, Uses};

use self::caches::{BLOCKED, Caches};
use crate::input::{Input, Match, PackedMatch, Request, Span};
use crate::lanes::Reading;
use crate::scan::fast::{self, Begun, Walker};
use crate::scan::unoptimized;
use crate::tables::{Tables, TablesV2};
use crate::{Engine, Features, IS_OPTIMIZED, seldom};

/// What a position holds besides the current token. The matcher only reads the mode from it.
pub trait Context: Clone {
    /// The mode in which the next match is looked for.
    fn mode(&self) -> ModeId;
}

/// For a grammar with one mode.
impl Context for () {
    #[inline(always)]
    fn mode(&self) -> ModeId {
        ModeId::MAIN
    }
}

/// Where a lexer stands. Peeks, checkpoints, clones, streams and edits save and restore it whole.
#[derive(Clone, Default)]
pub struct Position<C> {
    /// The current token. The next match is looked for at its end.
    pub token: Span,
    /// All the rest.
    pub context: C,
}

/// Moves through one text from match to match. It borrows nothing, and a new one allocates nothing.
///
/// The token's ends lie apart. They are stored one by one, and a compiler that read them as one vector would
/// stall the processor for as long as a token takes.
#[repr(C)]
pub struct Matcher<C> {
    start: usize,
    caches: Caches,
    end: usize,
    /// No cache depends on this, so the owner may change it freely.
    pub context: C,
}

impl<C: Context> Matcher<C> {
    /// A matcher that stands at `position` in `text`.
    #[inline(always)]
    pub fn new(text: &[u8], Position { token, context }: Position<C>) -> Self {
        Self { start: token.start, caches: Caches::new(text, token.end), end: token.end, context }
    }

    /// A second matcher at the same position. It shares the record of failed scans, and no other cache.
    #[inline(always)]
    #[must_use]
    pub fn duplicate(&self, text: &[u8]) -> Self {
        let (caches, context) = (self.caches.duplicate(text, self.end), self.context.clone());
        Self { start: self.start, caches, end: self.end, context }
    }

    /// The current token.
    #[inline(always)]
    pub fn token(&self) -> Span {
        Span { start: self.start, end: self.end }
    }

    /// The next match that is no plain skip. Its code is [`Code::FAIL`] where no rule matches, and [`Code::NONE`]
    /// at the end of the input or where a stream needs more. The position stays as it is.
    ///
    /// `grammar` is a function so that each grammar gets a copy of the fast scanner with its tables as constants.
    /// `input` is one because the tape has no need of it.
    #[inline(always)]
    pub fn find<'i>(
        &mut self,
        grammar: impl Fn() -> &'static Features,
        input: impl Fn() -> Input<'i>,
    ) -> Match {
        let (at, features) = (self.end, grammar());
        let mode = if features.uses.has(Uses::MODES) { self.context.mode() } else { ModeId::MAIN };
        let Caches { scan_limit, lanes, cursor, .. } = &mut self.caches;
        let reading = match features.lanes {
            Some(_) => lanes.next(cursor, at, mode, features.constants()),
            None => Reading::OutOfStep,
        };
        let may_scan = match reading {
            Reading::Match(found) => return found,
            Reading::Scan => *scan_limit != BLOCKED,
            Reading::OutOfStep => at < *scan_limit,
        };
        let mut tried = Match::untried(at);
        if may_scan {
            let Input { tables, bytes, .. } = input();
            let begun = match common_token(features, tables, bytes, at, mode) {
                Ok(found) => return found,
                Err(begun) if begun.start >= bytes.len() => return Match::untried(begun.start),
                Err(begun) => begun,
            };
            let request = Request { row: begun.row, taken: begun.taken, ..input().request(mode) };
            tried = match tables {
                Tables::V2(tables) if !cfg!(debug_assertions) && features.constants().is_some() => {
                    scan_with_constants(grammar, tables, bytes, begun.start, request)
                }
                _ => (features.scan)(tables, bytes, begun.start, request),
            }
            .unpack();
            if tried.code != Code::NONE {
                return tried;
            }
        }
        seldom();
        self.caches.find(features, &input(), tried.pack(), mode).unpack()
    }

    /// The same as one call, for callers that are seldom run.
    #[inline(always)]
    pub fn find_apart(&mut self, features: &Features, input: &Input<'_>) -> Match {
        let (at, mode) = (self.end, self.context.mode());
        if let Reading::Match(found) = self.caches.lanes.next(&mut self.caches.cursor, at, mode, None) {
            return found;
        }
        self.caches.find(features, input, Match::untried(at).pack(), mode).unpack()
    }

    /// Makes a span the current token. It must end at or after the last one. The text between counts as
    /// lexed, so use [`Self::move_to`] to jump over text.
    #[inline(always)]
    pub fn take(&mut self, token: Span) {
        debug_assert!(token.end >= self.end);
        (self.start, self.end) = (token.start, token.end);
    }

    /// Makes any span the current token.
    #[inline(always)]
    pub fn move_to(&mut self, token: Span) {
        self.caches.follow_move(self.end, token.end);
        (self.start, self.end) = (token.start, token.end);
    }

    /// The position, to come back to it.
    #[inline(always)]
    pub fn save(&self) -> Position<C> {
        Position { token: self.token(), context: self.context.clone() }
    }

    /// Goes to another position, and returns the old one.
    #[inline]
    pub fn restore(&mut self, Position { token, context }: Position<C>) -> Position<C> {
        let old = Position { token: self.token(), context: core::mem::replace(&mut self.context, context) };
        self.move_to(token);
        old
    }

    /// Goes on in the same text with other tables. Changing it in place and then moving it would stall the processor.
    #[inline(always)]
    #[must_use]
    pub fn for_other_tables(self) -> Self {
        let Self { start, caches, end, context } = self;
        Self { start, caches: caches.for_other_tables(end), end, context }
    }

    /// Limits the ways that it takes to a match.
    #[inline]
    pub fn set_engine(&mut self, engine: Engine) {
        self.caches.set_engine(engine);
    }

    /// How many bytes have been stepped over, besides those that the fast scanner read for a match that it found.
    pub fn steps(&self) -> u64 {
        self.caches.steps()
    }
}

#[cfg(feature = "alloc")]
impl<C: Context> Matcher<C> {
    /// Takes states from `scanner` from now on, and only the rules and modes from the tables.
    pub fn set_scanner(&mut self, scanner: alloc::boxed::Box<dyn crate::Scanner>) {
        self.caches.set_scanner(scanner);
    }

    /// Takes the next matches that the lanes hold, while they are variants below `kinds` and end by `until`.
    #[inline]
    pub fn take_stretch(&mut self, kinds: u16, until: usize) -> crate::Stretch<'_> {
        let stretch = self.caches.lanes.next_stretch(
            &mut self.caches.cursor,
            self.end,
            self.context.mode(),
            kinds,
            until,
        );
        if let Some((&start, &end)) = stretch.starts.last().zip(stretch.ends.last()) {
            (self.start, self.end) = (stretch.base + usize::from(start), stretch.base + usize::from(end));
        }
        stretch
    }

    /// Gives the lanes' buffers back to the thread, as a stream does while it waits.
    pub fn release_buffers(&mut self) {
        self.caches.release_buffers(self.end);
    }

    /// Follows a stream that has dropped its first `len` bytes. The current token may start among them.
    pub fn shift(&mut self, len: usize) {
        self.move_to(Span { start: self.start.wrapping_sub(len), end: self.end.wrapping_sub(len) });
        self.caches.forget_text(len);
    }

    /// What the slow ways have cost.
    pub fn effort(&mut self) -> &mut crate::Effort {
        self.caches.effort()
    }

    /// How far the slow ways have read since the last call.
    pub fn take_reach(&mut self) -> usize {
        self.caches.take_reach()
    }
}

/// The first step of the fast scanner, in the form that suits this build.
#[inline(always)]
fn common_token(
    features: &Features,
    tables: Tables<'_>,
    text: &[u8],
    at: usize,
    mode: ModeId,
) -> Result<Match, Begun> {
    /// An unoptimized caller would leave whatever is inlined into it unoptimized too.
    #[inline(never)]
    fn apart(tables: &TablesV2, text: &[u8], at: usize, mode: ModeId) -> Result<Match, Begun> {
        fast::common_token(&tables.hot(), text, at, mode)
    }
    match tables {
        Tables::V2(tables) if !IS_OPTIMIZED => match features.constants() {
            Some(hot) => unoptimized::common_token(hot, text, at, mode),
            None => unoptimized::common_token(&tables.hot(), text, at, mode),
        },
        Tables::V2(tables) if cfg!(debug_assertions) => apart(tables, text, at, mode),
        tables => match &features.hot(tables) {
            Some(hot) => fast::common_token(hot, text, at, mode),
            None => Err(Begun::at(at)),
        },
    }
}

#[inline(never)]
fn scan_with_constants(
    grammar: impl Fn() -> &'static Features,
    tables: &TablesV2,
    text: &[u8],
    at: usize,
    request: Request,
) -> PackedMatch {
    let Some(hot) = grammar().constants() else { return Match::unsure(at, at).pack() };
    let request =
        if hot.header.uses.has(Uses::MODES) { request } else { Request { mode: ModeId::MAIN, ..request } };
    Walker { hot, tables, has_forks: hot.header.uses.has(Uses::FORKS) }.any_token(text, at, request).pack()
}
