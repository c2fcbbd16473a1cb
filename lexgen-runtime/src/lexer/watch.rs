//! How far actions look.
//!
//! A stream runs an action again if it looked past the text received so far, and a token list
//! learns which edits can change a token.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::cell::Cell;
#[cfg(feature = "alloc")]
use core::{cell::OnceCell, sync::atomic::AtomicBool, sync::atomic::Ordering::Relaxed};

#[cfg(feature = "alloc")]
use crate::driver::Shared;
use crate::scan::Input;

/// The reach of an action that may have read text before its token.
pub(crate) const ANYWHERE: usize = usize::MAX;

#[derive(Default)]
pub(crate) struct Watch {
    /// The end of the furthest byte seen. The end of input counts as a byte.
    reach: Cell<usize>,
    lack: Cell<Lack>,
    #[cfg(feature = "alloc")]
    pub polling: Option<Polling>,
}

/// What the running action wanted and a stream could not give it.
#[derive(Clone, Copy, Default)]
enum Lack {
    #[default]
    Nothing,
    /// The text up to this offset, or else the end of input.
    Until(#[cfg_attr(not(feature = "alloc"), allow(dead_code))] usize),
    /// Text that has been dropped.
    Dropped,
    /// Nothing so far, but it has made a clone.
    #[cfg(feature = "alloc")]
    UpToClones,
}

/// What only the actions of a stream need.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Polling {
    /// For each search of an action, the bytes that it passed without finding its end. When the action
    /// runs again it goes on from there, which keeps a stream linear. The groups of a long match are here too.
    pub passed: Vec<usize>,
    /// How many searches the present run has begun.
    pub begun: usize,
    /// Whether the lexer or a clone of it has run out of input.
    is_starved: OnceCell<Shared<AtomicBool>>,
}

impl Watch {
    #[inline(always)]
    pub fn note_reach(&self, end: usize) {
        self.reach.set(self.reach.get().max(end));
    }

    #[inline(always)]
    pub fn note_look_back(&self) {
        self.reach.set(ANYWHERE);
    }

    /// Notes that an action depends on the text up to `end`.
    #[inline(always)]
    pub fn look_until(&self, input: &Input<'_>, end: usize) {
        self.note_reach(end.min(input.bytes.len() + 1));
        if !input.is_complete && end > input.bytes.len() {
            self.starve(end);
        }
    }

    #[cold]
    fn starve(&self, end: usize) {
        if !self.is_starved() {
            self.lack.set(Lack::Until(end));
        }
        #[cfg(feature = "alloc")]
        self.shared_flag().inspect(|flag| flag.store(true, Relaxed));
    }

    #[cfg(feature = "alloc")]
    fn shared_flag(&self) -> Option<&Shared<AtomicBool>> {
        self.polling.as_ref()?.is_starved.get()
    }

    /// The watch of a clone that an action makes. A token list never learns where that one looks.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    #[inline(never)]
    pub fn for_clone(&self, input: &Input<'_>) -> Self {
        self.note_look_back();
        #[cfg(feature = "alloc")]
        if let Some(polling) = self.polling.as_ref().filter(|_| !input.is_complete) {
            let is_starved = Shared::clone(polling.is_starved.get_or_init(Shared::default)).into();
            self.lack.set(if self.is_quiet() { Lack::UpToClones } else { self.lack.get() });
            return Self { polling: Some(Polling { is_starved, ..Polling::default() }), ..Self::default() };
        }
        Self::default()
    }

    /// Learns whether the clones of an action that has ended had enough input.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn settle(&self, input: &Input<'_>, is_outermost: bool) {
        #[cfg(feature = "alloc")]
        if is_outermost && matches!(self.lack.get(), Lack::UpToClones) {
            let is_starved = self.shared_flag().is_some_and(|flag| flag.load(Relaxed));
            self.lack.set(if is_starved { Lack::Until(input.bytes.len() + 1) } else { Lack::Nothing });
        }
    }

    /// Notes that an action depends on all of the input.
    #[inline]
    pub fn look_at_all(&self, input: &Input<'_>) {
        self.note_look_back();
        self.look_until(input, usize::MAX);
        if input.base > 0 && !self.is_starved() {
            self.lack.set(Lack::Dropped);
        }
    }

    /// Whether there is nothing to deal with after an action.
    #[inline(always)]
    pub fn is_quiet(&self) -> bool {
        matches!(self.lack.get(), Lack::Nothing)
    }

    /// Whether an action has to wait for input.
    #[inline(always)]
    pub fn is_starved(&self) -> bool {
        matches!(self.lack.get(), Lack::Until(_))
    }

    /// Whether an action wanted text that has been dropped.
    pub fn take_lost_text(&self) -> bool {
        let is_lost = matches!(self.lack.get(), Lack::Dropped);
        if is_lost {
            self.lack.take();
        }
        is_lost
    }

    /// Up to where an action is waiting for text.
    #[cfg(feature = "alloc")]
    pub fn take_wanted(&self) -> Option<usize> {
        if let Lack::Until(end) = self.lack.take() { Some(end) } else { None }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn take_reach(&self) -> usize {
        self.reach.take()
    }

    /// Runs a search. It is given the bytes that it passed in the action's last run, and returns those it has now.
    #[inline(always)]
    pub fn search(&mut self, search: impl FnOnce(usize) -> usize) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(Polling { passed, begun, .. }) = self.repeatable() {
            passed.extend((*begun == passed.len()).then_some(0));
            let number = core::mem::replace(begun, *begun + 1);
            passed[number] = search(passed[number]);
            return passed[number];
        }
        search(0)
    }

    /// Gives the numbers that the action's last run has left with [`Self::remember`] at this point, if any.
    #[cfg(feature = "alloc")]
    pub fn recall(&mut self, numbers: &mut [usize]) -> bool {
        let Some(Polling { passed, begun, .. }) = self.repeatable() else { return false };
        let Some(known) = passed.get(*begun..*begun + numbers.len()) else { return false };
        numbers.copy_from_slice(known);
        *begun += numbers.len();
        true
    }

    #[cfg(feature = "alloc")]
    pub fn remember(&mut self, numbers: &[usize]) {
        if let Some(Polling { passed, begun, .. }) = self.repeatable() {
            passed.extend_from_slice(numbers);
            *begun = passed.len();
        }
    }

    /// Once an action or its clone has run out of input, the next run may take another turn.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn repeatable(&mut self) -> Option<&mut Polling> {
        let is_starved = self.is_starved() || self.shared_flag().is_some_and(|flag| flag.load(Relaxed));
        self.polling.as_mut().filter(|_| !is_starved)
    }
}
