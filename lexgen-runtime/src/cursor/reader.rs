//! Reads items from the lexer ahead of the parser, and sorts them into tokens, trivia and errors.
//!
//! A *plain* token has no action and no command. Finding one early has no effect that the parser could see, so
//! those are read in batches. An action runs only when the parser asks for a token that is not yet known.

use alloc::vec::Vec;
use core::ops::Range;

use lexgen_engine::format::{Code, Uses};
use lexgen_engine::{Match, Span};

use super::history::{Counts, History, Stop};
use super::store::{Entry, Store, partition};
use crate::driver::{Context, Phase};
use crate::lexer::{Pending, Waiting, plain};
use crate::{BatchError, HasKind, KindSet, Lex, Lexer, TokenKind};

/// How many bytes one batch covers at most. Its entries should stay in the first-level cache.
const MAX_BATCH_LEN: usize = 2048;

/// After this many plain tokens in a row, it pays to ask the lanes for all that they hold.
const MANY_IN_A_ROW: u32 = 8;

pub(super) struct Reader<'s, T: Lex<'s> + HasKind> {
    pub lexer: Lexer<'s, T>,
    pub tokens: Store<T>,
    trivia: Store<T>,
    /// For each entry of `trivia`, how many tokens come before it.
    trivia_places: Vec<usize>,
    trivia_kinds: KindSet<T::Kind>,
    pub errors: Vec<BatchError<T::Error>>,
    pub history: History,
    /// A match that was found and left for later.
    held: Option<Match>,
    /// How many bytes the next batch covers. It starts from nothing after a change of mode, and then doubles.
    batch_len: usize,
    /// The end of the text that was read in vain. No batch covers that again, or a long token in the wrong mode
    /// could be read at every change of mode.
    wasted_until: usize,
    /// Whether the lexer came with emitted tokens, which cannot be built again.
    had_emitted: bool,
    is_over: bool,
}

impl<'s, T: Lex<'s> + HasKind + Clone> Reader<'s, T> {
    const HAS_ACTIONS: bool = T::FEATURES.uses.has(Uses::ACTIONS);
    /// Whether going back to a token takes more than its span: the modes, or what an action has done to the position.
    pub const HAS_HISTORY: bool =
        Self::HAS_ACTIONS || T::FEATURES.uses.has(Uses::MODES) || T::FEATURES.uses.has(Uses::COMMANDS);

    #[inline]
    pub fn new(lexer: Lexer<'s, T>, trivia_kinds: KindSet<T::Kind>) -> Self {
        let mut tokens = Store::new();
        tokens.entries.reserve(lexer.source.as_ref().len().min(MAX_BATCH_LEN) / 2);
        let mut reader = Self {
            tokens,
            trivia: Store::new(),
            trivia_places: Vec::new(),
            trivia_kinds,
            errors: Vec::new(),
            history: History::new(lexer.driver.matcher.save()),
            held: None,
            batch_len: MAX_BATCH_LEN,
            wasted_until: 0,
            had_emitted: lexer.waiting.has_emitted(),
            is_over: false,
            lexer,
        };
        if reader.had_emitted {
            reader.read();
            reader.history.record(Stop { taken: 0, ..reader.stop_after(1.min(reader.tokens.end())) });
        }
        reader
    }

    #[inline(always)]
    fn keeps_tokens(&self) -> bool {
        Self::HAS_ACTIONS || self.had_emitted
    }

    /// The token of the entry at this index of a store.
    #[inline(always)]
    pub fn token(&self, store: &Store<T>, index: usize, Entry { span, kind }: Entry) -> T {
        if self.keeps_tokens() {
            store.tokens[index].clone()
        } else {
            plain(Code(kind), self.lexer.source, span)
        }
    }

    /// The trivia right before the token with the number `place`.
    pub fn trivia(
        &self,
        place: usize,
    ) -> impl DoubleEndedIterator<Item = (T, Range<usize>)> + ExactSizeIterator {
        (self.trivia_before(place)..self.trivia_before(place.saturating_add(1))).map(|index| {
            let entry = self.trivia.entries[index];
            (self.token(&self.trivia, index, entry), entry.span.range())
        })
    }

    /// How many of the stored trivia come before the last of this many tokens.
    fn trivia_before(&self, tokens: usize) -> usize {
        self.trivia_places.partition_point(|&place| place < tokens)
    }

    /// How many errors come before the last of this many tokens.
    pub fn errors_before(&self, tokens: usize) -> usize {
        self.errors.partition_point(|error| error.index < tokens)
    }

    /// Reads at least one more token. Returns `false` if there is none.
    pub fn read(&mut self) -> bool {
        let (known, until) = (self.tokens.end(), self.lexer.driver.offset().saturating_add(self.batch_len));
        if self.lexer.driver.offset() >= self.wasted_until {
            self.batch_len = (2 * self.batch_len + 1).min(MAX_BATCH_LEN);
        }
        // The tokens from this number on have come from the match that is being dealt with.
        let mut first = known;
        while !self.is_over {
            let is_ready = self.held.is_none()
                && self.lexer.pending == Pending::Nothing
                && !(Self::HAS_HISTORY && self.history.is_behind(&self.lexer.driver.context().modes));
            if is_ready {
                self.read_plain(until);
                first = self.tokens.end();
            }
            let is_needed = self.tokens.end() == known || self.has_emitted();
            if !is_needed && self.lexer.driver.offset() >= until {
                break;
            }
            let found = self.held.take().unwrap_or_else(|| self.lexer.find_if_ready());
            if let Some(token) = self.lexer.take_token(found) {
                self.sort(token);
            } else if Self::HAS_ACTIONS && !is_needed {
                self.held = Some(found);
                break;
            } else {
                self.read_slowly(found);
            }
            if (Self::HAS_HISTORY || self.had_emitted) && self.tokens.end() > first && !self.has_emitted() {
                self.record_if_unusual(first);
                first = self.tokens.end();
            }
        }
        self.tokens.end() > known
    }

    /// Reads up to `until`, or up to a match that does more than give a token. That match is held.
    #[inline(always)]
    fn read_plain(&mut self, until: usize) {
        let (source, kinds) = (self.lexer.source, self.lexer.input().tables.kinds());
        let mut in_a_row = 0;
        while self.lexer.driver.token().end < until {
            if in_a_row == MANY_IN_A_ROW {
                self.read_stretch(kinds, until);
                in_a_row = 0;
                continue;
            }
            let found = self.lexer.find_match();
            if found.code.0 >= kinds {
                self.held = Some(found);
                return;
            }
            self.lexer.driver.matcher.take(found.span());
            let token = self.keeps_tokens().then(|| plain(found.code, source, found.span()));
            self.store(Entry { span: found.span(), kind: found.code.0 }, token);
            in_a_row += 1;
        }
    }

    #[inline(always)]
    fn has_emitted(&self) -> bool {
        self.keeps_tokens() && self.lexer.pending != Pending::Nothing && self.lexer.waiting.has_emitted()
    }

    #[inline(always)]
    fn read_slowly(&mut self, found: Match) {
        match self.lexer.advance_merging(found) {
            Some(Ok(token)) => self.sort(token),
            Some(Err(error)) => {
                self.errors.push(BatchError { index: self.tokens.end(), error, span: self.lexer.span() });
            }
            None => self.is_over = true,
        }
    }

    /// Stores the lexer's current token, among the tokens or the trivia.
    #[inline(always)]
    fn sort(&mut self, token: T) {
        let entry = Entry { span: self.lexer.driver.token(), kind: token.index() };
        self.store(entry, self.keeps_tokens().then_some(token));
    }

    #[inline(always)]
    fn store(&mut self, entry: Entry, token: Option<T>) {
        if T::Kind::is_in(entry.kind, &self.trivia_kinds) {
            self.trivia.push(entry, token);
            self.trivia_places.push(self.tokens.end());
        } else {
            self.tokens.push(entry, token);
        }
    }

    /// Stores the plain tokens that the lanes have already found, as far as they end by `until`.
    #[inline(never)]
    fn read_stretch(&mut self, kinds: u16, until: usize) {
        let (source, keeps_tokens) = (self.lexer.source, self.keeps_tokens());
        let stretch = self.lexer.driver.matcher.take_stretch(kinds, until);
        let (base, mode_bits) = (stretch.base, stretch.mode_bits);
        let entries =
            stretch.marks.iter().zip(stretch.starts).zip(stretch.ends).map(|((&mark, &start), &end)| Entry {
                span: Span { start: base + usize::from(start), end: base + usize::from(end) },
                kind: mark ^ mode_bits,
            });
        let known = [self.tokens.entries.len(), self.trivia.entries.len()];
        if self.trivia_kinds == KindSet::<T::Kind>::default() {
            self.tokens.entries.extend(entries);
        } else {
            let is_trivia = |entry: Entry| T::Kind::is_in(entry.kind, &self.trivia_kinds);
            partition(
                entries,
                is_trivia,
                &mut self.tokens,
                &mut self.trivia.entries,
                &mut self.trivia_places,
            );
        }
        for (store, known) in
            [&mut self.tokens, &mut self.trivia].into_iter().zip(known).filter(|_| keeps_tokens)
        {
            store
                .tokens
                .extend(store.entries[known..].iter().map(|it| plain::<T>(Code(it.kind), source, it.span)));
        }
    }

    /// Records where the lexer stands after the tokens from the number `first` on. There is no need if it stands at
    /// the end of the last, in the same modes as before.
    #[inline(always)]
    fn record_if_unusual(&mut self, first: usize) {
        let (driver, tokens) = (&self.lexer.driver, self.tokens.end());
        let is_usual = self.lexer.pending == Pending::Nothing
            && driver.context().phase == Phase::Running
            && !self.history.is_behind(&driver.context().modes);
        if !is_usual {
            let read = Counts { tokens, trivia: self.trivia.end(), errors: self.errors.len() };
            self.history.record(Stop { taken: first + 1, read, position: driver.matcher.save() });
        }
    }

    /// Where the lexer stood after this many tokens, the last of which must still be stored.
    pub fn stop_after(&self, taken: usize) -> Stop {
        let latest = self.history.latest(taken);
        if taken <= latest.read.tokens {
            return Stop { taken, ..latest.clone() };
        }
        let token = self.tokens.entries[taken - 1 - self.tokens.dropped].span;
        let mut position = Context::position(token.end, latest.position.context.modes.clone());
        position.token = token;
        let trivia = self.trivia.dropped + self.trivia_before(taken);
        Stop { taken, read: Counts { tokens: taken, trivia, errors: self.errors_before(taken) }, position }
    }

    /// Forgets all that was read after a stop, and goes on from there.
    pub fn rewind(&mut self, stop: Stop) {
        self.tokens.truncate(stop.read.tokens);
        self.trivia.truncate(stop.read.trivia);
        self.trivia_places.truncate(self.trivia.entries.len());
        self.errors.truncate(stop.read.errors);
        self.wasted_until = self.wasted_until.max(self.lexer.driver.offset());
        self.lexer.waiting = Waiting::new();
        self.lexer.driver.go_to(stop.position.clone(), false);
        self.lexer.update_pending();
        self.history.record(stop);
        (self.held, self.batch_len, self.is_over) = (None, 0, false);
    }

    /// Drops what comes before the token at this index.
    pub fn drop_before(&mut self, index: usize) {
        self.tokens.drop_first(index);
        let trivia = self.trivia_before(self.tokens.dropped);
        self.trivia.drop_first(trivia);
        self.trivia_places.drain(..trivia);
        self.history.drop_before(self.tokens.dropped);
    }
}
