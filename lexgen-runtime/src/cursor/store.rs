//! The tokens that a cursor has read and not yet dropped.
//!
//! Without actions, a token follows from its kind and its text. So only kinds and spans are stored, and a token is
//! built when the parser takes it.

use alloc::vec::Vec;

use lexgen_engine::Span;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub span: Span,
    pub kind: u16,
}

/// A list whose first items may have been dropped. A *number* counts from the start of the input, and an *index*
/// from the first item that is left.
pub(super) struct Store<T> {
    pub entries: Vec<Entry>,
    /// The token of each entry, or nothing if the tokens can be built again.
    pub tokens: Vec<T>,
    pub dropped: usize,
}

impl<T> Store<T> {
    pub const fn new() -> Self {
        Self { entries: Vec::new(), tokens: Vec::new(), dropped: 0 }
    }

    /// The number that the next item will have.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.dropped + self.entries.len()
    }

    #[inline(always)]
    pub fn push(&mut self, entry: Entry, token: Option<T>) {
        self.entries.push(entry);
        if let Some(token) = token {
            self.tokens.push(token);
        }
    }

    /// Removes the items from this number on.
    pub fn truncate(&mut self, number: usize) {
        self.entries.truncate(number - self.dropped);
        self.tokens.truncate(number - self.dropped);
    }

    pub fn drop_first(&mut self, count: usize) {
        self.entries.drain(..count);
        self.tokens.drain(..count.min(self.tokens.len()));
        self.dropped += count;
    }
}

/// Appends each entry to the tokens or to the trivia. A branch would often be mispredicted, so each entry is
/// written to both, and kept by one.
#[inline(always)]
pub(super) fn partition<T>(
    entries: impl ExactSizeIterator<Item = Entry>,
    is_trivia: impl Fn(Entry) -> bool,
    tokens: &mut Store<T>,
    trivia: &mut Vec<Entry>,
    places: &mut Vec<usize>,
) {
    let (mut token_count, mut trivia_count, dropped) = (tokens.entries.len(), trivia.len(), tokens.dropped);
    tokens.entries.resize(token_count + entries.len(), Entry::default());
    trivia.resize(trivia_count + entries.len(), Entry::default());
    places.resize(trivia.len(), 0);
    let (token_slots, trivia_slots, place_slots) =
        (&mut tokens.entries[..], &mut trivia[..], &mut places[..]);
    for entry in entries {
        token_slots[token_count] = entry;
        (trivia_slots[trivia_count], place_slots[trivia_count]) = (entry, dropped + token_count);
        token_count += usize::from(!is_trivia(entry));
        trivia_count += usize::from(is_trivia(entry));
    }
    tokens.entries.truncate(token_count);
    trivia.truncate(trivia_count);
    places.truncate(trivia_count);
}
