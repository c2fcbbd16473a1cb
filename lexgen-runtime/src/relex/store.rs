//! A list of tokens in which an edit moves all later offsets at the cost of one addition a page.

use alloc::vec::Vec;
use core::ops::Range;

use crate::Kind;
use crate::driver::{ModeStack, Shared};

const PAGE_LEN: usize = 256;

/// A token, and what it takes to go on lexing after it.
#[derive(Clone)]
pub(super) struct Entry<State> {
    pub kind: Option<Kind>,
    pub offsets: Offsets,
    /// `None` where lexing cannot be taken up: among the items of one action, or past the end of input.
    pub context: Option<Shared<Context<State>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Offsets {
    pub start: usize,
    pub end: usize,
    /// Where the scan for the next token begins.
    pub next: usize,
    /// The end of the furthest byte read since the token before. The end of input counts as a byte.
    pub reach: usize,
}

/// Tokens in a row share one while nothing changes.
pub(super) struct Context<State> {
    pub modes: ModeStack,
    pub state: State,
}

impl<State: PartialEq> Context<State> {
    /// The state comes first, since equal stacks may take long to compare.
    #[inline]
    pub fn is(&self, modes: &ModeStack, state: &State) -> bool {
        self.state == *state && self.modes.has_modes_of(modes)
    }
}

impl<State: PartialEq> PartialEq for Context<State> {
    fn eq(&self, other: &Self) -> bool {
        self.is(&other.modes, &other.state)
    }
}

/// A distance by which offsets move, either way: it wraps.
#[derive(Clone, Copy, Default)]
pub(super) struct Shift(pub usize);

impl Offsets {
    pub fn shifted(self, Shift(by): Shift) -> Self {
        let [start, end, next, reach] =
            [self.start, self.end, self.next, self.reach].map(|at| at.wrapping_add(by));
        Self { start, end, next, reach }
    }
}

#[derive(Clone)]
pub(super) struct Store<State> {
    pages: Vec<Page<State>>,
}

#[derive(Clone)]
struct Page<State> {
    /// The index of its first entry.
    first: usize,
    /// The furthest reach of its entries, already shifted.
    reach: usize,
    shift: Shift,
    entries: Vec<Entry<State>>,
}

impl<State> Store<State> {
    pub fn new() -> Self {
        Self { pages: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.pages.last().map_or(0, |page| page.first + page.entries.len())
    }

    fn page_of(&self, index: usize) -> usize {
        self.pages.partition_point(|page| page.first <= index).saturating_sub(1)
    }

    /// The entries from `index` on, each with its true offsets.
    pub fn iter_from(&self, index: usize) -> impl Iterator<Item = (&Entry<State>, Offsets)> {
        self.pages[self.page_of(index)..].iter().flat_map(move |page| {
            let entries = page.entries.get(index.saturating_sub(page.first)..).unwrap_or_default();
            entries.iter().map(|entry| (entry, entry.offsets.shifted(page.shift)))
        })
    }

    pub fn get(&self, index: usize) -> Option<(&Entry<State>, Offsets)> {
        self.iter_from(index).next()
    }

    /// The first entry that read the byte at `offset` or a later one, or the length.
    pub fn first_reaching(&self, offset: usize) -> usize {
        let Some(page) = self.pages.iter().find(|page| page.reach > offset) else { return self.len() };
        page.first + self.iter_from(page.first).take_while(|(_, it)| it.reach <= offset).count()
    }

    /// Replaces a range of entries, and shifts those after it.
    pub fn splice(&mut self, range: Range<usize>, new: Vec<Entry<State>>, shift: Shift) {
        let pages = self.page_of(range.start)..self.pages.len().min(self.page_of(range.end) + 1);
        let mut first = self.pages.get(pages.start).map_or(0, |page| page.first);
        let mut entries = Vec::new();
        for page in &mut self.pages[pages.clone()] {
            for (index, entry) in (page.first..).zip(&mut page.entries) {
                let moved = if index >= range.end { shift } else { Shift::default() };
                entry.offsets = entry.offsets.shifted(page.shift).shifted(moved);
            }
            entries.append(&mut page.entries);
        }
        let added = new.len().wrapping_sub(range.len());
        entries.splice(range.start - first..range.end - first, new);
        for page in &mut self.pages[pages.end..] {
            page.first = page.first.wrapping_add(added);
            page.reach = page.reach.wrapping_add(shift.0);
            page.shift.0 = page.shift.0.wrapping_add(shift.0);
        }
        // Equal pages, so that typing in one place does not leave a trail of tiny ones.
        let count = entries.len().div_ceil(PAGE_LEN);
        let mut entries = entries.into_iter();
        let rebuilt = (0..count).map(|number| {
            let len = entries.len() / (count - number);
            let entries: Vec<_> = entries.by_ref().take(len).collect();
            let reach = entries.iter().map(|entry| entry.offsets.reach).max().unwrap_or(0);
            first += len;
            Page { first: first - len, reach, shift: Shift::default(), entries }
        });
        self.pages.splice(pages, rebuilt);
    }
}
