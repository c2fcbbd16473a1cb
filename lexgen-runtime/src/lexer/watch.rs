//! Watches how far actions look.
//!
//! A stream runs an action again if it looked past the text received so far, and a token list learns which edits
//! can change a token. Any other lexer has no watch, and every method here then does nothing.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};
use core::ops::Range;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use lexgen_engine::Input;

use crate::driver::Shared;
use crate::{ErrorKind, LexError};

/// The reach of an action that may have read text before its token.
pub(crate) const ANYWHERE: usize = usize::MAX;

pub(crate) struct Watch(Option<Box<Seen>>);

#[derive(Default)]
struct Seen {
    /// The length of the text at hand.
    len: usize,
    /// Whether the input goes on after that text.
    has_more: bool,
    /// Whether a stream has dropped text before it.
    has_dropped: bool,
    /// The end of the furthest byte seen. The end of input counts as a byte.
    reach: Cell<usize>,
    lack: Cell<Lack>,
    /// For each search of an action, the bytes that it passed without finding its end. When the action runs again it
    /// goes on from there, which keeps a stream linear. The groups of a long match are kept here too.
    passed: Vec<usize>,
    /// How many searches the present run has begun.
    begun: usize,
    /// Whether the lexer or a clone of it has run out of input.
    is_any_starved: OnceCell<Shared<AtomicBool>>,
    /// The latest error, before it became the grammar's error type, and the one before it. An action that peeks
    /// can cause the error of the next item before its own.
    errors: [Cell<Option<LexError>>; 2],
    /// Whether an action may have read where its modes were entered.
    has_read_modes: Cell<bool>,
}

/// What the running action wanted and a stream could not give it.
#[derive(Clone, Copy, Default, PartialEq)]
enum Lack {
    #[default]
    Nothing,
    /// The text up to this offset, or else the end of input.
    Until(usize),
    /// Text that has been dropped.
    Dropped,
    /// Nothing so far, but it has made a clone, which may lack something.
    UpToClones,
}

impl Watch {
    pub const NONE: Self = Self(None);

    pub fn new(input: &Input<'_>) -> Self {
        let (len, has_more, has_dropped) = (input.bytes.len(), !input.is_complete, input.base > 0);
        Self(Some(Box::new(Seen { len, has_more, has_dropped, ..Seen::default() })))
    }

    #[inline(always)]
    fn lack(&self) -> Lack {
        self.0.as_ref().map_or(Lack::Nothing, |seen| seen.lack.get())
    }

    #[inline(always)]
    pub fn note_reach(&self, end: usize) {
        self.0.iter().for_each(|seen| seen.reach.set(seen.reach.get().max(end)));
    }

    #[inline(always)]
    pub fn note_look_back(&self) {
        self.note_reach(ANYWHERE);
    }

    /// Notes that an action has asked for the mode stack, whose offsets a token list does not keep up to date.
    #[inline]
    pub fn note_mode_stack(&self) {
        self.0.iter().for_each(|seen| seen.has_read_modes.set(true));
    }

    /// Whether an action has asked for it, or may have done so through a clone.
    pub fn has_read_mode_stack(&self) -> bool {
        self.0.as_ref().is_some_and(|seen| seen.has_read_modes.get() || seen.reach.get() == ANYWHERE)
    }

    /// Notes that an action depends on the text up to `end`.
    #[inline(always)]
    pub fn look_until(&self, end: usize) {
        let Some(seen) = &self.0 else { return };
        self.note_reach(end.min(seen.len + 1));
        if seen.has_more && end > seen.len {
            seen.starve(end);
        }
    }

    /// Notes that an action depends on all of the input.
    #[inline]
    pub fn look_at_all(&self) {
        self.note_look_back();
        self.look_until(usize::MAX);
        self.0
            .iter()
            .filter(|seen| seen.has_dropped && !seen.has_more)
            .for_each(|seen| seen.lack.set(Lack::Dropped));
    }

    /// The watch of a clone that an action makes. A token list never learns where that one looks.
    #[inline(never)]
    pub fn for_clone(&self) -> Self {
        self.note_look_back();
        let Some(seen) = self.0.as_ref().filter(|seen| seen.has_more) else { return Self::NONE };
        if self.is_quiet() {
            seen.lack.set(Lack::UpToClones);
        }
        let is_any_starved = Shared::clone(seen.is_any_starved.get_or_init(Shared::default)).into();
        Self(Some(Box::new(Seen { len: seen.len, has_more: true, is_any_starved, ..Seen::default() })))
    }

    /// Learns whether the clones of an action that has ended had enough input.
    pub fn settle(&self, is_outermost: bool) {
        if let Some(seen) = self.0.as_ref().filter(|_| is_outermost && self.lack() == Lack::UpToClones) {
            seen.lack.set(if seen.is_any_starved() { Lack::Until(seen.len + 1) } else { Lack::Nothing });
        }
    }

    /// Whether there is nothing to deal with after an action.
    #[inline(always)]
    pub fn is_quiet(&self) -> bool {
        matches!(self.lack(), Lack::Nothing)
    }

    /// Whether an action has to wait for input.
    #[inline(always)]
    pub fn is_starved(&self) -> bool {
        matches!(self.lack(), Lack::Until(_))
    }

    /// Whether an action wanted text that has been dropped.
    pub fn take_lost_text(&self) -> bool {
        self.0
            .as_ref()
            .is_some_and(|seen| seen.lack.get() == Lack::Dropped && seen.lack.take() == Lack::Dropped)
    }

    /// If an action is waiting for text, up to where it wants that, and how far its searches have got.
    pub fn take_wanted(&mut self) -> Option<(usize, Vec<usize>)> {
        let seen = self.0.take()?;
        if let Lack::Until(end) = seen.lack.get() { Some((end, seen.passed)) } else { None }
    }

    #[inline]
    pub fn take_reach(&self) -> usize {
        self.0.as_ref().map_or(0, |seen| seen.reach.take())
    }

    /// Notes the cause of an error for a token list, which takes any error that was not noted as `Rejected`.
    #[inline]
    pub fn note_error(&self, error: LexError) {
        let may_be_item = !matches!(error.kind(), ErrorKind::Rejected | ErrorKind::PeeksTooDeep);
        if let Some(Seen { errors: [latest, previous], .. }) = self.0.as_deref().filter(|_| may_be_item) {
            previous.set(latest.replace(Some(error)));
        }
    }

    pub fn error_at(&self, span: Range<usize>) -> Option<ErrorKind> {
        let mut errors = self.0.as_ref()?.errors.iter().filter_map(Cell::get);
        errors.find(|error| error.span() == span).map(|error| error.kind())
    }

    #[inline]
    pub fn forget_errors(&self) {
        self.0.iter().flat_map(|seen| &seen.errors).for_each(|error| error.set(None));
    }

    /// Gets ready for an action of a stream, whose searches take up those in `passed`.
    pub fn begin_action(&mut self, input: &Input<'_>, passed: Vec<usize>) {
        if self.0.is_none() {
            *self = Self::new(input);
        }
        let Some(seen) = &mut self.0 else { return };
        seen.passed.clear();
        if !passed.is_empty() {
            seen.passed = passed;
        }
        seen.begun = 0;
    }

    /// Runs a search. It is given the bytes that it passed in the action's last run, and returns those it has passed now.
    #[inline(always)]
    pub fn search(&mut self, search: impl FnOnce(usize) -> usize) -> usize {
        let mut passed = [0];
        let place = self.recall(&mut passed);
        passed[0] = search(passed[0]);
        place.into_iter().for_each(|place| self.remember(place, &passed));
        passed[0]
    }

    /// Fills `numbers` with what the action's last run left at this point, if anything. If the action may run
    /// again, this returns the place at which to remember them.
    #[inline(always)]
    pub fn recall(&mut self, numbers: &mut [usize]) -> Option<Place> {
        // Once an action or its clone has run out of input, the next run may take another turn.
        let is_starved = self.is_starved();
        let seen = self.0.as_mut().filter(|seen| seen.has_more && !is_starved && !seen.is_any_starved())?;
        let first = seen.begun;
        seen.begun += numbers.len();
        let known = seen.passed.get(first..seen.begun).inspect(|known| numbers.copy_from_slice(known));
        Some(Place { first, is_known: known.is_some() })
    }

    pub fn remember(&mut self, place: Place, numbers: &[usize]) {
        let Some(Seen { passed, .. }) = self.0.as_deref_mut() else { return };
        passed.resize(passed.len().max(place.first + numbers.len()), 0);
        passed[place.first..][..numbers.len()].copy_from_slice(numbers);
    }
}

/// Where the numbers of one search are kept.
pub(crate) struct Place {
    first: usize,
    /// Whether an earlier run has left them there.
    pub is_known: bool,
}

impl Seen {
    #[cold]
    fn starve(&self, end: usize) {
        if !matches!(self.lack.get(), Lack::Until(_)) {
            self.lack.set(Lack::Until(end));
        }
        self.is_any_starved.get().inspect(|flag| flag.store(true, Relaxed));
    }

    fn is_any_starved(&self) -> bool {
        self.is_any_starved.get().is_some_and(|flag| flag.load(Relaxed))
    }
}

/// This keeps the code that drops a lexer small enough to be inlined.
impl Drop for Watch {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Box<Seen>) {}
        if let Some(seen) = self.0.take() {
            free(seen);
        }
    }
}
