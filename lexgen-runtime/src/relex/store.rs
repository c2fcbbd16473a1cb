//! A list of tokens in which an edit moves all later offsets at the cost of a few additions a page.

use alloc::vec::Vec;
use core::ops::Range;

use crate::driver::{ModeStack, Shared};
use crate::{ErrorKind, Kind};

const PAGE_LEN: usize = 256;

/// A token, and what it takes to go on lexing after it.
#[derive(Clone)]
pub(super) struct Entry<State> {
    pub kind: Result<Kind, ErrorKind>,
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
    shift: Shift,
    entries: Vec<Entry<State>>,
    has_errors: bool,
    /// The bounds of its entries, already shifted.
    own: Bounds,
    /// The lowest start from this page on, and the highest end and reach up to this page. These never decrease from
    /// page to page, so a binary search works even if actions give their tokens out of order.
    running: Bounds,
}

#[derive(Clone, Copy)]
struct Bounds {
    start: usize,
    end: usize,
    reach: usize,
}

impl<State> Page<State> {
    fn new(first: usize, entries: Vec<Entry<State>>) -> Self {
        let mut own = Bounds { start: usize::MAX, end: 0, reach: 0 };
        for &Entry { offsets: Offsets { start, end, reach, .. }, .. } in &entries {
            own = Bounds { start: own.start.min(start), end: own.end.max(end), reach: own.reach.max(reach) };
        }
        let has_errors = entries.iter().any(|entry| entry.kind.is_err());
        Self { first, shift: Shift::default(), entries, has_errors, own, running: own }
    }

    /// Its entries, each with its index and its true offsets.
    fn items(&self) -> impl Iterator<Item = (usize, (&Entry<State>, Offsets))> {
        (self.first..).zip(self.entries.iter().map(|entry| (entry, entry.offsets.shifted(self.shift))))
    }
}

impl<State> Store<State> {
    pub fn new(entries: impl Iterator<Item = Entry<State>>) -> Self {
        let (mut store, mut entries) = (Self { pages: Vec::new() }, entries.peekable());
        while entries.peek().is_some() {
            store.pages.push(Page::new(store.len(), entries.by_ref().take(PAGE_LEN).collect()));
        }
        store.update_running_bounds();
        store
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
        let later = &self.pages[self.pages.partition_point(|page| page.running.reach <= offset)..];
        let found = later.iter().flat_map(Page::items).find(|(_, (_, at))| at.reach > offset);
        found.map_or(self.len(), |(index, _)| index)
    }

    /// The entries of all pages that may touch a range of the text, each with its index.
    pub fn near(&self, range: Range<usize>) -> impl Iterator<Item = (usize, (&Entry<State>, Offsets))> {
        let later = &self.pages[self.pages.partition_point(|page| page.running.end < range.start)..];
        later.iter().take_while(move |page| page.running.start <= range.end).flat_map(Page::items)
    }

    pub fn errors(&self) -> impl Iterator<Item = (usize, (&Entry<State>, Offsets))> {
        let items = self.pages.iter().filter(|page| page.has_errors).flat_map(Page::items);
        items.filter(|(_, (entry, _))| entry.kind.is_err())
    }

    /// Replaces a range of entries, and shifts those after it.
    pub fn splice(&mut self, range: Range<usize>, new: Vec<Entry<State>>, shift: Shift) {
        let pages = self.page_of(range.start)..self.pages.len().min(self.page_of(range.end) + 1);
        let mut first = self.pages.get(pages.start).map_or(0, |page| page.first);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for page in &mut self.pages[pages.clone()] {
            for (index, entry) in (page.first..).zip(core::mem::take(&mut page.entries)) {
                let offsets = entry.offsets.shifted(page.shift);
                if index < range.start {
                    before.push(Entry { offsets, ..entry });
                } else if index >= range.end {
                    after.push(Entry { offsets: offsets.shifted(shift), ..entry });
                }
            }
        }
        let added = new.len().wrapping_sub(range.len());
        for page in &mut self.pages[pages.end..] {
            page.first = page.first.wrapping_add(added);
            for offset in [&mut page.shift.0, &mut page.own.start, &mut page.own.end, &mut page.own.reach] {
                *offset = offset.wrapping_add(shift.0);
            }
        }
        // Equal pages, so that typing in one place does not leave a trail of tiny ones.
        let mut left = before.len() + new.len() + after.len();
        let (count, mut entries) = (left.div_ceil(PAGE_LEN), before.into_iter().chain(new).chain(after));
        let rebuilt = (0..count).map(|number| {
            let len = left / (count - number);
            left -= len;
            first += len;
            Page::new(first - len, entries.by_ref().take(len).collect())
        });
        self.pages.splice(pages, rebuilt);
        self.update_running_bounds();
    }

    fn update_running_bounds(&mut self) {
        let (mut start, mut end, mut reach) = (usize::MAX, 0, 0);
        for page in &mut self.pages {
            (end, reach) = (end.max(page.own.end), reach.max(page.own.reach));
            (page.running.end, page.running.reach) = (end, reach);
        }
        for page in self.pages.iter_mut().rev() {
            start = start.min(page.own.start);
            page.running.start = start;
        }
    }
}
