//! The matchers that a lexer has had to keep: at most one for each enum that it has been a lexer of.
//!
//! They are on the heap and come late, because users of logos make, move, clone and morph lexers freely.
//! They outlast a `morph`, or else going back and forth would repeat failed scans, and be quadratic.

use alloc::boxed::Box;

use lexgen_runtime::internal::Matcher;

use crate::machine::Machine;

/// A list, the latest first.
#[derive(Default)]
pub(crate) struct Caches(Option<Box<Cache>>);

struct Cache {
    owner: Machine,
    matcher: Matcher,
    others: Caches,
}

impl Caches {
    /// The matcher that was used last. No other has its tape open.
    #[inline(always)]
    pub fn latest(&mut self) -> Option<&mut Matcher> {
        self.0.as_mut().map(|first| &mut first.matcher)
    }

    /// Keeps a matcher for an enum that has none.
    pub fn keep(&mut self, owner: Machine, matcher: Matcher) {
        self.0 = Some(Box::new(Cache { owner, matcher, others: core::mem::take(self) }));
    }

    /// An enum's matcher, which becomes the latest.
    #[inline]
    pub fn turn_to(&mut self, machine: Machine) -> Option<&mut Matcher> {
        if !self.0.as_ref()?.owner.is(machine) {
            let mut cache = self.remove(machine)?;
            cache.others = core::mem::take(self);
            self.0 = Some(cache);
        }
        self.latest()
    }

    /// Whether a scan at `offset` can repeat no failure that is on record.
    pub fn allow_direct_scan(&self, machine: Machine, offset: usize) -> bool {
        self.0.as_deref().is_none_or(|Cache { owner, matcher, others }| match owner.is(machine) {
            true => !matcher.has_record() || offset < matcher.gate(),
            false => others.allow_direct_scan(machine, offset),
        })
    }

    fn remove(&mut self, machine: Machine) -> Option<Box<Cache>> {
        let Some(mut cache) = self.0.take_if(|first| first.owner.is(machine)) else {
            return self.0.as_mut()?.others.remove(machine);
        };
        *self = core::mem::take(&mut cache.others);
        Some(cache)
    }

    /// For a clone of the lexer, which stands at `offset`. It inherits only the records of failed scans.
    #[inline(always)]
    pub fn duplicate(&self, bytes: &[u8], offset: usize) -> Self {
        Self(self.0.as_ref().and_then(|first| first.duplicate(bytes, offset)))
    }

    pub fn steps(&self) -> u64 {
        self.0.as_ref().map_or(0, |first| first.matcher.steps() + first.others.steps())
    }
}

impl Cache {
    #[inline(never)]
    fn duplicate(&self, bytes: &[u8], offset: usize) -> Option<Box<Self>> {
        let mut copies = self.others.duplicate(bytes, offset);
        if self.matcher.has_record() {
            copies.keep(self.owner, self.matcher.duplicate(&self.owner.input(bytes, true), offset));
        }
        copies.0
    }
}
