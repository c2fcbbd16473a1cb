//! From matches to items: it builds tokens, follows commands and runs actions.
//!
//! `next` is inlined, and handles a token, a command and an action that does nothing unusual. All else goes
//! through `advance`. Actions run only here, in order, and never on a guess.

use lexgen_engine::format::{Code, Command, Effect, StoredRule, Uses};
use lexgen_engine::{IS_OPTIMIZED, Input, Match, Span, seldom};

use super::{Acted, Item, Lexer, Pending, whole_input};
use crate::driver::Halt;
use crate::{ErrorKind, Lex, Source};

/// How many actions may run inside each other's peeks. Each takes room on the stack.
pub(super) const MAX_PEEKS: u8 = 32;

/// What has come of a match.
pub(crate) enum Outcome<Item> {
    /// `next` returns this.
    Return(Option<Item>),
    /// `next` goes on to another match, or to the waiting items.
    GoOn,
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if !matches!(self.pending, Pending::Nothing) {
                seldom();
                return match self.pending {
                    Pending::Peek => self.take_peeked(),
                    _ => rebuilt(self.advance(Code::NONE, 0, 0)),
                };
            }
            let found = self.find_match();
            if let Some(token) = self.take_token(found) {
                return Some(Ok(token));
            }
            let Some(action) = self.action_without_command(found.code) else {
                seldom();
                return rebuilt(self.advance(found.code, found.start, found.end));
            };
            self.driver.matcher.take(found.span());
            // Each value is made anew, so that the common ones need no place in memory.
            let acted = match self.act(action) {
                Acted::Item(Ok(token)) if self.is_ordinary(found) => return Some(Ok(token)),
                Acted::Skip if self.is_ordinary(found) => continue,
                Acted::Item(Ok(token)) => Acted::Item(Ok(token)),
                Acted::Item(Err(error)) => Acted::Item(Err(error)),
                Acted::Rejected => Acted::Rejected,
                Acted::Skip => Acted::Skip,
                Acted::More => Acted::More,
            };
            if let Outcome::Return(item) = self.finish_action(acted, found.span()) {
                return rebuilt(item);
            }
        }
    }
}

/// Copies an item out of the memory that a call has returned it in. Otherwise the compiler would put the items of
/// the quick ways in that memory too, where it can keep them in registers.
#[inline(always)]
#[allow(clippy::manual_map, clippy::needless_match)]
pub(crate) fn rebuilt<T, E>(item: Option<Result<T, E>>) -> Option<Result<T, E>> {
    match item {
        Some(Ok(token)) => Some(Ok(token)),
        Some(Err(error)) => Some(Err(error)),
        None => None,
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The next match. Nothing must be pending.
    #[inline(always)]
    pub(crate) fn find_match(&mut self) -> Match {
        debug_assert!(!IS_OPTIMIZED || self.waiting.is_empty() && self.driver.is_at_token_end());
        let Self { tables, source, base, is_complete, is_reach_tracked, driver, .. } = self;
        driver.matcher.find(
            #[inline(always)]
            || T::FEATURES,
            #[inline(always)]
            || Input {
                base: *base,
                is_complete: *is_complete,
                is_reach_tracked: *is_reach_tracked,
                ..whole_input::<T>(*tables, source)
            },
        )
    }

    /// The number of variants.
    #[inline(always)]
    fn kinds(&self) -> u16 {
        match const { T::FEATURES.constants() } {
            Some(hot) => hot.header.kinds,
            None => self.input().tables.kinds(),
        }
    }

    /// The record of a code, if it has one.
    #[inline(always)]
    fn record(&self, code: Code) -> Option<StoredRule<'s>> {
        match const { T::FEATURES.constants() } {
            Some(hot) => StoredRule::at(hot.rules, code.0.wrapping_sub(hot.header.kinds)),
            None => self.input().tables.record(code),
        }
    }

    /// The token for a code that is a variant.
    #[inline(always)]
    pub(super) fn token_of(&self, found: Match) -> Option<T> {
        if T::TAKES_ANY_INDEX && found.code.0 >= self.kinds() {
            return None;
        }
        let source = self.source;
        T::plain(found.code.0, move || &source[found.start..found.end])
    }

    /// Takes a match from [`Self::find_match`], if it gives a token and at most runs a command that succeeds.
    #[inline(always)]
    pub(crate) fn take_token(&mut self, mut found: Match) -> Option<T> {
        if const { T::FEATURES.uses.has(Uses::COMMANDS) } && found.code.0 >= self.kinds() {
            let rule = self.record(found.code)?;
            found.code = Code(rule.emitted()?);
            self.driver.apply(&self.input(), rule.command(), found.start).ok()?;
        }
        let token = self.token_of(found);
        if token.is_some() {
            self.driver.matcher.take(found.span());
        }
        token
    }

    #[inline(always)]
    fn action_without_command(&self, code: Code) -> Option<u16> {
        if const { !T::FEATURES.uses.has(Uses::ACTIONS) } || self.peeks > MAX_PEEKS {
            return None;
        }
        self.record(code).filter(|rule| rule.command() == Command::Stay)?.action()
    }

    /// The next item by any way, where the quick ways have got no further than this match.
    #[inline(never)]
    pub(super) fn advance(&mut self, code: Code, start: usize, end: usize) -> Option<Item<'s, T>> {
        let tried = Match { code, start, end };
        if self.pending == Pending::Nothing && self.driver.finish_quickly(&self.input(), tried) {
            return None;
        }
        self.advance_apart(code, start, end)
    }

    #[inline(never)]
    fn advance_apart(&mut self, code: Code, start: usize, end: usize) -> Option<Item<'s, T>> {
        self.advance_with(Match { code, start, end }, |_, _| {})
    }

    /// The same. `before_action` sees the lexer while an action's match is not yet consumed.
    #[inline(always)]
    pub(crate) fn advance_with(
        &mut self,
        found: Match,
        before_action: impl FnMut(&mut Self, Match),
    ) -> Option<Item<'s, T>> {
        self.advance_or(found, before_action, Self::halt)
    }

    /// The same. `on_halt` gives the item if there is no next match.
    #[inline(always)]
    pub(super) fn advance_or(
        &mut self,
        mut found: Match,
        mut before_action: impl FnMut(&mut Self, Match),
        on_halt: impl FnOnce(&mut Self, Halt) -> Option<Item<'s, T>>,
    ) -> Option<Item<'s, T>> {
        let item = loop {
            if !self.waiting.is_empty() {
                break self.take_waiting();
            }
            if !found.code.is_rule() {
                let tried = (self.pending == Pending::Nothing).then_some(found);
                found = match self.driver.find(T::FEATURES, &self.input(), tried) {
                    Ok(found) => found,
                    Err(halt) => break on_halt(self, halt),
                };
            }
            if let Outcome::Return(item) = self.follow(found, &mut before_action) {
                break item;
            }
            (found, self.pending) = (Match::untried(0), Pending::Other);
        };
        self.update_pending();
        item
    }

    #[inline(always)]
    pub(super) fn halt(&mut self, halt: Halt) -> Option<Item<'s, T>> {
        match halt {
            Halt::NoMatch => self.fail(ErrorKind::NoMatch),
            Halt::UnexpectedEnd => self.fail(ErrorKind::UnexpectedEnd),
            Halt::Starved if const { T::FEATURES.uses.has(Uses::ACTIONS) } && self.nesting > 0 => {
                self.watch.look_until(self.source.bytes().len() + 1);
                None
            }
            Halt::Starved | Halt::Done => None,
        }
    }

    #[cold]
    fn fail(&mut self, kind: ErrorKind) -> Option<Item<'s, T>> {
        Some(Err(self.error(kind).into()))
    }

    /// Does what the rule of a match says. No item must be waiting.
    #[inline(always)]
    pub(crate) fn follow(
        &mut self,
        found: Match,
        before_action: &mut impl FnMut(&mut Self, Match),
    ) -> Outcome<Item<'s, T>> {
        let rule = self.input().tables.rule(found.code);
        if let Effect::Act(_) = rule.effect {
            before_action(self, found);
        }
        self.driver.consume(found.span());
        self.pending = Pending::Nothing;
        let entered = self.driver.context().modes.entered();
        if const { T::FEATURES.uses.has(Uses::COMMANDS) }
            && let Err(kind) = self.driver.apply(&self.input(), rule.command, self.driver.token().start)
        {
            return Outcome::Return(self.fail(kind));
        }
        match rule.effect {
            Effect::Emit(kind) => {
                Outcome::Return(Some(Ok(plain(Code(kind), self.source, self.driver.token()))))
            }
            Effect::Act(_) if const { !T::FEATURES.uses.has(Uses::ACTIONS) } => Outcome::GoOn,
            Effect::Act(_) if self.peeks > MAX_PEEKS => Outcome::Return(self.fail(ErrorKind::PeeksTooDeep)),
            Effect::Act(action) => match self.act_apart(action) {
                Acted::Item(item) if self.is_ordinary(found) => Outcome::Return(Some(item)),
                acted => self.finish_action(acted, found.span()),
            },
            Effect::More => {
                self.driver.keep();
                Outcome::GoOn
            }
            Effect::Fail(message) if const { T::FEATURES.uses.has(Uses::ERRORS) } => {
                let message = self.input().tables.text(message).unwrap_or(&"");
                Outcome::Return(Some(Err(self.declared(message, entered).into())))
            }
            Effect::Skip | Effect::Fail(_) => Outcome::GoOn,
        }
    }

    #[inline(always)]
    fn act(&mut self, action: u16) -> Acted<T, T::Error> {
        self.nesting += 1;
        T::act(action, Guard(self, |lexer: &mut Self| lexer.nesting -= 1).0)
    }

    /// The one copy of the actions for all slow ways.
    #[inline(never)]
    fn act_apart(&mut self, action: u16) -> Acted<T, T::Error> {
        self.act(action)
    }

    /// Whether an action has left nothing to deal with.
    #[inline(always)]
    fn is_ordinary(&self, found: Match) -> bool {
        self.pending == Pending::Nothing && self.driver.token().end > found.start && self.watch.is_quiet()
    }

    #[inline(never)]
    fn finish_action(&mut self, acted: Acted<T, T::Error>, matched: Span) -> Outcome<Item<'s, T>> {
        let mut item = match acted {
            Acted::Item(item) => Some(item),
            Acted::Rejected => self.fail(ErrorKind::Rejected),
            Acted::Skip => None,
            Acted::More => {
                self.drop_peek();
                self.driver.keep();
                None
            }
        };
        self.pending = Pending::Other;
        self.watch.settle(self.nesting == 0);
        if self.watch.take_lost_text() {
            item = self.fail(ErrorKind::BadOffset);
        } else if self.watch.is_starved() {
            return Outcome::Return(None);
        }
        // The match of an `end` rule is empty to begin with.
        let is_no_further = self.driver.offset() < matched.end.min(matched.start + 1);
        if is_no_further && self.driver.is_stalled(&self.input(), matched.start) {
            self.drop_peek();
            item = self.fail(ErrorKind::Stalled);
        }
        let item = item.and_then(|item| self.queue_behind_emitted(item));
        self.update_pending();
        item.map_or(Outcome::GoOn, |item| Outcome::Return(Some(item)))
    }
}

/// Runs its function when it is dropped, so that a count stays right if an action panics and the caller goes on.
pub(super) struct Guard<'l, L, F: Fn(&mut L)>(pub &'l mut L, pub F);

impl<L, F: Fn(&mut L)> Drop for Guard<'_, L, F> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.1)(self.0);
    }
}

/// The token for a match without an action.
#[inline(always)]
pub(crate) fn plain<'s, T: Lex<'s>>(kind: Code, source: &'s T::Source, span: Span) -> T {
    let token = |kind| T::plain(kind, move || &source[span.start..span.end]);
    // Right tables never need the second try. It leaves a batch's loop without a branch.
    match token(kind.0).or_else(|| token(0)) {
        Some(token) => token,
        None => panic!("the tables give a variant that only an action can make"),
    }
}
